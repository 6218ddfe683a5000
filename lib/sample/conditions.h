/* A table of covariates: a column for each, and a row for each condition that units may be under. */
#ifndef CENSOR_SAMPLE_CONDITIONS_H
#define CENSOR_SAMPLE_CONDITIONS_H

#include "base/span.h"

#include <stdint.h>

#define NO_COVARIATE SIZE_MAX

/* Equal conditions in a sample are one row, for as long as there are no more than this. */
enum { MAX_DISTINCT_CONDITIONS = 10000 };

struct covariate {
    struct span name;    /* as the user typed it */
    const double *value; /* in each condition: a number, or where there are labels, a level */
    size_t levels;
    const struct span *label; /* of each level, in the order of groups; NULL for plain numbers */
    const double *number;     /* that each label spells, or NaN */
};

struct conditions {
    size_t count, columns;
    const struct covariate *column;
};

/* In any letter case; NO_COVARIATE if there is none. */
size_t conditions_find(const struct conditions *conditions, struct span name);

/* Orders two conditions by each column in turn, as qsort asks. */
int conditions_compare(const struct conditions *conditions, size_t first, size_t second);

/* NaN for a word. */
static inline double covariate_number(const struct covariate *covariate, size_t condition)
{
    return covariate->label ? covariate->number[(size_t)covariate->value[condition]]
                            : covariate->value[condition];
}

/* One of its labels that is a word, or that is a number; the text is NULL if there is none. */
struct span covariate_word(const struct covariate *covariate);
struct span covariate_numeral(const struct covariate *covariate);

struct buffer;
/* Appends the value in a condition. */
void covariate_write(struct buffer *out, const struct covariate *covariate, size_t condition);

enum { MAX_STEPS = 1000 }; /* in a profile */

/* Step stress: conditions that units live through in turn. */
struct steps {
    const char *text;        /* as a directive has it */
    struct conditions table; /* a row for each step, with no `from` or `profile` */
    const double *from;
    struct covariate profile; /* its levels; it has no labels if there is one profile for all */
    const size_t *first;      /* step of each profile, and one past the last */
};

#endif
