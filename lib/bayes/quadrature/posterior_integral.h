/* A posterior of few parameters, integrated along each in turn. That the masses agree is the check on all. */
#ifndef CENSOR_BAYES_QUADRATURE_POSTERIOR_INTEGRAL_H
#define CENSOR_BAYES_QUADRATURE_POSTERIOR_INTEGRAL_H

#include "bayes/quadrature/marginal.h"
#include "bayes/shared_work.h"

struct posterior_integral {
    const struct posterior *posterior;
    struct joint_density joint;
    struct marginal marginal[MOST_NESTED]; /* of each coefficient's parameter */
    double log_mass, error;
};

struct joint_density posterior_joint(const struct posterior *posterior);

const struct posterior_integral *part_integral(struct bayes_part *part, const struct inference *inference);

/* The law of a coefficient's parameter, or with a sign of -1 that of its reciprocal. */
struct marginal integral_marginal(const struct posterior_integral *integral, size_t coefficient, double sign,
                                  enum effort effort, const struct loss *loss, struct arena *arena);

#endif
