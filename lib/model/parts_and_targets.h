/* A sample's model, in its independent parts, and the targets that are wanted from them. */
#ifndef CENSOR_MODEL_PARTS_AND_TARGETS_H
#define CENSOR_MODEL_PARTS_AND_TARGETS_H

#include "model/target_quantity.h"

struct analysis {
    const struct specification *specification;
    const struct sample *sample;
    size_t parts;
    struct model *model; /* each part, and then the whole, which serves contrasts between parts */
    size_t *part_of;     /* each group */
};

/* Only a regression can fail: its terms may be constant or collinear. */
bool analysis_init(struct analysis *analysis, const struct specification *specification,
                   const struct sample *sample, struct arena *arena, struct error *error);
/* For a resample, whose coefficients must mean what the original's do. */
void analysis_init_like(struct analysis *analysis, const struct analysis *original,
                        const struct specification *specification, const struct sample *sample,
                        struct arena *arena);

/* The conditions at which results are wanted. */
struct wanted_conditions {
    size_t count;
    const struct span *label; /* as in celsius=10,volts=5 */
    const double *x;          /* a run of regressors for each */
};

/* A quantity in one group. `x` is a run of regressors, or NULL where they do not matter. */
struct target analysis_target(const struct analysis *analysis, const struct quantity *quantity, size_t group,
                              const double *x, struct arena *arena);

/* Each group's, then those about all groups. A fixed parameter gets none. */
bool analysis_targets(const struct analysis *analysis, const struct quantity *quantity, size_t quantities,
                      const struct wanted_conditions *at, struct targets *targets, struct arena *arena,
                      struct error *error);

/* The group that a part is about, or ALL_GROUPS. */
static inline size_t analysis_group(const struct analysis *analysis, size_t part)
{
    return analysis->model[part].strata > 1 ? ALL_GROUPS : analysis->model[part].first_row;
}

#endif
