/* A marginal's estimate and standard deviation, and how far they depend on where its tails are cut. */
#ifndef CENSOR_BAYES_QUADRATURE_MARGINAL_MOMENTS_H
#define CENSOR_BAYES_QUADRATURE_MARGINAL_MOMENTS_H

#include "bayes/quadrature/marginal.h"

/* A quantity's distance from a typical value, under a loss or as a square. */
struct deviation {
    const struct gauge *gauge;
    const struct loss *loss;
    double typical, unit;      /* for the square */
    double argument, log_unit; /* for the loss */
};

/* For a marginal that is yet to be traced, with roughly this centre and spread on its line. */
struct deviation deviation_near(const struct gauge *gauge, const struct loss *loss, double centre,
                                double spread);

/* Serves a tracing, whose context is a deviation. */
double deviation_log_emphasis(const void *context, double x);

/* Sets the estimate and `se`. */
struct footings marginal_moments(const struct marginal *traced, const struct loss *loss,
                                 struct result *result);

#endif
