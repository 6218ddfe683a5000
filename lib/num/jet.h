/* A value with its first and second derivatives in up to MAX_VARIABLES variables. */
#ifndef CENSOR_NUM_JET_H
#define CENSOR_NUM_JET_H

#include <stddef.h>

enum {
    MAX_OWN_PARAMETERS = 8,       /* of a family */
    MAX_COMBINED_PARAMETERS = 14, /* of one that is built from families */
    MAX_PARAMETERS = 24, /* of all causes, with those through which covariates act on time and the hazard */
    MAX_VARIABLES = MAX_PARAMETERS + 1, /* time may be one too */
    JET_ROOM = 1 + MAX_VARIABLES * (MAX_VARIABLES + 3) / 2
};

/* `part` holds the value, the gradient, then the Hessian's lower triangle by rows.
 * A jet in no variables is a plain value, which is how callers ask for no derivatives. */
struct jet {
    size_t variables;
    double part[JET_ROOM];
};

static inline size_t jet_parts(size_t variables)
{
    return 1 + variables * (variables + 3) / 2;
}

static inline size_t jet_second_index(size_t variables, size_t i, size_t j)
{
    return 1 + variables + (i >= j ? i * (i + 1) / 2 + j : j * (j + 1) / 2 + i);
}

static inline double jet_value(const struct jet *jet)
{
    return jet->part[0];
}

static inline double jet_first(const struct jet *jet, size_t i)
{
    return jet->part[1 + i];
}

static inline double jet_second(const struct jet *jet, size_t i, size_t j)
{
    return jet->part[jet_second_index(jet->variables, i, j)];
}

/* A function of one variable at a point, for the chain rule. */
struct taylor {
    double value, first, second;
};

void jet_constant(struct jet *jet, size_t variables, double value);

/* sum += factor * term */
void jet_add(struct jet *sum, double factor, const struct jet *term);

/* Replaces the jet by `outer` of it. */
void jet_chain(struct jet *jet, struct taylor outer);
void jet_exp(struct jet *jet);
void jet_log(struct jet *jet);
void jet_multiply(struct jet *jet, const struct jet *factor);

/* For logarithms: sum = ln(exp(sum) + exp(term)). */
void jet_log_add(struct jet *sum, const struct jet *term);

/* ln(1 - exp(-exp(x))): the logarithm of a probability, from that of its cumulative hazard. */
void jet_log_probability(struct jet *jet);

#endif
