/* The approximate maximum-likelihood estimates of Balakrishnan (1990): the terms of missed failures are
 * made linear about the quantiles of the ranks that bound them. */
#include "fit/estimators/estimator.h"

#include "fit/estimators/exponential_ranks.h"
#include "num/logspace.h"

struct fraction {
    double above, below;
};

static void add_missed(struct fraction *scale, const struct history *history, const struct spacing *spacing,
                       double from, double to)
{
    const double p = 1 - spacing->rank / (history->units + 1),
                 gap = (spacing->missed + 1) / (history->units + 1), q = p - gap;
    const double log_ratio = -log1p(-gap / p), d = p / gap - p * q * log_ratio / square(gap);
    const double e = (d - p / gap) * log_ratio; /* with the logarithms of p and q gathered */
    scale->above += spacing->missed * (d * from + (1 - d) * to);
    scale->below -= spacing->missed * e;
}

static void estimate_one(const struct history *history, struct fit *fit, struct arena *arena)
{
    const struct exponential_coefficients at = exponential_coefficients(fit->model, 0);
    const struct spacing *first = history->spacing;
    const bool finds_location = at.location != NO_COEFFICIENT;
    const double origin = finds_location ? first->to : at.known_location;
    struct fraction fraction = {history->survivors * (history->stop - origin), 0};
    for (const struct spacing *spacing = first; spacing < first + history->spacings; spacing++) {
        fraction.above += spacing->seen * (spacing->to - origin);
        fraction.below += spacing->seen;
        if (spacing->missed > 0 && !(spacing == first && finds_location))
            add_missed(&fraction, history, spacing, spacing == first ? 0 : spacing->from - origin,
                       spacing->to - origin);
    }
    const double scale = at.scale == NO_COEFFICIENT ? at.known_scale : fraction.above / fraction.below;
    if (!(scale > 0)) {
        fit_refuse(fit, FLAG_NO_MLE, "the failures seen are all at one time, which gives no scale");
        return;
    }
    if (at.scale != NO_COEFFICIENT)
        fit->point[at.scale] = log(scale);
    if (finds_location) {
        fit->point[at.location] = origin + scale * log1p(-first->missed / history->units);
        fit->edge[at.location] = first->missed == 0;
    }
    fit_observe(fit, arena);
}

static bool estimate(const struct analysis *analysis, struct fit *fits, struct arena *arena,
                     struct error *error)
{
    struct histories histories;
    if (!ranked_histories("amle", analysis->sample, &histories, arena, error))
        return false;
    if (histories.count != analysis->parts || sample_has_load(analysis->sample))
        return bad_usage(
            error, "method amle is for one system with no load and no common parameter; use -m blue or mle");
    for (size_t part = 0; part < analysis->parts; part++) {
        if (histories.of[part].withdrawals)
            return bad_usage(
                error, "method amle allows no withdrawals before the end of the test; use -m blue or mle");
        fit_init(&fits[part], &analysis->model[part], arena);
        estimate_one(&histories.of[part], &fits[part], arena);
    }
    return true;
}

const struct estimator estimator_amle = {"amle", estimate, NULL, require_linear_cumhaz, false};
