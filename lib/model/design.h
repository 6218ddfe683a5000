/* Each coordinate of a law is an offset plus a row of the design times the coefficients. A group is a column
 * of ones over its own row, a common parameter one over all rows, and a fixed parameter an offset with no
 * column. */
#ifndef CENSOR_MODEL_DESIGN_H
#define CENSOR_MODEL_DESIGN_H

#include "base/memory.h"
#include "num/jet.h"

#include <stdint.h>

#define ALL_GROUPS SIZE_MAX

struct design_column {
    size_t parameter;
    size_t group;              /* the sample's, that names the coefficient; or ALL_GROUPS */
    size_t first_row, end_row; /* it is 0 outside these */
    const double *x;           /* from the first row on; NULL for ones */
};

struct design_entry {
    size_t column, parameter;
    double x;
};

struct design {
    size_t rows, columns;
    const double *offset; /* of each coordinate */
    const struct design_column *column;
    const struct design_entry *entry; /* the same by rows, each in order of parameter */
    const size_t *first_entry;        /* of each row, and of one more */
};

/* Keeps pointers to the offsets and the columns. A column comes after any whose rows take in its own, and
 * otherwise they are in order of their rows. */
struct design design_new(size_t rows, const double *offset, const struct design_column *column,
                         size_t columns, struct arena *arena);

/* The fewest rows from `first_row` on that share no column with the rest, renumbered from 0. Their columns
 * begin at `first_column`. */
struct design design_part(const struct design *design, size_t first_row, size_t first_column,
                          struct arena *arena);

/* Where derivatives in a run of coefficients are summed. The Hessian may be NULL. */
struct derivatives {
    size_t first, size;
    double *gradient, *hessian;
};

struct derivatives derivatives_zeroed(size_t first, size_t size, double *gradient, double *hessian);

/* The chain rule: adds those of a jet in one row's coordinates. */
void design_add_jet(const struct design *design, size_t row, double factor, const struct jet *jet,
                    const struct derivatives *sum);

static inline const struct design_entry *design_row(const struct design *design, size_t row)
{
    return design->entry + design->first_entry[row];
}

#endif
