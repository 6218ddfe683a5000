#include "bayes/sampling/draw_summary.h"

#include "num/logspace.h"
#include "num/order_statistics.h"
#include "num/vector.h"

static double weight_of(const double *weight, size_t i)
{
    return weight ? weight[i] : 1;
}

static double total_weight(const double *weight, size_t count)
{
    return weight ? vector_sum(weight, count) : (double)count;
}

static void draws_moments(const double *value, const double *weight, size_t count, struct result *result)
{
    const double share = 1 / total_weight(weight, count);
    double mean = 0, low = INFINITY, high = -INFINITY, squares = 0, squared_shares = 0;
    for (size_t i = 0; i < count; i++)
        if (weight_of(weight, i) > 0) {
            mean += weight_of(weight, i) * share * value[i];
            low = smaller(low, value[i]);
            high = larger(high, value[i]);
        }
    mean = low == high ? low : mean;
    const double largest = larger(-low, high);
    const double unit = larger(largest, 1e-300), per_unit = 1 / unit; /* so that no square overflows */
    for (size_t i = 0; i < count; i++)
        if (weight_of(weight, i) > 0) {
            squares += weight_of(weight, i) * share * square((value[i] - mean) * per_unit);
            squared_shares += square(weight_of(weight, i) * share);
        }
    result->estimate = isfinite(share) ? mean : NAN;
    result->se = largest == INFINITY                        ? INFINITY
                 : squared_shares > 0 && squared_shares < 1 ? unit * sqrt(squares / (1 - squared_shares))
                                                            : NAN;
}

double draws_quantile(const double *sorted, const double *weight, size_t count, double p)
{
    const double wanted = p * total_weight(weight, count);
    double before = 0, last = NAN, last_middle = 0;
    for (size_t i = 0; i < count; i++) {
        const double own = weight_of(weight, i), middle = before + own / 2;
        if (own == 0)
            continue;
        if (middle >= wanted) {
            const double share = (wanted - last_middle) / (middle - last_middle), gap = sorted[i] - last;
            return isfinite(gap) ? last + share * gap : share < 0.5 && !isnan(last) ? last : sorted[i];
        }
        before += own;
        last = sorted[i];
        last_middle = middle;
    }
    return last;
}

/* Too few draws to span the level give their whole range. */
static void shortest_ends(const double *sorted, const double *weight, size_t count, double level,
                          struct result *result)
{
    const double wanted = level * total_weight(weight, count) * (1 - 1e-12);
    double spanned = 0; /* from the middle of the low draw's weight to that of the high one's */
    result->lower = draws_quantile(sorted, weight, count, 0);
    result->upper = draws_quantile(sorted, weight, count, 1);
    for (size_t low = 0, high = 0; low + 1 < count; low++) {
        for (; (spanned < wanted || high == low) && high + 1 < count; high++)
            spanned += (weight_of(weight, high) + weight_of(weight, high + 1)) / 2;
        if (spanned < wanted)
            return;
        if (is_shorter_than(sorted[low], sorted[high], result)) {
            result->lower = sorted[low];
            result->upper = sorted[high];
        }
        spanned -= (weight_of(weight, low) + weight_of(weight, low + 1)) / 2;
    }
}

void draws_summarise(double *value, double *weight, size_t count, const struct confidence *confidence,
                     bool shortest, const struct range *range, struct result *result, struct arena *arena)
{
    order_sort(value, weight, count, arena);
    draws_moments(value, weight, count, result);
    if (shortest && confidence->side == SIDE_TWO) {
        shortest_ends(value, weight, count, confidence->level, result);
        return;
    }
    result->lower = draws_quantile(value, weight, count, confidence->tail);
    result->upper = draws_quantile(value, weight, count, 1 - confidence->tail);
    confidence_open_end(confidence, range, result);
}
