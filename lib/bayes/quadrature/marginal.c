#include "bayes/quadrature/marginal.h"

#include "num/logspace.h"

struct slicer {
    struct nest *nest;
    const struct gauge *gauge;
    const struct loss *loss;
    double typical, unit;      /* of the quantity, roughly */
    double argument, log_unit; /* the same for the loss */
    struct track track;
};

static struct area slice_at(void *context, double x, double slack)
{
    struct slicer *slicer = context;
    return nest_slice(slicer->nest, &slicer->track, slicer->gauge->sign * x, slack);
}

static double log_loss_at(const struct slicer *slicer, double x)
{
    return loss_log_size(slicer->loss, gauge_argument(slicer->gauge, slicer->loss, x) - slicer->argument);
}

static double log_emphasis(const void *context, double x)
{
    const struct slicer *slicer = context;
    const double of_square = log1p(square((gauge_value(slicer->gauge, x) - slicer->typical) / slicer->unit));
    return loss_is_exponential(slicer->loss) ? larger(of_square, log_loss_at(slicer, x) - slicer->log_unit)
                                             : of_square;
}

struct marginal marginal_trace(struct nest *nest, struct gauge gauge, const struct loss *loss,
                               struct arena *arena)
{
    const double centre = gauge.sign * nest->space->centre[nest->held],
                 spread = nest->space->spread[nest->held];
    const double nearby = centre + (gauge.range.link == LINK_IDENTITY ? spread : smaller(1, spread));
    struct slicer slicer = {nest, &gauge, loss, .typical = gauge_value(&gauge, centre),
                            .argument = gauge_argument(&gauge, loss, centre)};
    slicer.unit = gauge_value(&gauge, nearby) - slicer.typical;
    slicer.log_unit = clamp(log_loss_at(&slicer, nearby), -LARGEST_LOG, 0);
    const double tolerance = larger(5e-9, 2 * exp(-nest->precision));
    const struct tracing tracing = {
        slice_at, &slicer, {centre, STEP_PER_SPREAD * spread}, tolerance, log_emphasis};
    struct marginal marginal = {curve_trace(&tracing, arena), gauge, {0, 0}};
    marginal.curve.error += nest->budget == 0;
    return marginal;
}

double marginal_error(const struct marginal *marginal, double log_mass)
{
    return marginal->curve.cells > 0
               ? smaller(1, marginal->curve.error + fabs(marginal->curve.log_mass - log_mass))
               : 1;
}

void judge_integration(double error, struct result *result)
{
    if (error <= ERROR_ALLOWED || !flag_has_estimate(result->flag))
        return;
    result->flag = FLAG_UNSTABLE;
    result->reason = "the integrals did not settle, as the posterior reaches further or turns more sharply "
                     "than they can follow; try firmer priors";
}

double marginal_end(const struct marginal *marginal, bool is_upper)
{
    const struct curve *curve = &marginal->curve;
    const bool stops_short = curve->has_edge[is_upper] && marginal->atom[is_upper] == 0;
    return gauge_value(&marginal->gauge, stops_short ? curve->cell[is_upper ? curve->cells : 0].x
                                         : is_upper  ? INFINITY
                                                     : -INFINITY);
}

double marginal_quantile(const struct marginal *marginal, double p)
{
    const double within = (p - marginal->atom[0]) / marginal_share_in_curve(marginal);
    return within > 0 && within < 1 ? gauge_value(&marginal->gauge, curve_quantile(&marginal->curve, within))
                                    : marginal_end(marginal, within > 0);
}
