/* The units of a system, or else of a group, that had not failed when last seen. */
#ifndef CENSOR_PREDICT_SURVIVORS_H
#define CENSOR_PREDICT_SURVIVORS_H

#include "sample/sample.h"

/* Units of one age under one condition. */
struct age_cohort {
    double age, count;
    uint32_t condition;
};

struct age_cohorts {
    struct age_cohort *of;
    size_t count;
};

/* By age and then condition, as qsort asks. */
int cohorts_compare(const void *first, const void *second);
double cohorts_units(struct age_cohorts cohorts);

struct survivors {
    size_t group;
    const struct system *system;    /* NULL if the sample has none */
    const struct number_list *load; /* NULL for loads of 1 */
    struct age_cohorts all, last;   /* in order of age; and those that were on test when it stopped */
    double total, failures;
    double stop, on_test; /* when the test stopped, and how many were on it then */
    bool is_ragged;       /* their ages differ and no plan says why, so there is no such time */
};

struct survivors *survivors_of_sample(const struct sample *sample, size_t *count, struct arena *arena);

/* The rate, on the scale of cumulative hazard, of the next failure after `more` further ones. */
double survivors_rate(const struct survivors *survivors, double more);

#endif
