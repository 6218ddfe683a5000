/* A plan run on real lifetimes. */
#ifndef CENSOR_PLAN_APPLY_H
#define CENSOR_PLAN_APPLY_H

#include "plan/plan.h"

struct application {
    const struct plan *plan;
    /* With no sizes, the sample holds every unit's lifetime. With them it holds only the failures seen,
     * and they give the units on test: one number for all, or one for each group or system. */
    struct number_list sizes;
    uint64_t key;
};

bool plan_apply(const struct application *application, const struct sample *lifetimes,
                struct sample *censored, struct arena *arena, struct error *error);

/* Failures known by rank, as rows of a system with this many units. The ranks are in `count`. */
bool ranks_to_rows(struct rows ranked, double units, struct sample *sample, struct arena *arena,
                   struct error *error);

/* The size that such a list gives to a system, or to a group where there are none. */
bool size_from_list(const struct number_list *sizes, const struct frame *frame, size_t group, size_t system,
                    double *size, struct error *error);

/* Whether any plan could have given a sample. A usage error if not. */
bool plan_can_give(const struct sample *sample, struct error *error);

/* Whether a sample could have come from the plan that its frame claims. A mismatch is a usage error. */
bool plan_agrees(const struct sample *sample, struct arena *arena, struct error *error);

#endif
