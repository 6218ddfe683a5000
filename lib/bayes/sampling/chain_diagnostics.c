/* How well chains have mixed (Gelman and others 2013, Bayesian Data Analysis, 11.4 and 11.5). */
#include "bayes/sampling/diagnostics.h"

#include "num/logspace.h"
#include "num/vector.h"

enum { LONGEST_LAG = 2000 };

#define LARGEST_RHAT 1.01

/* The two halves of each chain, each less its own mean. */
struct halves {
    double *centred;
    size_t count, length;
    double within, total; /* estimates of the variance */
};

/* An infinite value counts as the furthest finite one. */
static struct halves split(const double *value, size_t count, size_t chains, struct arena *arena)
{
    struct halves halves = {arena_doubles(arena, count), 2 * chains, count / chains / 2, 0, 0};
    double low = INFINITY, high = -INFINITY, *mean = arena_doubles(arena, halves.count);
    for (size_t i = 0; i < count; i++)
        if (isfinite(value[i])) {
            low = smaller(low, value[i]);
            high = larger(high, value[i]);
        }
    const double length = (double)halves.length, per_range = high > low ? 1 / (high - low) : 0;
    for (size_t h = 0; h < halves.count; h++) {
        const double *from = value + chain_start(count, chains, h / 2) + h % 2 * halves.length;
        double *half = halves.centred + h * halves.length;
        for (size_t i = 0; i < halves.length; i++)
            half[i] = clamp((from[i] - low) * per_range, 0, 1);
        mean[h] = vector_sum(half, halves.length) / length;
        for (size_t i = 0; i < halves.length; i++)
            half[i] -= mean[h];
        halves.within += vector_dot(half, half, halves.length) / (length - 1) / (double)halves.count;
    }
    const double grand = vector_sum(mean, halves.count) / (double)halves.count;
    halves.total = halves.within * (length - 1) / length;
    for (size_t h = 0; h < halves.count; h++)
        halves.total += square(mean[h] - grand) / (double)(halves.count - 1);
    return halves;
}

static double correlation(const struct halves *halves, size_t lag)
{
    double sum = 0;
    for (const double *half = halves->centred; half < halves->centred + halves->count * halves->length;
         half += halves->length)
        sum += vector_dot(half, half + lag, halves->length - lag);
    return 1 - (halves->within - sum / (double)(halves->count * halves->length)) / halves->total;
}

/* Geyer's (1992) initial monotone sequence. One that has not died by the longest lag is taken to last. */
static double correlation_time(const struct halves *halves)
{
    double time = -1, pair = INFINITY;
    for (size_t lag = 0; lag + 1 < halves->length; lag += 2) {
        if (lag >= LONGEST_LAG)
            return time + pair * smaller(LONGEST_LAG / (1 - pair / 2), (double)(halves->length - lag));
        pair = smaller(pair, (lag ? correlation(halves, lag) : 1) + correlation(halves, lag + 1));
        if (pair <= 0)
            break;
        time += 2 * pair;
    }
    return larger(1, time);
}

void chains_judge(const double *value, size_t count, size_t chains, struct result *result,
                  struct arena *arena)
{
    if (count / chains >= 4) {
        const struct arena_mark mark = arena_mark(arena);
        const struct halves halves = split(value, count, chains, arena);
        const bool is_constant = halves.total == 0;
        result->rhat = is_constant ? 1 : sqrt(halves.total / halves.within);
        result->ess = (double)count / (is_constant ? 1 : correlation_time(&halves));
        arena_release(arena, mark);
    }
    if (result->rhat > LARGEST_RHAT)
        result_doubt(result, FLAG_LOW_ESS,
                     "the chains disagree (R-hat is over 1.01); take more draws, or use quad");
    if (!(result->ess >= FEWEST_EFFECTIVE))
        result_doubt(result, FLAG_LOW_ESS, "under 400 draws are effective; take more, or use quad");
}
