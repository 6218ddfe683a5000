#include "predict/time_given_parameters.h"

#include "num/hypoexponential.h"
#include "num/logspace.h"
#include "num/special.h"

#define NARROW 1e-4 /* a relative rise below which the hazard at the middle is truer than a difference */
#define MANY 1e4    /* a rank beyond which the terms of the beta density cancel too far */

struct failure_time failure_time_new(const struct law *law, double from, double rank, double units)
{
    const double rest = units - rank + 1, mean = log1p(rank / (rest - 0.5));
    return (struct failure_time){.law = law,
                                 .range = range_between(law->whole_line ? from : larger(0, from), INFINITY),
                                 .rank = rank,
                                 .units = units,
                                 .load = 1,
                                 .log_beta = log_beta(rank, rest),
                                 .log_rise = log(mean),
                                 .spread = sqrt(rank / rest / units) / mean};
}

struct rates {
    double *of;
    size_t count;
};

static struct area log_density_of_sum(void *context, double log_rise, double slack)
{
    (void)slack;
    const struct rates *rates = context;
    const double density = hypoexponential_log_density(rates->of, rates->count, log_rise) + log_rise;
    return (struct area){isnan(density) ? -INFINITY : density, 0};
}

/* So that the spline reaches far into both tails, where a heavy-tailed lifetime's moments lie. */
static double great_emphasis(const void *context, double x)
{
    (void)context;
    (void)x;
    return log(1e21);
}

/* The density is dear for late ranks, so a spline is fitted to it once. */
bool failure_add_load(struct failure_time *failure, const struct survivors *survivors, struct arena *arena)
{
    if (failure->rank == 1) {
        failure->load = survivors_rate(survivors, 0) / failure->units;
        failure->log_rise -= log(failure->load);
        return true;
    }
    struct rates rates = {arena_doubles(arena, (size_t)failure->rank), (size_t)failure->rank};
    double mean = 0, variance = 0;
    for (size_t i = 0; i < rates.count; i++) {
        rates.of[i] = survivors_rate(survivors, (double)i);
        mean += 1 / rates.of[i];
        variance += 1 / square(rates.of[i]);
    }
    failure->log_rise = log(mean);
    failure->spread = sqrt(variance) / mean;
    failure->rise =
        spline_fit(&(struct spline_request){log_density_of_sum,
                                            &rates,
                                            {failure->log_rise, STEP_PER_SPREAD * failure->spread},
                                            1e-10,
                                            great_emphasis},
                   arena);
    failure->rise.has_edge[1] = true;
    return failure->rise.pieces > 0 && fabs(failure->rise.log_mass) < 1e-7;
}

static double axis_at(const struct failure_time *failure, double place)
{
    return failure->law->whole_line ? range_value(&failure->range, place)
                                    : log_add(log(failure->range.low), place);
}

static double term_at(const struct failure_time *failure, enum term term, const struct member *member,
                      double place)
{
    struct jet jet;
    member_jet(member, term, axis_at(failure, place), VALUE_ONLY, &jet);
    return jet_value(&jet);
}

static double log_cumhaz_at_start(const struct failure_time *failure, const struct member *member)
{
    return failure->range.low > -INFINITY ? member_value(member, LOG_CUMHAZ, failure->range.low) : -INFINITY;
}

double failure_log_rise(const struct failure_time *failure, const struct member *member, double place)
{
    const double before = log_cumhaz_at_start(failure, member),
                 after = term_at(failure, LOG_CUMHAZ, member, place);
    if (before == -INFINITY)
        return after;
    if (after - before < NARROW &&
        (failure->law->whole_line || exp(place) < 10 * NARROW * failure->range.low))
        return place + term_at(failure, LOG_HAZARD, member, place - M_LN2);
    return after + log_one_minus_exp(before - after);
}

double failure_place(const struct failure_time *failure, const struct member *member, double log_rise)
{
    const double before = log_cumhaz_at_start(failure, member), from = failure->range.low;
    if (log_rise < before + log(NARROW * NARROW))
        return log_rise - member_value(member, LOG_HAZARD, from);
    const double x = member_place(member, exp(log_add(before, log_rise)));
    return failure->law->whole_line ? range_coordinate(&failure->range, larger(from, x))
                                    : x + log_one_minus_exp(smaller(0, log(from) - x));
}

double failure_log_density_of_rise(const struct failure_time *failure, double log_rise)
{
    if (failure->rise.pieces > 0)
        return spline_log_density(&failure->rise, log_rise) - log_rise;
    const double rise = failure->load * exp(log_rise), rest = failure->units - failure->rank + 1;
    if (failure->rank == 1)
        return -failure->units * rise + log(failure->units * failure->load);
    if (failure->rank > MANY)
        return log(rest) + binomial_log_mass(failure->rank - 1, failure->units, -expm1(-rise), exp(-rise));
    return (failure->rank - 1) * (log_rise < -40 ? log_rise : log_one_minus_exp(-rise)) - rest * rise -
           failure->log_beta;
}

double failure_log_density(const struct failure_time *failure, const struct member *member, double place)
{
    const double density = failure_log_density_of_rise(failure, failure_log_rise(failure, member, place)) +
                           term_at(failure, LOG_HAZARD, member, place) +
                           range_log_slope(&failure->range, place).value;
    return isfinite(density) ? density : -INFINITY;
}

double failure_draw_log_rise(const struct failure_time *failure, struct random *random)
{
    if (failure->by_odds)
        return log(1 / random_uniform(random) - 1);
    if (failure->rise.pieces > 0)
        return spline_quantile(&failure->rise, random_uniform(random));
    const double failed = random_log_gamma(random, failure->rank);
    return log(log_one_plus_exp(failed - random_log_gamma(random, failure->units - failure->rank + 1)) /
               failure->load);
}

double failure_beyond_rise(const struct failure_time *failure, double log_rise)
{
    if (failure->by_odds)
        return logistic(-log_rise);
    if (failure->rise.pieces == 0)
        return beta_cdf(exp(-failure->load * exp(log_rise)), failure->units - failure->rank + 1,
                        failure->rank);
    double low = 0, high = 1;
    for (int i = 0; i < 40; i++) {
        const double middle = (low + high) / 2;
        *(spline_quantile(&failure->rise, middle) < log_rise ? &low : &high) = middle;
    }
    return 1 - high;
}

double failure_far_log_rise(const struct failure_time *failure, double tail, int direction)
{
    if (failure->by_odds)
        return direction * log(1 / tail - 1);
    if (failure->rise.pieces > 0)
        return spline_quantile(&failure->rise, direction > 0 ? 1 - tail : tail);
    if (failure->spread < 0.01) /* as good as normal, and beyond the digits of the beta quantile */
        return failure->log_rise - direction * normal_quantile(tail) * failure->spread;
    const double rest = failure->units - failure->rank + 1;
    if (rest > MANY * failure->rank)
        return log(gamma_quantile(direction > 0 ? 1 - tail : tail, failure->rank) / failure->units /
                   failure->load);
    const double rise = direction > 0 ? -log(beta_quantile(tail, rest, failure->rank))
                                      : -log1p(-beta_quantile(tail, failure->rank, rest));
    return log(rise / failure->load);
}
