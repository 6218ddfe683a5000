/* The furthest value of a target at which the profile is still above a cut, over all its ridges. */
#ifndef CENSOR_INTERVAL_PROFILE_PROFILE_END_H
#define CENSOR_INTERVAL_PROFILE_PROFILE_END_H

#include "interval/profile/region_extremes.h"

struct profile_end {
    double coordinate; /* infinite where the profile never falls so far, or the end is unknown */
    bool is_known;
    struct profile_point nearest; /* the constrained fit there, or the last one on the way */
    bool is_rough;                /* the true end may lie a little further on */
};

/* The signed root is sqrt(2 * drop), positive below the estimate. */
struct profile_end profile_end_at(const struct profile *profile, double signed_root,
                                  struct extremes *extremes);

#endif
