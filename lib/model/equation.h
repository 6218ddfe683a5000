/* One group's regression equations, with values for their coefficients: from a stage to a distribution. */
#ifndef CENSOR_MODEL_EQUATION_H
#define CENSOR_MODEL_EQUATION_H

#include "law/member.h"
#include "model/design.h"
#include "model/regression.h"
#include "model/stratum.h"

struct equation_term {
    size_t parameter;
    size_t column;   /* of the design, unless the coefficient is fixed */
    const double *x; /* in each stage; NULL for an intercept, or a parameter that does not vary */
    double centre, value;
};

struct equation {
    const struct law *law;
    const struct covariates *covariates; /* may be NULL, and then there is one condition */
    const double *offset;                /* of each coordinate */
    size_t terms, free_terms;            /* the fixed ones come last */
    struct equation_term term[MAX_COEFFICIENTS];
};

/* Where every coefficient has its value. The last two may be NULL. */
void equation_of_values(struct equation *equation, const struct law *law, const struct values *values,
                        const struct regression *regression, const struct covariates *covariates);

/* Under a law of causes, that of one cause alone, with its terms in the same order. False if the cause is
 * absent. */
bool equation_of_cause(const struct equation *whole, size_t cause, struct equation *own);

/* What a term's coefficient multiplies in a stage. */
static inline double equation_x(const struct equation_term *term, size_t stage)
{
    return term->x ? term->x[stage] - term->centre : 1;
}

static inline struct member equation_member(const struct equation *equation, size_t stage)
{
    struct member member = member_of(equation->law, equation->offset);
    for (const struct equation_term *term = equation->term; term < equation->term + equation->terms; term++)
        member.coordinate[term->parameter] += term->value * equation_x(term, stage);
    return member;
}

/* The log-likelihood of a stratum that has covariates or causes. Adds its derivatives, unless `sum` has no
 * gradient. */
double equation_loglik(const struct equation *equation, const struct stratum *stratum,
                       const struct derivatives *sum);

/* Under steps: the sign with which a parameter's coordinate counts in the logarithm of the stretch of time.
 * One that also multiplies the hazard counts as that. */
static inline int stretch_sign(const struct parameter *parameter)
{
    return !parameter->stretches || parameter->scales_hazard ? 0 : parameter->lengthens < 0 ? -1 : 1;
}

double member_log_stretch(const struct member *member);

#endif
