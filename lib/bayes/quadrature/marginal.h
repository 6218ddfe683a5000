/* The law of one quantity, as a curve, and the figures that are reported of it. */
#ifndef CENSOR_BAYES_QUADRATURE_MARGINAL_H
#define CENSOR_BAYES_QUADRATURE_MARGINAL_H

#include "bayes/loss.h"
#include "bayes/quadrature/log_spline.h"
#include "bayes/quadrature/nested.h"
#include "bayes/support_map.h"

/* The rising map from a curve's line to the quantity. Its coordinate is sign * fence(sign * x). */
struct gauge {
    struct fence fence;
    double sign;
    struct range range;
};

static inline struct gauge gauge_of(struct range range)
{
    return (struct gauge){NO_FENCE, 1, range};
}

static inline double gauge_coordinate(const struct gauge *gauge, double x)
{
    return gauge->sign * fence_value(&gauge->fence, gauge->sign * x);
}

static inline double gauge_value(const struct gauge *gauge, double x)
{
    return range_value(&gauge->range, gauge_coordinate(gauge, x));
}

static inline double gauge_argument(const struct gauge *gauge, const struct loss *loss, double x)
{
    return loss_argument(loss, &gauge->range, gauge_coordinate(gauge, x));
}

struct marginal {
    struct curve curve;
    struct gauge gauge;
    double atom[2]; /* the probabilities of the ends of the range themselves; the curve has the rest */
};

static inline double marginal_share_in_curve(const struct marginal *marginal)
{
    return 1 - marginal->atom[0] - marginal->atom[1];
}

/* Of the variable that the nest holds. The loss says how far into the tails it must reach. */
struct marginal marginal_trace(struct nest *nest, struct gauge gauge, const struct loss *loss,
                               struct arena *arena);

/* Its own error, with how far its mass is from what it should be. */
double marginal_error(const struct marginal *marginal, double log_mass);

#define ERROR_AIMED_AT 2e-6 /* more calls for another try */
#define ERROR_ALLOWED 3e-5  /* more is flagged */

/* Flags a result whose integrals had this error. */
void judge_integration(double error, struct result *result);

double marginal_quantile(const struct marginal *marginal, double p);

/* The same at an end of the range, or of the curve if that stops short. */
double marginal_end(const struct marginal *marginal, bool is_upper);

/* Sets the estimate and `se`. */
struct footings marginal_moments(const struct marginal *traced, const struct loss *loss,
                                 struct result *result);

struct result marginal_result(const struct marginal *marginal, const struct report *report,
                              const struct range *range);

#endif
