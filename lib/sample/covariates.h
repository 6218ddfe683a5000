/* A sample's covariates, and the regressors that terms make of them.
 *
 * A stage is a span of a unit's life over which its covariates stay the same. Without steps, each condition
 * is one stage and has its number. */
#ifndef CENSOR_SAMPLE_COVARIATES_H
#define CENSOR_SAMPLE_COVARIATES_H

#include "sample/conditions.h"
#include "sample/terms.h"

/* What one coefficient multiplies: a term, at one level of each of its factors. */
struct regressor {
    const struct regression_term *term;
    struct span name;
    const size_t *level; /* for each multiplicand; 0 for one that is no factor */
    bool is_indicator;   /* it is only ever 0 or 1 */
    const double *x;     /* in each stage */
};

struct covariates {
    struct conditions conditions; /* the sample's own columns */
    const struct terms *terms;    /* NULL if those are only kept */
    const struct steps *steps;    /* may be NULL */

    /* The rest is filled by covariates_derive(). */
    struct conditions stages;  /* the columns that the terms read, in their order */
    const size_t *first_stage; /* under steps: of each condition, and one past the last; else NULL */
    const double *from;        /* under steps: when each stage begins */
    size_t regressors;
    const struct regressor *regressor;
};

#define NO_CONDITION SIZE_MAX

/* After a fault, `faulty` is the condition that has it, or NO_CONDITION. */
bool covariates_derive(struct covariates *covariates, size_t *faulty, struct arena *arena,
                       struct error *error);

/* The regressors at other conditions: a run of them for each. NULL after a usage error, which sets `faulty`
 * if one condition has it. */
const double *covariates_at(const struct covariates *covariates, const struct conditions *at, size_t *faulty,
                            struct arena *arena, struct error *error);

/* The run of regressors in a stage. */
const double *stage_regressors(const struct covariates *covariates, size_t stage, struct arena *arena);

/* The sample's columns that tell its conditions apart: those that the terms and steps read, or with no terms,
 * all. */
struct conditions covariates_in_use(const struct covariates *covariates, struct arena *arena);

static inline size_t first_stage(const struct covariates *covariates, size_t condition)
{
    return covariates->first_stage ? covariates->first_stage[condition] : condition;
}

/* The stage that a unit is in at a time. A change comes just after its time. */
static inline size_t stage_at(const struct covariates *covariates, size_t condition, double t)
{
    size_t stage = first_stage(covariates, condition);
    while (stage + 1 < first_stage(covariates, condition + 1) && covariates->from[stage + 1] < t)
        stage++;
    return stage;
}

#endif
