/* What the methods for exponential order statistics share. */
#ifndef CENSOR_FIT_ESTIMATORS_EXPONENTIAL_RANKS_H
#define CENSOR_FIT_ESTIMATORS_EXPONENTIAL_RANKS_H

#include "model/model.h"
#include "sample/rank_history.h"

/* A usage error for any law but the exponentials. */
bool require_linear_cumhaz(const char *method, const struct law *law, struct error *error);

/* Reads a sample whose tests each stopped at a failure. Anything else is a usage error of the method. */
bool ranked_histories(const char *method, const struct sample *sample, struct histories *histories,
                      struct arena *arena, struct error *error);

/* Where an exponential family keeps its parameters in one row. */
struct exponential_coefficients {
    size_t location, scale; /* either may be NO_COEFFICIENT */
    double known_location, known_scale;
};

struct exponential_coefficients exponential_coefficients(const struct model *model, size_t row);

#endif
