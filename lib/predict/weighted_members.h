/* Members of a family with weights, which stand for a posterior or, if there is one, for an estimate. */
#ifndef CENSOR_PREDICT_WEIGHTED_MEMBERS_H
#define CENSOR_PREDICT_WEIGHTED_MEMBERS_H

#include "bayes/posterior.h"
#include "bayes/quadrature/nested.h"

struct mixture {
    const struct law *law;
    size_t count;
    double *coordinate; /* one member after another */
    double *weight;
    double error; /* of the rule that chose them */
};

static inline struct member mixture_member(const struct mixture *mixture, size_t i)
{
    return member_of(mixture->law, mixture->coordinate + i * mixture->law->parameters);
}

struct mixture mixture_of_one(const struct member *member, struct arena *arena);

/* A lattice with no weights has equal ones. */
struct mixture mixture_of_points(const struct posterior *posterior, size_t row, const struct lattice *points,
                                 struct arena *arena);

/* How much a function of one row's member varies over the posterior, judged near the mode. */
struct variation {
    double spread;
    size_t steepest; /* the coefficient that it varies most with */
};

struct variation posterior_variation(const struct posterior *posterior, size_t row,
                                     double (*function)(const void *context, const struct member *member),
                                     const void *context);

#endif
