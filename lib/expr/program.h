/* Expressions compiled to a list of steps, run on one time or on vectors of times. */
#ifndef CENSOR_EXPR_PROGRAM_H
#define CENSOR_EXPR_PROGRAM_H

#include "expr/graph.h"
#include "num/vector.h"

/* Times, their places on the axis, and weights, each padded as num/vector.h asks; the padding weighs 0. */
struct points {
    size_t count;
    double *t, *x, *weight;
    uint32_t *condition;  /* of each, in a sample that has covariates; else NULL */
    double total, mean_x; /* of the weights, and under them; only sums read these */
};

struct program;

struct program *program_compile(const struct graph *graph, const expr *output, size_t outputs);
/* The same, where the coordinates that have a bit in `varying` differ from point to point. It is run by
 * program_map_varying() alone. */
struct program *program_compile_varying(const struct graph *graph, const expr *output, size_t outputs,
                                        unsigned varying);
void program_free(struct program *program);

/* The outputs at one time. */
void program_run(const struct program *program, const double *coordinate, double t, double x, double *out);

/* Output j at point i goes to out[j * count + i]. Weights and padding are not read. */
void program_map(const struct program *program, const double *coordinate, const struct points *points,
                 double *out);

/* Adds each output's weighted sum over the points to `sum`. */
void program_sum(const struct program *program, const double *coordinate, const struct points *points,
                 double *sum);

/* At up to BLOCK points, at each of which the varying coordinates have their own values. The output is
 * padded. */
void program_map_varying(const struct program *program, const double *coordinate,
                         const double (*by_point)[BLOCK], const struct points *points, double (*out)[BLOCK]);

#endif
