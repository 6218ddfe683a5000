/* The inside of a program, shared by its compiler and its interpreter. */
#ifndef CENSOR_EXPR_INSTRUCTIONS_H
#define CENSOR_EXPR_INSTRUCTIONS_H

#include "expr/program.h"
#include "num/jet.h"
#include "num/log_integral.h"
#include "num/vector.h"

/* Every value has a slot, for running on one time. The first slots are the inputs. */
enum { SLOT_TIME, SLOT_AXIS, SLOT_COORDINATES, SLOT_CONSTANTS = SLOT_COORDINATES + MAX_PARAMETERS };

/* Where a value lies in the vector workspace. One that varies with time has a row of BLOCK numbers, and one
 * that is free of time is a single vector, with stride 0. */
struct storage {
    uint32_t slot, offset, stride;
};

/* All that a program asks of one integrand over one range, found in one step. */
struct integral {
    struct program *integrand; /* g, then each weight, with the dummy as the axis */
    struct storage result[1 + MOST_WEIGHTS];
    struct panel_rules rules;
};

struct instruction {
    enum op op;
    double value;
    struct storage result, operand[3];
    struct integral *integral; /* else NULL. Its limit is the first operand */
};

struct program {
    size_t constants, steps, fixed_steps, spreads, outputs; /* the fixed steps, free of time, come first */
    size_t coordinates, slots, workspace;
    unsigned reads;                          /* a bit for each coordinate */
    uint32_t coordinate_row[MAX_PARAMETERS]; /* the offset of one that varies by point, else 0 */
    double *constant;
    struct instruction *step;
    struct storage *spread; /* values free of time that vector steps read */
    struct storage *output;
};

#endif
