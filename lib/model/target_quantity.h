/* A quantity in one row of a model, as a function of the coefficients. */
#ifndef CENSOR_MODEL_TARGET_QUANTITY_H
#define CENSOR_MODEL_TARGET_QUANTITY_H

#include "model/model.h"
#include "model/quantity.h"

struct target {
    const struct quantity *quantity;
    size_t group;     /* the sample's, that labels the result; or ALL_GROUPS */
    size_t part, row; /* a contrast compares this row of the part with the next */
};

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
