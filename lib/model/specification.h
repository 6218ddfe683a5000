/* What the user asks to have fitted. */
#ifndef CENSOR_MODEL_SPECIFICATION_H
#define CENSOR_MODEL_SPECIFICATION_H

#include "model/regression.h"

#include <math.h>

/* For each parameter and each slope, the first cause's that is the same coefficient: itself unless it is
 * shared. */
struct ties {
    size_t parameter[MAX_PARAMETERS];
    size_t *slope;
};

struct specification {
    const struct law *law;
    struct values fixed, start;
    bool common[MAX_PARAMETERS];
    bool thorough; /* a lone sample can afford more starting points than one of thousands */

    /* With covariates. What is said above of a parameter that varies is then said of its intercept. */
    const struct regression *regression;
    bool *common_slope;
    bool keeps_origin[MAX_PARAMETERS]; /* the intercept must be a coefficient as it stands, as for a prior on
                                          it */

    /* With causes. */
    const struct specification *const *cause; /* each one's own, of which this is the union */
    const struct ties *ties;                  /* NULL unless they share some coefficient */
};

/* Nothing is fixed or common. */
static inline struct specification specification_of_regression(const struct regression *regression,
                                                               struct arena *arena)
{
    struct specification specification = {
        regression->law, regression_no_values(regression, arena), regression_no_values(regression, arena),
        .regression = regression, .common_slope = arena_zeroed(arena, regression->slopes, sizeof(bool))};
    for (size_t i = 0; i < regression->law->parameters; i++)
        specification.fixed.given[i] = law_has_added(regression->law, i);
    return specification;
}

static inline bool slope_is_fixed(const struct specification *specification, size_t slope)
{
    return !isnan(specification->fixed.slope[slope]);
}

static inline bool coefficient_is_fixed(const struct specification *specification,
                                        struct coefficient_name name)
{
    return name.slope == NO_SLOPE ? specification->fixed.given[name.parameter]
                                  : slope_is_fixed(specification, name.slope);
}

static inline bool coefficient_is_common(const struct specification *specification,
                                         struct coefficient_name name)
{
    return name.slope == NO_SLOPE ? specification->common[name.parameter]
                                  : specification->common_slope[name.slope];
}

/* The coefficient that stands for all the causes that share this one. */
static inline struct coefficient_name coefficient_leader(const struct specification *specification,
                                                         struct coefficient_name name)
{
    const struct ties *ties = specification->ties;
    if (!ties)
        return name;
    if (name.slope == NO_SLOPE)
        return (struct coefficient_name){ties->parameter[name.parameter], NO_SLOPE};
    const size_t slope = ties->slope[name.slope];
    return (struct coefficient_name){specification->regression->slope[slope].parameter, slope};
}

/* Whether an earlier cause has it too, and so stands for it. */
static inline bool coefficient_is_tied(const struct specification *specification,
                                       struct coefficient_name name)
{
    const struct ties *ties = specification->ties;
    return ties && (name.slope == NO_SLOPE ? ties->parameter[name.parameter] != name.parameter
                                           : ties->slope[name.slope] != name.slope);
}

/* A bit for the parameter of each later cause that shares it. */
uint32_t coefficient_followers(const struct specification *specification, struct coefficient_name name);

/* A usage error if there are causes, which a method cannot serve. */
static inline bool refuse_causes(const struct specification *specification, const char *method,
                                 const char *why, struct error *error)
{
    return !specification->cause || bad_usage(error, "%s takes no causes: %s", method, why);
}

/* A usage error if there is a regression, which a method cannot serve. */
static inline bool refuse_regression(const struct specification *specification, const char *method,
                                     const char *instead, struct error *error)
{
    return !specification->regression ||
           bad_usage(error,
                     "method %s is for units that share one distribution, so it takes no covariates; use %s",
                     method, instead);
}

#endif
