#include "interval/confidence.h"

#include "num/special.h"

struct confidence confidence_at(double level, enum side side)
{
    const double tail = side == SIDE_TWO ? (1 - level) / 2 : 1 - level;
    return (struct confidence){level, side, tail, -normal_quantile(tail)};
}

void confidence_open_end(const struct confidence *confidence, const struct range *range,
                         struct result *result)
{
    if (confidence->side == SIDE_LOWER)
        result->upper = isnan(result->lower) ? NAN : range->high;
    if (confidence->side == SIDE_UPPER)
        result->lower = isnan(result->upper) ? NAN : range->low;
}
