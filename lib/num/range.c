#include "num/range.h"

#include "num/logspace.h"

struct range range_between(double low, double high)
{
    const enum link link = isfinite(low) ? (isfinite(high) ? LINK_BETWEEN : LINK_ABOVE)
                                         : (isfinite(high) ? LINK_BELOW : LINK_IDENTITY);
    return (struct range){link, low, high};
}

struct taylor range_taylor(const struct range *range, double coordinate)
{
    if (range->link == LINK_IDENTITY)
        return (struct taylor){coordinate, 1, 0};
    if (range->link == LINK_ABOVE) {
        const double excess = exp(coordinate);
        return (struct taylor){range->low + excess, excess, excess};
    }
    if (range->link == LINK_BETWEEN) {
        const double p = logistic(coordinate), q = logistic(-coordinate), width = range->high - range->low;
        return (struct taylor){p < q ? range->low + width * p : range->high - width * q, width * p * q,
                               width * p * q * (q - p)};
    }
    const double decay = exp(-coordinate);
    if (range->link == LINK_BELOW)
        return (struct taylor){range->high - decay, decay, -decay};
    const double slope = exp(-coordinate - decay);
    return (struct taylor){exp(-decay), slope, slope == 0 ? 0 : slope * (decay - 1)};
}

struct taylor range_log_taylor(const struct range *range, double coordinate)
{
    if (range_is_positive(range))
        return (struct taylor){coordinate, 1, 0};
    if (range->link == LINK_SURVIVAL)
        return (struct taylor){-exp(-coordinate), exp(-coordinate), -exp(-coordinate)};
    const struct taylor value = range_taylor(range, coordinate);
    const double slope = value.first / value.value;
    return (struct taylor){log(value.value), slope, value.second / value.value - slope * slope};
}

double range_value(const struct range *range, double coordinate)
{
    return range_taylor(range, coordinate).value;
}

double range_coordinate(const struct range *range, double value)
{
    switch (range->link) {
    case LINK_ABOVE:
        return log(value - range->low);
    case LINK_BELOW:
        return -log(range->high - value);
    case LINK_BETWEEN:
        return log((value - range->low) / (range->high - value));
    case LINK_SURVIVAL:
        return -log(-log(value));
    default:
        return value;
    }
}

struct taylor range_log_slope(const struct range *range, double coordinate)
{
    switch (range->link) {
    case LINK_ABOVE:
        return (struct taylor){coordinate, 1, 0};
    case LINK_BELOW:
        return (struct taylor){-coordinate, -1, 0};
    case LINK_BETWEEN: {
        const double p = logistic(coordinate), q = logistic(-coordinate);
        return (struct taylor){log(range->high - range->low) - log_one_plus_exp(coordinate) -
                                   log_one_plus_exp(-coordinate),
                               q - p, -2 * p * q};
    }
    case LINK_SURVIVAL: {
        const double decay = exp(-coordinate);
        return (struct taylor){-coordinate - decay, decay - 1, -decay};
    }
    default:
        return (struct taylor){0, 0, 0};
    }
}
