#include "num/order_statistics.h"

#include "num/logspace.h"
#include "num/vector.h"

#include <gsl/gsl_sort.h>
#include <gsl/gsl_statistics_double.h>
#include <stdint.h>
#include <string.h>

double order_percentile(double *values, size_t count, double p)
{
    const double rank = clamp((double)(count + 1) * p - 1, 0, (double)(count - 1));
    const size_t below = (size_t)(rank + 1e-9);
    const double low = gsl_stats_select(values, 1, count, below), share = rank - (double)below;
    if (share < 1e-9)
        return low;
    const double high = vector_min(values + below + 1, count - below - 1);
    return isfinite(high - low) ? low + share * (high - low) : share < 0.5 ? low : high;
}

enum { DIGIT_BITS = 11, BUCKETS = 1 << DIGIT_BITS, DIGITS = 6, FEWEST_FOR_RADIX = 200 };

/* A double's bits, changed so that they order as it does. */
static size_t digit_of(double value, int digit)
{
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    bits ^= (0 - (bits >> 63)) | UINT64_C(1) << 63;
    return (size_t)(bits >> (DIGIT_BITS * digit)) & (BUCKETS - 1);
}

/* A radix sort, since GSL's heapsort of a chain's draws takes longer than drawing them. */
void order_sort(double *values, double *companion, size_t count, struct arena *arena)
{
    if (count < FEWEST_FOR_RADIX) {
        if (companion)
            gsl_sort2(values, 1, companion, 1, count);
        else
            gsl_sort(values, 1, count);
        return;
    }
    const struct arena_mark mark = arena_mark(arena);
    size_t(*place)[BUCKETS] = arena_zeroed(arena, DIGITS, sizeof *place);
    double *key[] = {values, arena_doubles(arena, count)},
           *other[] = {companion, companion ? arena_doubles(arena, count) : NULL};
    for (size_t i = 0; i < count; i++)
        for (int digit = 0; digit < DIGITS; digit++)
            place[digit][digit_of(values[i], digit)]++;
    for (int digit = 0; digit < DIGITS; digit++) { /* an even number of passes ends in `values` */
        const int from = digit % 2;
        for (size_t bucket = 0, start = 0; bucket < BUCKETS; bucket++) {
            start += place[digit][bucket];
            place[digit][bucket] = start - place[digit][bucket];
        }
        for (size_t i = 0; i < count; i++) {
            const size_t to = place[digit][digit_of(key[from][i], digit)]++;
            key[!from][to] = key[from][i];
            if (companion)
                other[!from][to] = other[from][i];
        }
    }
    arena_release(arena, mark);
}
