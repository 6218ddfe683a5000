/* What the methods for exponential order statistics share. */
#ifndef CENSOR_INFER_RANKED_H
#define CENSOR_INFER_RANKED_H

#include "infer/analysis.h"
#include "model/history.h"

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
