#include "num/scale.h"

#include "num/logspace.h"

struct scale scale_of_range(double low, double high)
{
    const enum link link = isfinite(low) ? (isfinite(high) ? LINK_BETWEEN : LINK_ABOVE)
                                         : (isfinite(high) ? LINK_BELOW : LINK_IDENTITY);
    return (struct scale){link, low, high};
}

struct taylor scale_taylor(const struct scale *scale, double coordinate)
{
    if (scale->link == LINK_IDENTITY)
        return (struct taylor){coordinate, 1, 0};
    if (scale->link == LINK_ABOVE) {
        const double excess = exp(coordinate);
        return (struct taylor){scale->low + excess, excess, excess};
    }
    if (scale->link == LINK_BETWEEN) {
        const double p = logistic(coordinate), q = logistic(-coordinate), width = scale->high - scale->low;
        return (struct taylor){p < q ? scale->low + width * p : scale->high - width * q, width * p * q,
                               width * p * q * (q - p)};
    }
    const double decay = exp(-coordinate);
    if (scale->link == LINK_BELOW)
        return (struct taylor){scale->high - decay, decay, -decay};
    const double slope = exp(-coordinate - decay);
    return (struct taylor){exp(-decay), slope, slope == 0 ? 0 : slope * (decay - 1)};
}

struct taylor scale_log_taylor(const struct scale *scale, double coordinate)
{
    if (scale_is_positive(scale))
        return (struct taylor){coordinate, 1, 0};
    if (scale->link == LINK_SURVIVAL)
        return (struct taylor){-exp(-coordinate), exp(-coordinate), -exp(-coordinate)};
    const struct taylor value = scale_taylor(scale, coordinate);
    const double slope = value.first / value.value;
    return (struct taylor){log(value.value), slope, value.second / value.value - slope * slope};
}

double scale_value(const struct scale *scale, double coordinate)
{
    return scale_taylor(scale, coordinate).value;
}

double scale_coordinate(const struct scale *scale, double value)
{
    switch (scale->link) {
    case LINK_ABOVE:
        return log(value - scale->low);
    case LINK_BELOW:
        return -log(scale->high - value);
    case LINK_BETWEEN:
        return log((value - scale->low) / (scale->high - value));
    case LINK_SURVIVAL:
        return -log(-log(value));
    default:
        return value;
    }
}

struct taylor scale_log_slope(const struct scale *scale, double coordinate)
{
    switch (scale->link) {
    case LINK_ABOVE:
        return (struct taylor){coordinate, 1, 0};
    case LINK_BELOW:
        return (struct taylor){-coordinate, -1, 0};
    case LINK_BETWEEN: {
        const double p = logistic(coordinate), q = logistic(-coordinate);
        return (struct taylor){log(scale->high - scale->low) - log_one_plus_exp(coordinate) -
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
