/* The signed root of the likelihood ratio for a value of a target: sqrt(2 * drop), positive where the
 * estimate is above that value. */
#ifndef CENSOR_INTERVAL_BOOTSTRAP_SIGNED_ROOT_H
#define CENSOR_INTERVAL_BOOTSTRAP_SIGNED_ROOT_H

#include "interval/profile/profile.h"

#include <pthread.h>

/* By following the profile from the estimate. NaN if that fails. */
double profile_signed_root(const struct profile *profile, double coordinate);

/* The value that a model gives to a target, to be tested on samples from that model. */
struct hypothesis {
    const struct fit *fit; /* of the sample itself */
    struct target target;
    struct quantity quantity; /* the target's own, or one that makes the same test */
    const double *point;
    double coordinate, spread; /* of that quantity, and about how far its estimates stray */
    double low, high; /* a root that is surely between these is not worked out, and may be any value there */

    /* The root of each distinct sample. Where no failure is timed, a few outcomes come again and again. */
    pthread_mutex_t lock;
    struct name_set seen;
    double *root;
    size_t capacity;
};

void hypothesis_init(struct hypothesis *hypothesis, const struct fit *fit, const struct target *target,
                     const double *point, struct arena *arena);
void hypothesis_free(struct hypothesis *hypothesis);

/* The ratio exists where the estimate does not, so the sample need not have one. Threads may share the
 * hypothesis. */
double hypothesis_root(struct hypothesis *hypothesis, const struct analysis *analysis, struct arena *arena);

#endif
