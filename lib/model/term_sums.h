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

/* In equation_terms.c. The first adds a stratum's log-likelihood, and the second a term other than ln H for
 * one unit. */
void equation_add_loglik(const struct equation *equation, const struct stratum *stratum,
                         struct term_sums *sums);
void equation_add_term(const struct equation *equation, size_t condition, enum term term, double t,
                       double factor, struct term_sums *sums);

/* In step_loglik.c. These are for units that live through steps; `spared` is a stratum's. */
void steps_add_points(const struct equation *equation, const uint32_t *spared, enum term term,
                      const struct points *points, struct term_sums *sums);
void steps_add_gaps(const struct equation *equation, const uint32_t *spared, const struct gap *gap,
                    size_t gaps, struct term_sums *sums);

/* In gap_sums.c. A gap's term, for any life whose ln S can be added. */
typedef void survival_adder(const void *life, double t, double factor, struct term_sums *sums);
void gap_add_by_survival(survival_adder *add, const void *life, const struct gap *gap,
                         struct term_sums *sums);

#endif
