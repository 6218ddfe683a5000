/* A posterior of few parameters, integrated along each in turn. That the masses agree is the check on all. */
#ifndef CENSOR_BAYES_QUADRATURE_POSTERIOR_INTEGRAL_H
#define CENSOR_BAYES_QUADRATURE_POSTERIOR_INTEGRAL_H

#include "bayes/posterior.h"
#include "bayes/quadrature/marginal.h"

struct integral {
    const struct posterior *posterior;
    struct space space;
    struct marginal marginal[MOST_NESTED]; /* of each coefficient's parameter */
    double log_mass, error;
};

struct space posterior_space(const struct posterior *posterior);

/* The loss says how far into the tails the marginals must reach. */
void integral_init(struct integral *integral, const struct posterior *posterior, const struct loss *loss,
                   struct arena *arena);

/* The law of 1 over a coefficient's parameter. */
struct marginal integral_reciprocal(const struct integral *integral, size_t coefficient,
                                    const struct loss *loss, struct arena *arena);

#endif
