/* Holding figures against draws from their law, within the draws' own error. */
#ifndef CENSOR_AUDIT_MONTE_CARLO_H
#define CENSOR_AUDIT_MONTE_CARLO_H

#include "audit.h"

#include "bayes/loss.h"

/* In the order drawn, which shows how they depend on one another. */
struct simulation {
    const double *value, *weight; /* the weights sum to 1, or are NULL */
    size_t count;
    double grain; /* 1 for whole numbers, whose rare steps no draw may show; else 0 */
};

/* Judges each figure of an exact result. `drawn` has the figures that a sampler made of these draws; if it is
 * NULL, the exact ones are held against the draws themselves. */
void simulation_judge(struct trial *trial, const struct simulation *simulation, const struct report *report,
                      const struct result *exact, const struct result *drawn, const char *what);

#endif
