/* A coefficient's ridge: the others' modes given it, which yield Laplace's approximation to its marginal. */
#ifndef CENSOR_BAYES_MODE_CONDITIONAL_MODES_H
#define CENSOR_BAYES_MODE_CONDITIONAL_MODES_H

#include "bayes/posterior.h"

/* Climbs in a block's coefficients; `point` has the others. */
struct block_climb {
    const struct posterior *posterior;
    struct block block;
    double *point;
};

struct objective block_objective(const struct block_climb *climb, const double *unit);

/* Whether a peak is narrower than rounding lets its place be known, as when a law shrinks onto one time. */
bool peak_has_collapsed(const struct optimum *peak, size_t size, const double *unit);

/* The arrays cover the coefficient's block. */
struct mode_ridge {
    struct block_climb climb;
    size_t size, along;
    bool *held;
    double *last, *tangent;
    double *unit; /* a few conditional standard deviations */
    double *matrix;
    struct optimum optimum;
    bool had_peak;
    double log_width, height; /* of the slice through `last`, and the logarithm of its mass */
    struct arena *arena;
};

/* Climbs from `origin` with the coefficient held. False if that fails. */
bool ridge_start(struct mode_ridge *ridge, const struct posterior *posterior, size_t coefficient,
                 const double *origin, struct arena *arena);

/* False where the ridge is lost, as it is when a double can no longer follow it. */
bool ridge_move(struct mode_ridge *ridge, double place);

#endif
