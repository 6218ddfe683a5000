/* A quantity's range, and the rising map from the whole line onto it. Searches and integrals work on
 * that line, where the quantity is called its coordinate. */
#ifndef CENSOR_NUM_RANGE_H
#define CENSOR_NUM_RANGE_H

#include "num/jet.h"

#include <math.h>
#include <stdbool.h>

enum link {
    LINK_IDENTITY,
    LINK_ABOVE,    /* low + exp(u) */
    LINK_BELOW,    /* high - exp(-u) */
    LINK_BETWEEN,  /* low + (high - low) / (1 + exp(-u)) */
    LINK_SURVIVAL, /* exp(-exp(-u)) */
};

struct range {
    enum link link;
    double low, high;
};

#define RANGE_REAL                                                                                           \
    {                                                                                                        \
        LINK_IDENTITY, -INFINITY, INFINITY                                                                   \
    }
#define RANGE_POSITIVE                                                                                       \
    {                                                                                                        \
        LINK_ABOVE, 0, INFINITY                                                                              \
    }

/* exp of a larger coordinate is too near the end of what a double holds. */
#define LARGEST_LOG 705.0

struct range range_between(double low, double high);
double range_value(const struct range *range, double coordinate);
double range_coordinate(const struct range *range, double value);

/* The value with its derivatives in the coordinate. */
struct taylor range_taylor(const struct range *range, double coordinate);

/* The same for its logarithm. */
struct taylor range_log_taylor(const struct range *range, double coordinate);

/* ln(d value / d coordinate), with its derivatives. */
struct taylor range_log_slope(const struct range *range, double coordinate);

static inline bool range_is_positive(const struct range *range)
{
    return range->link == LINK_ABOVE && range->low == 0;
}

#endif
