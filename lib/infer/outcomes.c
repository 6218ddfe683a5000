#include "infer/outcomes.h"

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

bool outcomes_find(struct outcomes *outcomes, struct span outcome, double *figure)
{
    if (outcome.length == 0)
        return false;
    pthread_mutex_lock(&outcomes->lock);
    const size_t i = names_find(&outcomes->seen, outcome);
    const bool found = i < outcomes->seen.count;
    if (found)
        *figure = outcomes->figure[i];
    pthread_mutex_unlock(&outcomes->lock);
    return found;
}

void outcomes_keep(struct outcomes *outcomes, struct span outcome, double figure)
{
    if (outcome.length == 0)
        return;
    pthread_mutex_lock(&outcomes->lock);
    if (outcomes->seen.count < MOST_KEPT) {
        const size_t i = names_add(&outcomes->seen, outcome);
        outcomes->figure = memory_grow(outcomes->figure, &outcomes->capacity, i + 1, sizeof figure);
        outcomes->figure[i] = figure;
    }
    pthread_mutex_unlock(&outcomes->lock);
}

void outcomes_free(struct outcomes *outcomes)
{
    names_free(&outcomes->seen);
    free(outcomes->figure);
    pthread_mutex_destroy(&outcomes->lock);
}
