/* Censoring plans. A plan is one function that conducts a life test (life_test.h), so simulated lifetimes,
 * a user's lifetimes and a user's seen failures all go through the same definition. */
#ifndef CENSOR_PLAN_PLAN_H
#define CENSOR_PLAN_PLAN_H

#include "base/number_list.h"
#include "plan/life_test.h"

enum plan_trait {
    PLAN_BY_RANKS = 1,  /* the clock plays no part */
    PLAN_WITHDRAWS = 2, /* units leave at random before the end */
    PLAN_INSPECTS = 4,  /* failures are counted, not timed */
    PLAN_MISSES = 8,    /* failures may go unseen */
    PLAN_NO_END = 16    /* units have no common stopping time */
};

struct plan {
    const struct plan_kind *kind;
    char *text;
    double k, r, s, skip; /* counts */
    double t, t1, t2;     /* times */
    struct number_list list;
    size_t
        parts; /* of a list of plans, with semicolons between them, that the systems follow in turn; else 0 */
    struct plan **part;
};

struct plan_kind {
    const char *name;
    const char *keys; /* as in "remove=,[skip=]" */
    const char *summary;
    unsigned traits;
    /* Checks the keys against one another, and may fill in others. May be NULL. */
    bool (*prepare)(struct plan *plan, struct error *error);
    /* Whether the plan can be run on so many units. May be NULL. */
    bool (*suits)(const struct plan *plan, double units, struct error *error);
    /* Whether the test is over by this failure, so that later lifetimes need not be drawn. May be NULL. */
    bool (*is_over)(const struct plan *plan, double rank, double time);
    void (*run)(const struct plan *plan, struct test *test);
};

/* Ends with NULL. */
extern const struct plan_kind *const plan_kinds[];

extern const struct plan_kind plan_complete, plan_multiply, plan_own_ranks;

/* The plan of a sample of failures alone. */
extern const struct plan plan_of_complete_sample;

/* NULL after a usage error. */
struct plan *plan_new(struct span text, struct error *error);
void plan_free(struct plan *plan);

/* Faults are usage errors. `load` may be NULL. */
bool plan_suits(const struct plan *plan, double units, const struct number_list *load, struct error *error);

/* For lifetimes that cannot be negative. */
bool plan_has_positive_times(const struct plan *plan, struct error *error);

/* A list has PLAN_BY_RANKS if all its plans have, and another trait if any has. */
bool plan_is(const struct plan *plan, enum plan_trait trait);

/* Whether a list has one plan for each system, or for each of some equal runs of them. A usage error if not.
 */
bool plan_suits_systems(const struct plan *plan, size_t systems, struct error *error);

static inline const struct plan *plan_of_system(const struct frame *frame, size_t system)
{
    return frame->plan->parts
               ? frame->plan->part[system * frame->plan->parts / (frame->systems ? frame->systems : 1)]
               : frame->plan;
}

/* Whether a known plan acts on the pooled units of several groups, so that each one's end is not its own. */
static inline bool plan_is_joint(const struct frame *frame)
{
    return frame->groups > 1 && !frame->systems && frame->plan && frame->plan->kind != &plan_complete &&
           frame->plan->kind != &plan_own_ranks;
}

/* Whether the plan only picks out ranks, as type2, doubly and multiply do. */
static inline bool plan_picks_ranks(const struct plan *plan)
{
    return plan_is(plan, PLAN_BY_RANKS) && !plan_is(plan, PLAN_WITHDRAWS);
}

#endif
