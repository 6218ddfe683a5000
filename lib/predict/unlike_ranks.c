/* The number failed by a time is a sum of binomials. Its odds are tilted until the rank is its mean, and its
 * characteristic function is then inverted at a dozen nodes, so both tails keep their digits. */
#include "predict/unlike_ranks.h"

#include "num/logspace.h"
#include "num/root.h"

#include <complex.h>

#define CERTAIN 1e6 /* a rise that leaves no chance to survive, under any tilt */

enum { MOST_NODES = 24 };

/* Units that may or may not have failed. */
struct binomial {
    double count, log_hazard, log_odds;
    double p, q; /* of having failed and of not, under the tilt */
};

struct tilted {
    struct binomial *of;
    size_t count;
    double units, rank; /* among these */
    double tilt, variance;
};

static struct tilted doubtful_units(const struct lives *lives, double rank, struct arena *arena)
{
    struct tilted sum = {arena_take(arena, lives->cohorts.count, sizeof(struct binomial)), .rank = rank};
    for (size_t i = 0; i < lives->cohorts.count; i++) {
        const double count = lives->cohorts.of[i].count, rise = lives->rise[i];
        if (rise > CERTAIN) {
            sum.rank -= count;
        } else if (rise > 0) {
            sum.of[sum.count++] =
                (struct binomial){count, lives->log_hazard[i], .log_odds = rise + log_one_minus_exp(-rise)};
            sum.units += count;
        }
    }
    return sum;
}

/* Any tilt is exact, so the mean need only come near. */
static void find_tilt(struct tilted *sum)
{
    const double wanted = sum->rank - 0.5;
    struct root_search search = root_search_new(-INFINITY, INFINITY, 100 * CERTAIN);
    search.tolerance = 0;
    for (double next = 0; !search.done;) {
        double failed = 0, spared = 0;
        sum->tilt = next;
        sum->variance = 0;
        for (struct binomial *own = sum->of; own < sum->of + sum->count; own++) {
            const double log_odds = own->log_odds + sum->tilt, odds = exp(-fabs(log_odds));
            own->p = (log_odds > 0 ? 1 : odds) / (1 + odds);
            own->q = (log_odds > 0 ? odds : 1) / (1 + odds);
            failed += own->count * own->p;
            spared += own->count * own->q;
            sum->variance += own->count * own->p * own->q;
        }
        if (fabs(failed - wanted) < larger(0.25, 0.3 * sqrt(sum->variance)))
            return;
        next = root_search_next(&search, next, log(wanted / failed * spared / (sum->units - wanted)),
                                sum->variance * (1 / failed + 1 / spared));
    }
}

/* The cohorts that have mostly failed are counted by their survivors, so that no large terms cancel. This is
 * the number that they hold beyond rank - 1. */
static double surplus_of(const struct tilted *sum)
{
    double units = 0;
    for (const struct binomial *own = sum->of; own < sum->of + sum->count; own++)
        units += own->p > own->q ? own->count : 0;
    return units - (sum->rank - 1);
}

/* The logarithm of the probability of rank - 1 failures, over that under the tilt. */
static double log_untilting(const struct tilted *sum)
{
    double total = surplus_of(sum) * sum->tilt;
    for (const struct binomial *own = sum->of; own < sum->of + sum->count; own++) {
        const double sign = own->p > own->q ? -1 : 1, log_odds = sign * own->log_odds,
                     tilt = sign * sum->tilt;
        total +=
            own->count * (fabs(tilt) < 1 ? log1p(logistic(log_odds) * expm1(tilt))
                                         : log_one_plus_exp(log_odds + tilt) - log_one_plus_exp(log_odds));
    }
    return total;
}

/* (1 + step)^count, where a large count makes the step small. */
static double complex power_of(double complex step, double count)
{
    const double x = creal(step), y = cimag(step);
    if (count > 256)
        return cexp(count * (log1p(x * (2 + x) + y * y) / 2 + I * atan2(y, 1 + x)));
    double complex power = 1, base = 1 + step;
    for (unsigned bits = (unsigned)count; bits > 1; bits >>= 1, base *= base)
        power = bits & 1 ? power * base : power;
    return power * base;
}

/* At an angle: the characteristic function of the number failed less rank - 1, and the same weighted by the
 * total hazard of the units that are left, over exp(log_unit). */
struct harmonic {
    double complex plain, hazardous;
};

static struct harmonic harmonic_at(const struct tilted *sum, const double *rate, double angle)
{
    const double complex turn = -2 * square(sin(angle / 2)) + I * sin(angle);
    double complex product = cexp(I * angle * surplus_of(sum)), hazard = 0;
    for (size_t i = 0; i < sum->count; i++) {
        const struct binomial *own = &sum->of[i];
        const double complex factor = 1 + own->p * turn;
        product *= power_of(own->p > own->q ? own->q * conj(turn) : own->p * turn, own->count);
        hazard += conj(factor) * (rate[i] / (square(creal(factor)) + square(cimag(factor))));
    }
    return (struct harmonic){product, product * hazard};
}

/* Each cohort's hazard times its expected survivors under the tilt, over the exponential of the result. */
static double find_rates(const struct tilted *sum, double *rate)
{
    double log_unit = -INFINITY;
    for (size_t i = 0; i < sum->count; i++) {
        const struct binomial *own = &sum->of[i];
        rate[i] = own->log_hazard - larger(0, own->log_odds + sum->tilt);
        log_unit = larger(log_unit, rate[i]);
    }
    for (size_t i = 0; i < sum->count; i++)
        rate[i] = sum->of[i].count * exp(rate[i] - log_unit) * larger(sum->of[i].p, sum->of[i].q);
    return log_unit;
}

static struct rank_law invert(const struct tilted *sum, double *rate)
{
    /* An odd number of angles misses pi, where a factor may vanish. */
    const double reach = ceil(4.5 * sqrt(sum->variance) + 6), angles = 2 * reach + 1;
    const double log_unit = find_rates(sum, rate), decay = larger(1e-12, fabs(sum->tilt));
    const bool is_early = sum->tilt > 0; /* so the lesser tail is that of the rank or more */
    double density = 0, tail = 0;
    for (int k = 0; k <= smaller(reach, MOST_NODES); k++) {
        const double angle = 2 * M_PI * k / angles;
        if (2 * sum->variance * square(sin(angle / 2)) > 30)
            break;
        const struct harmonic node = harmonic_at(sum, rate, angle);
        const double complex ratio = -decay + (is_early ? -I : I) * angle;
        const double complex series = (1 - cexp(reach * ratio)) / (1 - cexp(ratio));
        density += (k ? 2 : 1) * creal(node.hazardous) / angles;
        tail += (k ? 2 : 1) * creal(node.plain * series * (is_early ? cexp(-I * angle) : 1)) / angles;
    }
    const double log_factor = log_untilting(sum), log_tail = log_factor + log(tail) - (is_early ? decay : 0);
    return (struct rank_law){(is_early ? 1 : -1) * (log_tail - log_one_minus_exp(smaller(0, log_tail))),
                             larger(-INFINITY, log_factor + log_unit + log(density))};
}

struct rank_law rank_law_of(const struct lives *lives, double rank, struct arena *arena)
{
    const struct arena_mark mark = arena_mark(arena);
    struct tilted sum = doubtful_units(lives, rank, arena);
    struct rank_law law = {sum.rank < 1 ? INFINITY : -INFINITY, -INFINITY};
    if (sum.rank >= 1 && sum.rank <= sum.units) {
        find_tilt(&sum);
        law = invert(&sum, arena_doubles(arena, sum.count));
    }
    arena_release(arena, mark);
    return law;
}
