/* The ways of getting at a posterior. */
#ifndef CENSOR_BAYES_METHOD_H
#define CENSOR_BAYES_METHOD_H

#include "bayes/inquiry.h"

/* Points drawn from one part's posterior. */
struct draws {
    size_t count;
    size_t chains;     /* 0 for independent draws. Earlier chains have any draws that are left over. */
    double *point;     /* one after another */
    double *weight;    /* NULL for equal ones */
    const char *fault; /* why there are none */
};

struct bayes_method {
    const char *name;
    /* A usage error if the method does not suit the sample. May be NULL. */
    bool (*suits)(const struct inquiry *inquiry, struct error *error);
    /* NULL for a method that draws nothing. */
    void (*draw)(const struct inquiry *inquiry, size_t part, struct draws *draws);
    /* The targets lie in one part or in parts 0 and 1, so a part's parity can index its work. */
    void (*estimate)(const struct bayes_method *method, const struct inquiry *inquiry, struct targets targets,
                     struct result *result);
};

/* Ends with NULL. */
extern const struct bayes_method *const bayes_methods[];

extern const struct bayes_method bayes_quad, bayes_mcmc, bayes_is, bayes_is_gamma, bayes_lindley;

/* Quadrature up to this many free parameters, and a chain beyond. */
enum { MOST_FOR_DEFAULT_QUAD = 3 };

const struct bayes_method *bayes_default_method(const struct analysis *analysis);

/* One result for each target. */
bool bayes_estimate(const struct bayes_method *method, const struct inquiry *inquiry, struct targets targets,
                    struct result *result, struct error *error);

#endif
