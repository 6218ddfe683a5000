/* A rising map from the whole line onto the coordinates that a prior and the data allow. It is the identity
 * a few widths inside them and nears each limit exponentially, so a density with an edge becomes smooth. */
#ifndef CENSOR_BAYES_SUPPORT_MAP_H
#define CENSOR_BAYES_SUPPORT_MAP_H

#include "num/range.h"

struct support_map {
    double low, high; /* either may be infinite */
    double width;
};

#define FULL_SUPPORT ((struct support_map){-INFINITY, INFINITY, 1})

static inline bool support_is_bounded(const struct support_map *support)
{
    return support->low > -INFINITY || support->high < INFINITY;
}

double support_squeeze(const struct support_map *support, double x);

static inline double support_value(const struct support_map *support, double x)
{
    return support_is_bounded(support) ? support_squeeze(support, x) : x;
}

/* ln(d value / d x), with its derivatives. */
struct taylor support_log_slope(const struct support_map *support, double x);

#endif
