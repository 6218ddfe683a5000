/* A law, a design and the data: all that fits, intervals, posteriors, forecasts and plots know of a sample. A
 * point is a vector of the design's coefficients. */
#ifndef CENSOR_MODEL_MODEL_H
#define CENSOR_MODEL_MODEL_H

#include "law/parameter_values.h"
#include "model/centring.h"
#include "model/design.h"
#include "model/equation.h"
#include "model/specification.h"
#include "model/stratum.h"
#include "num/newton.h"

#define NO_COEFFICIENT SIZE_MAX

/* A further term of the objective. It adds its derivatives, unless they are NULL. */
struct penalty {
    double (*add)(const void *context, const double *point, double *gradient, double *hessian);
    const void *context;
    double latest_threshold; /* the place on the axis beyond which a threshold gives the term no value */
};

struct model {
    const struct specification *specification;
    const struct law *law;
    struct design design;
    const struct stratum *stratum;       /* one for each row of the design */
    size_t strata, size;                 /* the design's rows and columns */
    size_t first_row, first_coefficient; /* of a part, within the whole model */
    double mass;  /* about how many failures there are, which sets the rounding noise */
    double *unit; /* a change in each coefficient that is neither tiny nor huge; the first start may set it */

    const struct covariates *covariates; /* NULL unless there is a regression; and then */
    const struct centring *centring;     /* that of the whole model */

    /* A search may set these in a copy. */
    const bool
        *pinned; /* coefficients that the data leave free, and that a parabola keeps at 0; may be NULL */
    const struct penalty *penalty;
    const double *(*estimate_alone)(const struct model *cause,
                                    struct arena *arena); /* for a start; gives NULL if there is none */
    bool keeps_causes; /* starts leave none out, though no failure is known to be from it */
    bool is_unbounded; /* the coefficients are not reported, so they may pass what a double holds */
};

/* The model of so many groups, with no covariates. Its columns are the common parameters, and then each
 * group's own. */
struct model model_new(const struct specification *specification, size_t groups,
                       const struct stratum *stratum, struct arena *arena);
/* The same for a sample, with the specification's regression if it has one. That may find a fault in the
 * data. */
bool model_of_sample(struct model *model, const struct specification *specification,
                     const struct sample *sample, struct arena *arena, struct error *error);
/* A sample's strata, with all that the specification's likelihood needs. */
const struct stratum *strata_for(const struct specification *specification, const struct sample *sample,
                                 struct arena *arena);

/* A model with the same coefficients, for other data. */
struct model model_with_strata(const struct model *like, const struct stratum *stratum);

/* The independent part that follows another, or with NULL the first. It shares the whole's units. */
struct model model_part(const struct model *whole, const struct model *before, struct arena *arena);

/* One cause in one row as if it acted alone, with this stratum. Its coefficients mean what the whole's do. */
struct model model_of_cause(const struct model *whole, size_t row, size_t cause,
                            const struct stratum *stratum, struct arena *arena);

/* The whole's coefficient for one of that model's. */
size_t model_coefficient_of_cause(const struct model *whole, size_t row, size_t cause,
                                  const struct design_column *own);

/* Whether its likelihood is not that of one member in each row. */
static inline bool model_needs_equations(const struct model *model)
{
    return model->covariates || model->specification->cause;
}

static inline bool model_has_horizon(const struct model *model)
{
    for (size_t row = 0; row < model->strata; row++)
        if (stratum_has_horizon(&model->stratum[row]))
            return true;
    return false;
}

/* Whether some cause is absent from some row at a point. */
static inline bool model_lacks_cause(const struct model *model, const double *point)
{
    for (size_t c = 0; model->specification->cause && c < model->size; c++)
        if (point[c] == COORDINATE_ABSENT)
            return true;
    return false;
}

/* Whether a coefficient acts only on causes that are absent. */
bool model_is_idle(const struct model *model, const double *point, size_t coefficient);

/* The distribution of one row's lifetimes, at typical values of any covariates. */
static inline struct member model_at(const struct model *model, const double *point, size_t row)
{
    return predictor_member(design_predictor(&model->design, row), model->law, point);
}

/* The same for each of the sample's own conditions. The free terms are the row's entries, in order. */
void model_equation(const struct model *model, const double *point, size_t row, struct equation *equation);

/* A row of the design, at a run of regressors. With NULL they are all 0. */
struct predictor model_predictor(const struct model *model, size_t row, const double *x, struct arena *arena);

/* The unit of a regression's coefficient, over that of the parameter that it acts on. */
double model_relative_unit(const struct model *model, size_t coefficient);

/* Where a slope's figures for a row lie in the arrays of the centring. */
static inline size_t model_centring_index(const struct model *model, size_t row, size_t slope)
{
    return slope * model->centring->groups + model->first_row + row;
}

/* The log-likelihood with any penalty. Pass NULL for both derivatives to have the value alone. */
double model_loglik(const struct model *model, const double *point, double *gradient, double *hessian);
struct objective model_objective(const struct model *model);

/* Newton's method on that, from the optimum's point. `held` may be NULL. */
void model_climb(const struct model *model, const bool *held, double tolerance, struct optimum *optimum,
                 struct arena *arena);

/* A row's coefficient for a parameter, or for its intercept if it varies; NO_COEFFICIENT if that is fixed. */
size_t model_coefficient(const struct model *model, size_t row, size_t parameter);

static inline bool model_fixes(const struct model *model, size_t parameter)
{
    return model->specification->fixed.given[parameter];
}

static inline const struct design_column *model_column(const struct model *model, size_t coefficient)
{
    return &model->design.column[coefficient];
}

static inline bool model_is_shared(const struct model *model, size_t coefficient)
{
    return model_column(model, coefficient)->end_row > model_column(model, coefficient)->first_row + 1;
}

static inline const struct parameter *model_parameter(const struct model *model, size_t coefficient)
{
    return model_column(model, coefficient)->named;
}

static inline const struct range *model_range(const struct model *model, size_t coefficient)
{
    return &model_parameter(model, coefficient)->range;
}

/* Whether the end of a coefficient's range, on the side that this sign gives, belongs to the range. */
static inline bool model_is_closed(const struct model *model, size_t coefficient, double sign)
{
    return model_parameter(model, coefficient)->is_closed[sign > 0];
}

static inline bool model_is_on_boundary(const struct model *model, const double *point, size_t coefficient)
{
    return fabs(point[coefficient]) == COORDINATE_EDGE &&
           model_is_closed(model, coefficient, point[coefficient]);
}

static inline bool model_is_last_time(const struct model *model, size_t coefficient)
{
    return model_parameter(model, coefficient)->edge == EDGE_LATEST;
}

static inline bool model_is_threshold(const struct model *model, size_t coefficient)
{
    return model_parameter(model, coefficient)->edge == EDGE_EARLIEST;
}

/* The place on the axis that the data keep an earliest or a latest time from passing. */
double model_bound(const struct model *model, size_t coefficient);

/* Whether entry ages or horizons lie so far in a tail that a search may stall on rounding error. */
bool model_truncation_cancels(const struct model *model, const double *point, struct arena *arena);

/* Whether a double can hold every parameter. */
bool model_in_range(const struct model *model, const double *point);

/* How far apart two log-likelihoods near this value may be from rounding alone, over this share. */
static inline double model_noise(const struct model *model, double loglik, double share)
{
    return share * (fabs(loglik) + model->mass);
}

#endif
