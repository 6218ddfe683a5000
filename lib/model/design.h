/* Each coordinate of a law is an offset plus a row of the design times the coefficients. A group is a column
 * of ones over its own row, a common parameter one over all rows, and a fixed parameter an offset with no
 * column. A covariate differs within a row, so its column holds a typical value; see equation.h for the rest.
 */
#ifndef CENSOR_MODEL_DESIGN_H
#define CENSOR_MODEL_DESIGN_H

#include "base/memory.h"
#include "law/member.h"
#include "num/jet.h"

#include <stdint.h>

#define ALL_GROUPS SIZE_MAX

struct design_column {
    size_t parameter;
    size_t group;                  /* the sample's, that names the coefficient; or ALL_GROUPS */
    size_t first_row, end_row;     /* it is 0 outside these */
    const double *x;               /* from the first row on; NULL for ones */
    const struct parameter *named; /* its coefficient */
    size_t slope;                  /* its number in the regression, or NO_SLOPE */
    uint32_t tied;                 /* a bit for each later cause's parameter that shares it */
};

static inline bool design_column_feeds(const struct design_column *column, size_t parameter)
{
    return column->parameter == parameter || column->tied >> parameter & 1;
}

struct design_entry {
    size_t column, parameter;
    double x;
};

struct design {
    size_t rows, columns;
    const double *offset; /* of each coordinate */
    size_t offset_stride; /* from one row's to the next; 0 if they are the same */
    const struct design_column *column;
    const struct design_entry *entry; /* the same by rows, each in order of parameter */
    const size_t *first_entry;        /* of each row, and of one more */
};

/* Keeps pointers to the offsets and the columns. A column comes after any whose rows take in its own, and
 * otherwise they are in order of their rows. */
struct design design_new(size_t rows, const double *offset, size_t offset_stride,
                         const struct design_column *column, size_t columns, struct arena *arena);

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

static inline const struct design_entry *design_row(const struct design *design, size_t row)
{
    return design->entry + design->first_entry[row];
}

/* A linear predictor for each coordinate: a row of a design, or one like it for other values of the
 * covariates. */
struct predictor {
    const double *offset;
    const struct design_entry *first, *end;
};

static inline struct predictor design_predictor(const struct design *design, size_t row)
{
    return (struct predictor){design->offset + row * design->offset_stride, design_row(design, row),
                              design_row(design, row + 1)};
}

static inline struct member predictor_member(struct predictor predictor, const struct law *law,
                                             const double *point)
{
    struct member member = member_of(law, predictor.offset);
    for (const struct design_entry *entry = predictor.first; entry < predictor.end; entry++)
        member.coordinate[entry->parameter] += entry->x * point[entry->column];
    return member;
}

/* The chain rule: adds the derivatives of a jet in its coordinates. */
void predictor_add_jet(struct predictor predictor, double factor, const struct jet *jet,
                       const struct derivatives *sum);

#endif
