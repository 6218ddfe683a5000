/* What the methods for exponential order statistics share. */
#ifndef CENSOR_FIT_ESTIMATORS_EXPONENTIAL_RANKS_H
#define CENSOR_FIT_ESTIMATORS_EXPONENTIAL_RANKS_H

#include "fit/analysis.h"
#include "sample/rank_history.h"

/* Reads a sample whose tests each stopped at a failure. Anything else is a usage error of the method. */
bool ranked_histories(const char *method, const struct sample *sample, struct histories *histories,
                      struct arena *arena, struct error *error);

/* Where an exponential family keeps its parameters in one group. */
struct exponential_slots {
    size_t location, scale; /* either may be NO_SLOT */
    double known_location, known_scale;
};

struct exponential_slots exponential_slots(const struct problem *problem, size_t group);

#endif
