/* The integral over the whole line of a function given by its logarithm, by the trapezoid rule, which
 * converges geometrically for smooth functions (Trefethen and Weideman 2014). The nodes are even near the
 * peak and spread as sinh beyond it, so heavy tails cost little. */
#ifndef CENSOR_BAYES_QUADRATURE_TRAPEZOID_H
#define CENSOR_BAYES_QUADRATURE_TRAPEZOID_H

#include "bayes/support_map.h"

struct area {
    double log;
    double error; /* relative; 0 if it is as small as was asked */
};

/* The value may itself be an integral, whose error may be exp(slack) times the usual. */
typedef struct area log_function(void *context, double x, double slack);

/* Where a peak is, and a step that suits its width. */
struct peak_guess {
    double centre, step;
};

#define STEP_PER_SPREAD 0.68

struct log_integrand {
    log_function *function;
    void *context;
    double precision;  /* minus the logarithm of the relative error allowed */
    double reach;      /* and of the share of the mass that the tails may leave out */
    size_t most_nodes; /* that halving the step may lead to */
};

/* Nodes at whole multiples of `pitch` between `first` and `last`. */
struct trapezoid_rule {
    struct support_map support; /* keeps them from where the function is 0 */
    struct peak_guess origin;
    double first, last, pitch;
    bool has_converged;
};

/* Corrects the guess, however bad, and reports the rule that served. */
struct area trapezoid_integrate(const struct log_integrand *integrand, struct peak_guess *guess,
                                struct trapezoid_rule *rule);

/* A node's place, and its weight for a pitch of 1. */
double trapezoid_node(const struct trapezoid_rule *rule, double index, double *weight);

#endif
