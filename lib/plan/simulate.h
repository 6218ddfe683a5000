/* Simulated life tests. */
#ifndef CENSOR_PLAN_SIMULATE_H
#define CENSOR_PLAN_SIMULATE_H

#include "model/model.h"
#include "plan/plan.h"

/* Units that go on test together under one plan: a system, or the pooled groups. */
struct cohort {
    const struct plan *plan;
    const struct number_list *load; /* may be NULL */
    size_t first_group, groups;
    const double *units; /* for each of those groups */
};

struct experiment {
    struct frame frame;
    const struct member *member; /* for each group */
    const struct cohort *cohort; /* one for each system, or one in all */
    size_t cohorts;
};

/* Takes each group's member from a row of the model. */
void experiment_set_law(struct experiment *experiment, const struct model *model, const double *point,
                        struct arena *arena);

/* Fills the sample. The same key always gives the same one. */
void experiment_run(const struct experiment *experiment, uint64_t key, struct sample *sample,
                    struct arena *arena);

/* The experiment that would repeat a sample, whose plan must be known. It has no members yet. */
bool experiment_like(const struct sample *sample, struct experiment *experiment, struct arena *arena,
                     struct error *error);

#endif
