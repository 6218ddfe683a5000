/* The ways of getting at a posterior. */
#ifndef CENSOR_BAYES_METHOD_H
#define CENSOR_BAYES_METHOD_H

#include "bayes/shared_work.h"

/* A method either draws or estimates. */
struct bayes_method {
    const char *name;
    /* A usage error if the method does not suit the sample. May be NULL. */
    bool (*suits)(const struct inference *inference, struct error *error);
    draw_function *draw;
    struct result (*estimate)(const struct observable *observable);
};

/* Ends with NULL. */
extern const struct bayes_method *const bayes_methods[];

extern const struct bayes_method bayes_quad, bayes_mcmc, bayes_is, bayes_is_gamma, bayes_lindley;

/* Quadrature up to this many free parameters, and a chain beyond. */
enum { MOST_FOR_DEFAULT_QUAD = 3 };

/* Nested integrals follow one peak within fixed bounds. Two parts make several peaks, and the bound on a
 * threshold that differs among units moves. */
bool quad_follows(const struct model *model);

const struct bayes_method *bayes_default_method(const struct analysis *analysis);

#define MAX_DRAWS 1e8 /* of all the parameters together */

/* A usage error if the method does not suit the sample, or would hold too many draws of so many parts. */
bool bayes_suits(const struct bayes_method *method, const struct inference *inference, size_t parts,
                 struct error *error);

/* One result for each target. */
bool bayes_estimate(const struct bayes_method *method, const struct inference *inference,
                    struct targets targets, struct result *result, struct error *error);

#endif
