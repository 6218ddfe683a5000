/* Which parameter each regressor acts on, and the names of the coefficients.
 *
 * A parameter that varies has a coordinate that is an intercept plus a slope times each of its regressors.
 * Those that stand for time and for the hazard have no intercept. */
#ifndef CENSOR_MODEL_REGRESSION_H
#define CENSOR_MODEL_REGRESSION_H

#include "law/member.h"
#include "law/parameter_values.h"
#include "sample/covariates.h"

#define NO_SLOPE SIZE_MAX

struct slope {
    struct parameter named; /* as a parameter of its own, such as scale~volts */
    size_t parameter;       /* that it acts on */
    struct span term;       /* the name that it shares with its factor's other levels */
};

struct regression {
    struct law *law;
    size_t slopes; /* one for each regressor, in their order; with causes, a run of those for each */
    size_t regressors;
    struct slope *slope;
    struct parameter intercept[MAX_PARAMETERS];
};

/* It serves any sample that has the same terms, steps and levels. The law is the caller's to free, unless the
 * result is NULL. */
struct regression *regression_new(const struct law *base, const struct covariates *covariates,
                                  struct arena *arena, struct error *error);

/* The causes' regressions as one. Its law is the caller's to free, unless the result is NULL. */
struct regression *regression_of_causes(const struct regression *const *own, const struct law *base,
                                        struct arena *arena, struct error *error);

static inline const struct regressor *slope_regressor(const struct covariates *covariates, size_t slope)
{
    return &covariates->regressor[slope % covariates->regressors];
}

struct coefficient_name {
    size_t parameter;
    size_t slope; /* NO_SLOPE for the intercept */
};

/* Those of a parameter, in order: itself alone, unless it varies. Returns their number. Here and next, the
 * regression may be NULL. */
size_t coefficients_of(const struct law *law, const struct regression *regression, size_t parameter,
                       struct coefficient_name name[MAX_COEFFICIENTS]);
const struct parameter *coefficient_named(const struct law *law, const struct regression *regression,
                                          struct coefficient_name name);

bool regression_has_name(const struct regression *regression, struct span name,
                         struct coefficient_name *found);
/* The same, where its absence is an error. The regression may be NULL. */
bool regression_find_name(const struct regression *regression, struct span name,
                          struct coefficient_name *found, struct error *error);

/* Values with no slope given. Those of the added parameters are left to the caller. */
struct values regression_no_values(const struct regression *regression, struct arena *arena);

/* As values_parse(). An item may name a coefficient, or list those of a parameter that varies. */
bool regression_values_parse(const struct regression *regression, struct span text, struct values *values,
                             struct error *error);
/* As values_parse_all(). */
bool regression_values_parse_all(const struct regression *regression, struct span text, struct values *values,
                                 struct arena *arena, struct error *error);

struct buffer;
/* Appends all of them, each under its own name. */
void regression_values_write(struct buffer *out, const struct regression *regression,
                             const struct values *values);

/* The distribution at a run of regressors, where every coefficient has a value. */
struct member regression_member(const struct regression *regression, const struct values *values,
                                const double *x);

#endif
