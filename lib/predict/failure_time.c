#include "predict/failure_time.h"

#include "num/hypoexponential.h"
#include "num/logspace.h"
#include "num/special.h"

#define NARROW 1e-4 /* a relative rise below which the hazard at the middle is truer than a difference */
#define MANY 1e4    /* a rank beyond which the terms of the beta density cancel too far */

struct wait wait_new(const struct law *law, double from, double rank, double units)
{
    const double rest = units - rank + 1, mean = log1p(rank / (rest - 0.5));
    return (struct wait){.law = law,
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

/* So that the curve reaches far into both tails, where a heavy-tailed lifetime's moments lie. */
static double great_emphasis(const void *context, double x)
{
    (void)context;
    (void)x;
    return log(1e21);
}

/* The density is dear for long waits, so it is traced once and then interpolated. */
bool wait_add_load(struct wait *wait, const struct survivors *survivors, struct arena *arena)
{
    if (wait->rank == 1) {
        wait->load = survivors_rate(survivors, 0) / wait->units;
        wait->log_rise -= log(wait->load);
        return true;
    }
    struct rates rates = {arena_doubles(arena, (size_t)wait->rank), (size_t)wait->rank};
    double mean = 0, variance = 0;
    for (size_t i = 0; i < rates.count; i++) {
        rates.of[i] = survivors_rate(survivors, (double)i);
        mean += 1 / rates.of[i];
        variance += 1 / square(rates.of[i]);
    }
    wait->log_rise = log(mean);
    wait->spread = sqrt(variance) / mean;
    wait->rise = curve_trace(&(struct tracing){log_density_of_sum,
                                               &rates,
                                               {wait->log_rise, STEP_PER_SPREAD * wait->spread},
                                               1e-10,
                                               great_emphasis},
                             arena);
    wait->rise.has_edge[1] = true;
    return wait->rise.cells > 0 && fabs(wait->rise.log_mass) < 1e-7;
}

static double axis_at(const struct wait *wait, double place)
{
    return wait->law->whole_line ? range_value(&wait->range, place) : log_add(log(wait->range.low), place);
}

static double term_at(const struct wait *wait, enum term term, const struct member *member, double place)
{
    struct jet jet;
    member_jet(member, term, axis_at(wait, place), VALUE_ONLY, &jet);
    return jet_value(&jet);
}

static double log_cumhaz_at_start(const struct wait *wait, const struct member *member)
{
    return wait->range.low > -INFINITY ? member_value(member, LOG_CUMHAZ, wait->range.low) : -INFINITY;
}

double wait_log_rise(const struct wait *wait, const struct member *member, double place)
{
    const double before = log_cumhaz_at_start(wait, member), after = term_at(wait, LOG_CUMHAZ, member, place);
    if (before == -INFINITY)
        return after;
    if (after - before < NARROW && (wait->law->whole_line || exp(place) < 10 * NARROW * wait->range.low))
        return place + term_at(wait, LOG_HAZARD, member, place - M_LN2);
    return after + log_one_minus_exp(before - after);
}

double wait_place(const struct wait *wait, const struct member *member, double log_rise)
{
    const double before = log_cumhaz_at_start(wait, member), from = wait->range.low;
    if (log_rise < before + log(NARROW * NARROW))
        return log_rise - member_value(member, LOG_HAZARD, from);
    const double x = member_place(member, exp(log_add(before, log_rise)));
    return wait->law->whole_line ? range_coordinate(&wait->range, larger(from, x))
                                 : x + log_one_minus_exp(smaller(0, log(from) - x));
}

static double log_density_of_rise(const struct wait *wait, double log_rise)
{
    if (wait->rise.cells > 0)
        return curve_log_density(&wait->rise, log_rise) - log_rise;
    const double rise = wait->load * exp(log_rise), rest = wait->units - wait->rank + 1;
    if (wait->rank == 1)
        return -wait->units * rise + log(wait->units * wait->load);
    if (wait->rank > MANY)
        return log(rest) + binomial_log_mass(wait->rank - 1, wait->units, -expm1(-rise), exp(-rise));
    return (wait->rank - 1) * (log_rise < -40 ? log_rise : log_one_minus_exp(-rise)) - rest * rise -
           wait->log_beta;
}

double wait_log_density(const struct wait *wait, const struct member *member, double place)
{
    const double density = log_density_of_rise(wait, wait_log_rise(wait, member, place)) +
                           term_at(wait, LOG_HAZARD, member, place) +
                           range_log_slope(&wait->range, place).value;
    return isfinite(density) ? density : -INFINITY;
}

double wait_draw_log_rise(const struct wait *wait, struct random *random)
{
    if (wait->rise.cells > 0)
        return curve_quantile(&wait->rise, random_uniform(random));
    const double failed = random_log_gamma(random, wait->rank);
    return log(log_one_plus_exp(failed - random_log_gamma(random, wait->units - wait->rank + 1)) /
               wait->load);
}

double wait_far_log_rise(const struct wait *wait, double tail, int direction)
{
    if (wait->rise.cells > 0)
        return curve_quantile(&wait->rise, direction > 0 ? 1 - tail : tail);
    if (wait->spread < 0.01) /* as good as normal, and beyond the digits of the beta quantile */
        return wait->log_rise - direction * normal_quantile(tail) * wait->spread;
    const double rest = wait->units - wait->rank + 1;
    if (rest > MANY * wait->rank)
        return log(gamma_quantile(direction > 0 ? 1 - tail : tail, wait->rank) / wait->units / wait->load);
    const double rise = direction > 0 ? -log(beta_quantile(tail, rest, wait->rank))
                                      : -log1p(-beta_quantile(tail, wait->rank, rest));
    return log(rise / wait->load);
}
