/* A quantity in one row of a model, as a function of the coefficients. */
#ifndef CENSOR_MODEL_TARGET_QUANTITY_H
#define CENSOR_MODEL_TARGET_QUANTITY_H

#include "model/model.h"
#include "model/quantity.h"

struct target {
    const struct quantity *quantity;
    size_t group;     /* the sample's, that labels the result; or ALL_GROUPS */
    size_t part, row; /* a contrast of groups compares this row of the part with the next */

    /* With covariates. */
    size_t condition; /* among those asked for, that labels the result; or NO_CONDITION */
    const struct predictor
        *predictor; /* in place of the row's, and for a contrast the second's too; or NULL */
    const struct predictor
        *apart; /* for a contrast between parts, the same two in each part's own coefficients */
};

/* That of the quantity, or of one side of a contrast. */
static inline struct predictor target_predictor(const struct target *target, const struct model *model,
                                                size_t side)
{
    return target->predictor ? target->predictor[side] : design_predictor(&model->design, target->row + side);
}

/* One side of a contrast, as a target of the compared quantity. Where the sides are two parts, it is in its
 * own part. */
static inline struct target target_side(const struct target *target, const struct quantity *compared,
                                        size_t side, bool is_apart)
{
    const struct predictor *predictor = is_apart ? target->apart : target->predictor;
    return (struct target){compared, .row = is_apart ? 0 : target->row + side,
                           .predictor = predictor ? &predictor[side] : NULL};
}

/* A coefficient of a model. It is as the user knows it, or else an intercept is left at the centre of the
 * data. */
struct target target_of_coefficient(const struct model *model, size_t coefficient, bool as_reported,
                                    struct arena *arena);

/* For a coefficient that a quantity names, or for anything else at a run of regressors. */
struct predictor quantity_predictor(const struct quantity *quantity, const struct model *model, size_t row,
                                    const double *x, struct arena *arena);

struct targets {
    struct target *of;
    size_t count;
};

/* The coordinate on the quantity's range. Its derivatives go to whichever arrays are given; a Hessian needs a
 * gradient. */
double target_jet(const struct target *target, const struct model *model, const double *point,
                  double *gradient, double *hessian);

static inline double target_at(const struct target *target, const struct model *model, const double *point)
{
    return target_jet(target, model, point, NULL, NULL);
}

/* The coefficient that the coordinate equals, but for the quantity's sign; else NO_COEFFICIENT. */
size_t target_coefficient(const struct target *target, const struct model *model);

/* Whether it is mostly rounding error at a point, as it is where a formula's terms cancel. */
bool target_is_noisy(const struct target *target, const struct model *model, const double *point,
                     struct arena *arena);

#endif
