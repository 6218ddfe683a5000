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

void analysis_init(struct analysis *analysis, const struct specification *specification,
                   const struct sample *sample, struct arena *arena);

/* A quantity in one group. */
struct target analysis_target(const struct analysis *analysis, const struct quantity *quantity, size_t group);

/* Each group's, then those about all groups. A fixed parameter gets none. */
bool analysis_targets(const struct analysis *analysis, const struct quantity *quantity, size_t quantities,
                      struct targets *targets, struct arena *arena, struct error *error);

/* The group that a part is about, or ALL_GROUPS. */
static inline size_t analysis_group(const struct analysis *analysis, size_t part)
{
    return analysis->model[part].strata > 1 ? ALL_GROUPS : analysis->model[part].first_row;
}

#endif
