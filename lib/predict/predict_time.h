/* The predictive law of a future failure's time. */
#ifndef CENSOR_PREDICT_PREDICT_TIME_H
#define CENSOR_PREDICT_PREDICT_TIME_H

#include "bayes/quadrature/posterior_integral.h"
#include "predict/failure_time.h"
#include "predict/weighted_members.h"

/* A wait under one row of a posterior. */
struct awaited {
    const struct wait *wait;
    const struct posterior *posterior;
    size_t row;
};

/* How many times the posterior blurs the time more than chance does. */
struct variation when_blur(const struct awaited *awaited);

/* The time that is typical at a point of the posterior, as a coordinate. */
double when_typical(const struct awaited *awaited, const double *point);

/* Integrates the parameters out afresh at each time, so the law may be as sharp as it likes given them. */
struct marginal when_by_integral(const struct awaited *awaited, const struct integral *integral,
                                 const struct loss *loss, double *error, struct arena *arena);

/* `typical` is a member near the middle of the mixture. */
struct marginal when_by_mixture(const struct wait *wait, const struct mixture *mixture,
                                const struct member *typical, const struct loss *loss, double *error,
                                struct arena *arena);

#endif
