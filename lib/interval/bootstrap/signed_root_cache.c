#include "interval/bootstrap/signed_root_cache.h"

#include <stdlib.h>

enum { MOST_ROWS = 16, MOST_KEPT = 10000 };

struct span outcome_of(const struct sample *sample, struct arena *arena)
{
    if (sample->rows > MOST_ROWS || sample_has_status(sample, STATUS_FAIL))
        return (struct span){0};
    double(*key)[4] = arena_take(arena, sample->rows, sizeof *key);
    for (size_t i = 0; i < sample->rows; i++) {
        const struct row row = sample_row(sample, i);
        memcpy(key[i],
               (const double[]){row.time, row.count, row.status, row.group + (double)MAX_GROUPS * row.system},
               sizeof *key);
    }
    return (struct span){(const char *)key, sample->rows * sizeof *key};
}

bool root_cache_find(struct root_cache *cache, struct span outcome, double *root)
{
    if (outcome.length == 0)
        return false;
    pthread_mutex_lock(&cache->lock);
    const size_t i = name_set_find(&cache->seen, outcome);
    const bool found = i < cache->seen.count;
    if (found)
        *root = cache->root[i];
    pthread_mutex_unlock(&cache->lock);
    return found;
}

void root_cache_keep(struct root_cache *cache, struct span outcome, double root)
{
    if (outcome.length == 0)
        return;
    pthread_mutex_lock(&cache->lock);
    if (cache->seen.count < MOST_KEPT) {
        const size_t i = name_set_add(&cache->seen, outcome);
        cache->root = memory_grow(cache->root, &cache->capacity, i + 1, sizeof root);
        cache->root[i] = root;
    }
    pthread_mutex_unlock(&cache->lock);
}

void root_cache_free(struct root_cache *cache)
{
    name_set_free(&cache->seen);
    free(cache->root);
    pthread_mutex_destroy(&cache->lock);
}
