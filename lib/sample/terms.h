/* The terms of a regression as they were typed, such as scale~log(volts),maker;shape~maker. */
#ifndef CENSOR_SAMPLE_TERMS_H
#define CENSOR_SAMPLE_TERMS_H

#include "base/error.h"
#include "base/memory.h"
#include "base/span.h"
#include "num/jet.h"

enum { MAX_COEFFICIENTS = 200, MAX_TERM_COLUMNS = 10 };

/* A column that the terms read. */
struct term_column {
    struct span name;       /* a header, or such as $3 */
    bool is_factor;         /* some term says so, and then its numbers are labels */
    const char *as_formula; /* why the name is no formula, where it was first tried as one; else NULL */
};

/* One of the things that a term multiplies together: a column, or a formula in some. */
struct multiplicand {
    size_t columns, column[MAX_TERM_COLUMNS];
    struct program *formula; /* NULL for a column as it stands */
    bool is_factor;          /* even if it holds numbers */
};

struct regression_term {
    struct span target; /* the text is NULL for the family's usual one */
    struct span name;   /* as it is printed */
    size_t multiplicands;
    struct multiplicand *multiplicand;
};

struct terms {
    const char *text;
    size_t count, columns;
    struct regression_term of[MAX_COEFFICIENTS];
    struct term_column column[MAX_COEFFICIENTS];
    struct arena arena;
};

/* From lists of [TARGET~]TERM,TERM... with semicolons between them. NULL after a usage error. */
struct terms *terms_new(struct span text, struct error *error);
void terms_free(struct terms *terms);

#endif
