/* The signed root of each distinct resample. Where no failure is timed, a few outcomes come again and again.
 */
#ifndef CENSOR_INTERVAL_BOOTSTRAP_SIGNED_ROOT_CACHE_H
#define CENSOR_INTERVAL_BOOTSTRAP_SIGNED_ROOT_CACHE_H

#include "base/name_set.h"
#include "sample/sample.h"

#include <pthread.h>

/* Threads may share it. */
struct root_cache {
    pthread_mutex_t lock;
    struct name_set seen;
    double *root;
    size_t capacity;
};

/* What tells a sample from others under its plan. Empty for one that will hardly come again. */
struct span outcome_of(const struct sample *sample, struct arena *arena);

bool root_cache_find(struct root_cache *cache, struct span outcome, double *root);
void root_cache_keep(struct root_cache *cache, struct span outcome, double root);
void root_cache_free(struct root_cache *cache);

#endif
