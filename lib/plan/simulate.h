/* Simulated life tests. */
#ifndef CENSOR_PLAN_SIMULATE_H
#define CENSOR_PLAN_SIMULATE_H

#include "model/life.h"
#include "model/model.h"
#include "plan/plan.h"

/* Units that go on test together under one plan: a system, or the pooled groups and conditions. */
struct cohort {
    const struct plan *plan;
    const struct number_list *load; /* may be NULL */
    size_t first_cell, cells;
    const double *units; /* in each of those */
};

struct experiment {
    struct frame frame;
    const struct cell *cell;
    size_t cells;
    struct life *life;           /* of each cell */
    const struct cohort *cohort; /* one for each system, or one in all */
    size_t cohorts;
};

/* Gives the cells their lives, from an equation for each group. */
void experiment_set_lives(struct experiment *experiment,
                          void (*equation_of)(const void *context, size_t group, struct equation *equation),
                          const void *context, struct arena *arena);
/* The same from the rows of a model. */
void experiment_set_law(struct experiment *experiment, const struct model *model, const double *point,
                        struct arena *arena);

/* Fills the sample. The same key always gives the same one. */
void experiment_run(const struct experiment *experiment, uint64_t key, struct sample *sample,
                    struct arena *arena);

/* The experiment that would repeat a sample, whose plan must be known. It has no lives yet. */
bool experiment_like(const struct sample *sample, struct experiment *experiment, struct arena *arena,
                     struct error *error);

#endif
