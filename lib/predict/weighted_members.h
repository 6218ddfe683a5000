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

static inline const double *mixture_member(const struct mixture *mixture, size_t i)
{
    return mixture->coordinate + i * mixture->law->parameters;
}

struct mixture mixture_of_fit(const struct analysis *analysis, const struct fit *fits, size_t group,
                              struct arena *arena);

/* `group` is within the posterior's problem. A lattice with no weights has equal ones. */
struct mixture mixture_of_points(const struct posterior *posterior, size_t group,
                                 const struct lattice *points, struct arena *arena);

/* How much a function of one group's coordinates varies over the posterior, judged near the mode. */
struct variation {
    double spread;
    size_t steepest; /* the slot that it varies most with */
};

struct variation posterior_variation(const struct posterior *posterior, size_t group,
                                     double (*function)(const void *context, const double *coordinate),
                                     const void *context);

#endif
