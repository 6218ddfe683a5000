/* The law of one quantity, as a spline, and the figures that are reported of it. */
#ifndef CENSOR_BAYES_QUADRATURE_MARGINAL_H
#define CENSOR_BAYES_QUADRATURE_MARGINAL_H

#include "bayes/loss.h"
#include "bayes/quadrature/log_spline.h"
#include "bayes/quadrature/nested.h"
#include "bayes/support_map.h"

/* The rising map from a spline's variable to the quantity, whose coordinate is sign * support(sign * x). */
struct quantity_map {
    struct support_map support;
    double sign;
    struct range range;
};

static inline struct quantity_map map_of_range(struct range range)
{
    return (struct quantity_map){FULL_SUPPORT, 1, range};
}

static inline double map_coordinate(const struct quantity_map *map, double x)
{
    return map->sign * support_value(&map->support, map->sign * x);
}

static inline double map_value(const struct quantity_map *map, double x)
{
    return range_value(&map->range, map_coordinate(map, x));
}

static inline double map_argument(const struct quantity_map *map, const struct loss *loss, double x)
{
    return loss_argument(loss, &map->range, map_coordinate(map, x));
}

struct marginal {
    struct log_spline spline;
    struct quantity_map map;
    double atom[2]; /* the probabilities of the ends of the range themselves; the spline has the rest */
};

static inline double marginal_share_in_spline(const struct marginal *marginal)
{
    return 1 - marginal->atom[0] - marginal->atom[1];
}

/* Of the variable that the integral holds. The loss says how far into the tails it must reach. */
struct marginal marginal_fit(struct nested_integral *nested, struct quantity_map map, const struct loss *loss,
                             struct arena *arena);

/* Its own error, with how far its mass is from what it should be. */
double marginal_error(const struct marginal *marginal, double log_mass);

#define ERROR_AIMED_AT 2e-6 /* more calls for another try */
#define ERROR_ALLOWED 3e-5  /* more is flagged */

/* Flags a result whose integrals had this error. */
void judge_integration(double error, struct result *result);
bool integration_failed(const struct result *result);

double marginal_quantile(const struct marginal *marginal, double p);

/* The same at an end of the range, or of the spline if that stops short. */
double marginal_end(const struct marginal *marginal, bool is_upper);

/* Sets the estimate and `se`. */
struct moment_status marginal_moments(const struct marginal *fitted, const struct loss *loss,
                                      struct result *result);

struct result marginal_result(const struct marginal *marginal, const struct report *report,
                              const struct range *range);

#endif
