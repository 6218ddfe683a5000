/* A log-likelihood being summed, with its derivatives in an equation's free coefficients. */
#ifndef CENSOR_MODEL_TERM_SUMS_H
#define CENSOR_MODEL_TERM_SUMS_H

#include "model/equation.h"

struct term_sums {
    size_t size; /* 0 for the value alone */
    double value;
    double *gradient, *hessian; /* the lower triangle of a square; it may be NULL */
};

/* The chain rule, for a jet in the coordinates and what each coefficient multiplies. */
static inline void term_sums_add(struct term_sums *sums, const struct equation *equation, double factor,
                                 const struct jet *jet, const double *x)
{
    sums->value += factor * jet_value(jet);
    for (size_t a = 0; a < sums->size; a++) {
        const size_t parameter = equation->term[a].parameter;
        sums->gradient[a] += factor * x[a] * jet_first(jet, parameter);
        for (size_t b = 0; sums->hessian && b <= a; b++)
            sums->hessian[a * sums->size + b] +=
                factor * x[a] * x[b] * jet_second(jet, parameter, equation->term[b].parameter);
    }
}

/* In step_loglik.c. These are for units that live through steps. */
void steps_add_points(const struct equation *equation, const struct stratum *stratum, enum term term,
                      const struct points *points, struct term_sums *sums);
void steps_add_gaps(const struct equation *equation, const struct stratum *stratum, struct term_sums *sums);

#endif
