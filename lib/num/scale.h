/* A quantity's range, and the rising map from the whole line onto it. Searches and integrals work on
 * that line, where the quantity is called its coordinate. */
#ifndef CENSOR_NUM_SCALE_H
#define CENSOR_NUM_SCALE_H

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

struct scale {
    enum link link;
    double low, high;
};

#define SCALE_REAL                                                                                           \
    {                                                                                                        \
        LINK_IDENTITY, -INFINITY, INFINITY                                                                   \
    }
#define SCALE_POSITIVE                                                                                       \
    {                                                                                                        \
        LINK_ABOVE, 0, INFINITY                                                                              \
    }
#define SCALE_SURVIVAL                                                                                       \
    {                                                                                                        \
        LINK_SURVIVAL, 0, 1                                                                                  \
    }

/* exp of a larger coordinate is too near the end of what a double holds. */
#define LARGEST_LOG 705.0

struct scale scale_of_range(double low, double high);
double scale_value(const struct scale *scale, double coordinate);
double scale_coordinate(const struct scale *scale, double value);

/* The value with its derivatives in the coordinate. */
struct taylor scale_taylor(const struct scale *scale, double coordinate);

/* The same for its logarithm. */
struct taylor scale_log_taylor(const struct scale *scale, double coordinate);

/* ln(d value / d coordinate), with its derivatives. */
struct taylor scale_log_slope(const struct scale *scale, double coordinate);

static inline bool scale_is_positive(const struct scale *scale)
{
    return scale->link == LINK_ABOVE && scale->low == 0;
}

#endif
