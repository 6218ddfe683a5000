/* The methods wald and log-wald: so many standard errors each side of the estimate. */
#include "interval/wald.h"

#include "interval/method.h"
#include "num/logspace.h"

struct estimate on_log_wald_link(const struct range *range, struct estimate found)
{
    const double cumhaz = exp(-found.coordinate);
    if (range->link == LINK_SURVIVAL && cumhaz > 1e-100) { /* below that, the two scales are one */
        found.coordinate = -cumhaz - log_one_minus_exp(-cumhaz);
        found.se *= cumhaz / -expm1(-cumhaz);
    }
    return found;
}

static void wald_from_error(const struct confidence *confidence, const struct range *range,
                            struct result *result)
{
    result->lower = result->estimate - confidence->z * result->se;
    result->upper = result->estimate + confidence->z * result->se;
    confidence_open_end(confidence, range, result);
}

struct range log_wald_range(const struct range *range)
{
    return range->link == LINK_SURVIVAL ? range_between(0, 1) : *range;
}

static void log_wald_from_error(const struct confidence *confidence, const struct range *range,
                                struct result *result)
{
    const struct range working = log_wald_range(range);
    const double centre = range_coordinate(&working, result->estimate);
    if (isinf(centre) && result->se >= 0)
        result_doubt(result, FLAG_UNSTABLE,
                     "an estimate was rounded to the edge of its range; give censor-ci the sample itself");
    const double reach =
        result->se == 0 ? 0 : confidence->z * result->se / range_taylor(&working, centre).first;
    result->lower = range_value(&working, centre - reach);
    result->upper = range_value(&working, centre + reach);
    confidence_open_end(confidence, range, result);
}

/* From the coordinate, which keeps its digits where a probability rounds to 0 or 1. */
static bool log_wald_from_fit(const struct interval_work *work, const void *prepared,
                              const struct target *target, struct result *result, struct error *error)
{
    (void)prepared, (void)error;
    if (isnan(result->se))
        return true;
    const struct range *range = &target->quantity->range, working = log_wald_range(range);
    const struct estimate centre =
        on_log_wald_link(range, target_estimate(target, &work->fits[target->part], work->arena));
    result->lower = range_value(&working, centre.coordinate - work->confidence.z * centre.se);
    result->upper = range_value(&working, centre.coordinate + work->confidence.z * centre.se);
    if (isnan(result->lower + result->upper))
        result_doubt(result, FLAG_UNSTABLE, "a figure is beyond what a double can hold");
    confidence_open_end(&work->confidence, range, result);
    return true;
}

const struct interval_method interval_wald = {"wald", .from_error = wald_from_error};
const struct interval_method interval_log_wald = {"log-wald", .from_fit = log_wald_from_fit,
                                                  .from_error = log_wald_from_error};
