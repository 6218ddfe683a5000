/* A sample as separate problems, and the rows of results that are wanted from them. */
#ifndef CENSOR_FIT_ANALYSIS_H
#define CENSOR_FIT_ANALYSIS_H

#include "fit/fit.h"

/* Groups with no common parameter are one problem each; otherwise there is one problem. Two separate
 * groups also make a third, joint problem, which serves their contrasts. */
struct analysis {
    const struct specification *specification;
    const struct sample *sample;
    size_t parts; /* without the joint one */
    struct problem *problem;
};

struct target {
    const struct quantity *quantity;
    size_t group; /* in the sample, or ALL_GROUPS */
    size_t part, group_in_part;
};

struct targets {
    struct target *of;
    size_t count;
};

void analysis_init(struct analysis *analysis, const struct specification *specification,
                   const struct sample *sample, struct arena *arena);

/* Each group's rows, then those about all groups. A fixed parameter gets none. */
bool analysis_targets(const struct analysis *analysis, const struct quantity *quantity, size_t quantities,
                      struct targets *targets, struct arena *arena, struct error *error);

/* The sample's number for a problem's group. */
static inline size_t analysis_group(const struct analysis *analysis, size_t part, size_t group_in_part)
{
    return part < analysis->parts ? part + group_in_part : group_in_part;
}

/* A maximum-likelihood fit of every problem. `like` is an earlier such array, or NULL. */
struct fit *analysis_fit(const struct analysis *analysis, double tolerance, const struct fit *like,
                         struct arena *arena);
struct fit *analysis_new_fits(const struct analysis *analysis, struct arena *arena);

/* Makes the joint fit, if there is one, from the others. */
void analysis_join(const struct analysis *analysis, struct fit *fits, struct arena *arena);

/* One group's coordinates under the fits. */
void analysis_coordinates(const struct analysis *analysis, const struct fit *fits, size_t group,
                          double *coordinate);

/* A target's coordinate with its standard error, by the delta method. */
struct spread_estimate {
    double coordinate, se;
    bool on_edge;
};

struct spread_estimate target_coordinate(const struct target *target, const struct fit *fit,
                                         struct arena *arena);

/* On log-wald's scale, which is the quantity's own but for a survival's. */
struct spread_estimate on_log_wald_link(const struct range *range, struct spread_estimate found);

/* Whether a derived target is mostly rounding error at a point, as it is where a formula's terms cancel. */
bool target_is_noisy(const struct target *target, const struct problem *problem, const double *point,
                     struct arena *arena);

struct result target_estimate(const struct target *target, const struct fit *fits, struct arena *arena);

#endif
