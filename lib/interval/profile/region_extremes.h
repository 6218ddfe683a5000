/* The points of a likelihood region at which each parameter is least and greatest, and a formula's other
 * peaks. A quantity's limit may lie near one, out of reach of a path from the estimate: past a turning point,
 * on the way to a limiting family, or where the quantity is infinite. */
#ifndef CENSOR_INTERVAL_PROFILE_REGION_EXTREMES_H
#define CENSOR_INTERVAL_PROFILE_REGION_EXTREMES_H

#include "interval/profile/constrained_fit.h"

/* Zeroed at first. One serves every search on a fit for targets of one group. */
struct extremes {
    struct profile_point *of;
    size_t count;
    double root;     /* of the region's edge */
    bool is_open;    /* some parameter has no limit */
    bool is_mixture; /* the likelihood has spikes, or twin peaks that only swap labels, so one peak alone
                        counts */
};

/* Does nothing if they are known for this root. */
void extremes_find(struct extremes *extremes, const struct profile *profile, double root);

#endif
