/* A rising map from the whole line onto the coordinates that a prior and the data allow. It is the identity
 * a few widths inside them and nears each limit exponentially, so a density with an edge becomes smooth. */
#ifndef CENSOR_BAYES_SUPPORT_MAP_H
#define CENSOR_BAYES_SUPPORT_MAP_H

#include "num/range.h"

struct fence {
    double low, high; /* either may be infinite */
    double width;
};

#define NO_FENCE ((struct fence){-INFINITY, INFINITY, 1})

static inline bool fence_exists(const struct fence *fence)
{
    return fence->low > -INFINITY || fence->high < INFINITY;
}

double fence_squeeze(const struct fence *fence, double x);

static inline double fence_value(const struct fence *fence, double x)
{
    return fence_exists(fence) ? fence_squeeze(fence, x) : x;
}

/* ln(d value / d x), with its derivatives. */
struct taylor fence_log_slope(const struct fence *fence, double x);

#endif
