/* Samples with competing causes, or a horizon, or both. */
#ifndef CENSOR_UNIT_SUPPORT_COMPETING_H
#define CENSOR_UNIT_SUPPORT_COMPETING_H

#include "trial.h"

#include "cli/request.h"

enum { MOST_COMPETING = 3 };

struct competing_outline {
    size_t causes; /* 0 for one family, with no causes */
    const struct law *law[MOST_COMPETING];
    size_t units, groups;
    double masked, inspected, late_entry, truncated; /* the chance of each, for a unit */
    const char *terms, *steps, *common; /* each may be NULL. The terms read x, which is 0, 1 or 2. */
};

/* It points into itself, so it is never copied. */
struct competing {
    struct member truth[MOST_COMPETING]; /* the same under every condition */
    struct terms *terms;
    struct covariates covariates;
    struct sample sample;
    struct fit_options options;
    struct requests requests;
    struct analysis analysis;
};

/* It starts zeroed. False where the library refuses the model. */
bool competing_draw(struct competing *competing, const struct competing_outline *outline,
                    struct random *random, struct arena *arena);
void competing_free(struct competing *competing);

/* The truth as coefficients of the whole model. One that is shared takes its first cause's. */
double *competing_true_point(const struct competing *competing, struct arena *arena);

/* As the tools read it. */
void competing_print(const struct competing *competing);

#endif
