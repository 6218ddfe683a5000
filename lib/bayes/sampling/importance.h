/* Importance sampling from any proposal. */
#ifndef CENSOR_BAYES_SAMPLING_IMPORTANCE_H
#define CENSOR_BAYES_SAMPLING_IMPORTANCE_H

#include "bayes/method.h"
#include "num/random.h"

struct proposal {
    /* Draws a point, and returns its log density up to a constant. */
    double (*draw)(const void *context, struct random *random, double *point, struct arena *arena);
    const void *context;
};

/*  The weights sum to 1. */
void importance_draw(const struct inquiry *inquiry, size_t part, const struct proposal *proposal,
                     struct draws *draws);

#endif
