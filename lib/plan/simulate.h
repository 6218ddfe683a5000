/* Simulated life tests. */
#ifndef CENSOR_PLAN_SIMULATE_H
#define CENSOR_PLAN_SIMULATE_H

#include "model/life.h"
#include "model/model.h"
#include "plan/masking.h"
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
    struct life *life; /* of each cell, for each cause in turn; one that never strikes has no steps */
    const struct cohort *cohort; /* one for each system, or one in all */
    size_t cohorts;
    size_t causes; /* that have lives of their own; 0 if the unit has one life */
    struct masking masking;
    const struct masking *masking_of_cell; /* which, unless it is NULL, takes its place */
};

/* How many lives a cell has. */
static inline size_t experiment_lives(const struct experiment *experiment)
{
    return experiment->causes ? experiment->causes : 1;
}

/* Gives the cells their lives, from an equation for each group and cause. There is none, and `equation_of` is
 * false, where the cause never strikes. */
void experiment_set_lives(struct experiment *experiment,
                          bool (*equation_of)(const void *context, size_t group, size_t cause,
                                              struct equation *equation),
                          const void *context, struct arena *arena);
/* The same from the rows of a model. */
void experiment_set_law(struct experiment *experiment, const struct model *model, const double *point,
                        struct arena *arena);

/* Fills the sample. The same key always gives the same one. False if the test would have waited for ever: the
 * units that it waited for are then survivors at the largest double. */
bool experiment_run(const struct experiment *experiment, uint64_t key, struct sample *sample,
                    struct arena *arena);

/* The experiment that would repeat a sample, whose plan must be known. It has no lives yet. */
bool experiment_like(const struct sample *sample, struct experiment *experiment, struct arena *arena,
                     struct error *error);

#endif
