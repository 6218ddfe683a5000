#include "bayes/quadrature/marginal.h"

#include "num/logspace.h"

struct slicer {
    struct nested_integral *nested;
    const struct quantity_map *map;
    const struct loss *loss;
    double typical, unit;      /* of the quantity, roughly */
    double argument, log_unit; /* the same for the loss */
    struct guess_history history;
};

static struct area slice_at(void *context, double x, double slack)
{
    struct slicer *slicer = context;
    return nested_slice(slicer->nested, &slicer->history, slicer->map->sign * x, slack);
}

static double log_loss_at(const struct slicer *slicer, double x)
{
    return loss_log_size(slicer->loss, map_argument(slicer->map, slicer->loss, x) - slicer->argument);
}

static double log_emphasis(const void *context, double x)
{
    const struct slicer *slicer = context;
    const double of_square = log1p(square((map_value(slicer->map, x) - slicer->typical) / slicer->unit));
    return loss_is_exponential(slicer->loss) ? larger(of_square, log_loss_at(slicer, x) - slicer->log_unit)
                                             : of_square;
}

struct marginal marginal_fit(struct nested_integral *nested, struct quantity_map map, const struct loss *loss,
                             struct arena *arena)
{
    const double centre = map.sign * nested->joint->centre[nested->held],
                 spread = nested->joint->spread[nested->held];
    const double nearby = centre + (map.range.link == LINK_IDENTITY ? spread : smaller(1, spread));
    struct slicer slicer = {nested, &map, loss, .typical = map_value(&map, centre),
                            .argument = map_argument(&map, loss, centre)};
    slicer.unit = map_value(&map, nearby) - slicer.typical;
    slicer.log_unit = clamp(log_loss_at(&slicer, nearby), -LARGEST_LOG, 0);
    const double tolerance = larger(5e-9, 2 * exp(-nested->precision));
    const struct spline_request request = {
        slice_at, &slicer, {centre, STEP_PER_SPREAD * spread}, tolerance, log_emphasis};
    struct marginal marginal = {spline_fit(&request, arena), map, {0, 0}};
    marginal.spline.error += nested->budget == 0;
    return marginal;
}

double marginal_error(const struct marginal *marginal, double log_mass)
{
    return marginal->spline.pieces > 0
               ? smaller(1, marginal->spline.error + fabs(marginal->spline.log_mass - log_mass))
               : 1;
}

static const char unsettled[] =
    "the integrals did not settle, as the posterior reaches further or turns more "
    "sharply than they can follow; try firmer priors";

void judge_integration(double error, struct result *result)
{
    if (error <= ERROR_ALLOWED || !flag_has_estimate(result->flag))
        return;
    result->flag = FLAG_UNSTABLE;
    result->reason = unsettled;
}

bool integration_failed(const struct result *result)
{
    return result->reason == unsettled || result->flag == FLAG_NO_CONVERGENCE;
}

double marginal_end(const struct marginal *marginal, bool is_upper)
{
    const struct log_spline *spline = &marginal->spline;
    const bool stops_short = spline->has_edge[is_upper] && marginal->atom[is_upper] == 0;
    return map_value(&marginal->map, stops_short ? spline->knot[is_upper ? spline->pieces : 0]
                                     : is_upper  ? INFINITY
                                                 : -INFINITY);
}

double marginal_quantile(const struct marginal *marginal, double p)
{
    const double within = (p - marginal->atom[0]) / marginal_share_in_spline(marginal);
    return within > 0 && within < 1 ? map_value(&marginal->map, spline_quantile(&marginal->spline, within))
                                    : marginal_end(marginal, within > 0);
}
