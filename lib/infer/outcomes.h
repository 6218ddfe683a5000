/* A figure for each distinct resample. Where no failure is timed, a few outcomes come again and again. */
#ifndef CENSOR_INFER_OUTCOMES_H
#define CENSOR_INFER_OUTCOMES_H

#include "base/names.h"
#include "model/sample.h"

#include <pthread.h>

/* Threads may share it. */
struct outcomes {
    pthread_mutex_t lock;
    struct names seen;
    double *figure;
    size_t capacity;
};

/* What tells a sample from others under its plan. Empty for one that will hardly come again. */
struct span outcome_of(const struct sample *sample, struct arena *arena);

bool outcomes_find(struct outcomes *outcomes, struct span outcome, double *figure);
void outcomes_keep(struct outcomes *outcomes, struct span outcome, double figure);
void outcomes_free(struct outcomes *outcomes);

#endif
