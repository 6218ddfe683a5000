/* Importance sampling from any proposal. */
#ifndef CENSOR_BAYES_SAMPLING_IMPORTANCE_H
#define CENSOR_BAYES_SAMPLING_IMPORTANCE_H

#include "bayes/method.h"
#include "num/random.h"

/* Draws a point, and returns its log density up to a constant. */
typedef double proposal(const void *context, struct random *random, double *point, struct arena *arena);

/* The weights sum to 1. */
struct draws importance_draw(const struct inference *inference, const struct bayes_part *part,
                             proposal *propose, const void *context);

#endif
