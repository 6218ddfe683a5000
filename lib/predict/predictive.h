/* The predictive law that answers one question, under a posterior or at an estimate. */
#ifndef CENSOR_PREDICT_PREDICTIVE_H
#define CENSOR_PREDICT_PREDICTIVE_H

#include "bayes/quadrature/posterior_integral.h"
#include "predict/predictand.h"

struct forecast {
    const struct inference *inference;
    const struct question *question;
    struct member typical;   /* the estimate, or the posterior's mode */
    struct bayes_part *part; /* NULL at an estimate. Its draws are used if it has any. */
    size_t row;              /* of that part */
};

struct result predict_time(const struct forecast *forecast);
struct result predict_count(const struct forecast *forecast);

static inline struct member forecast_at(const struct forecast *forecast, const double *point)
{
    return posterior_at(&forecast->part->posterior, point, forecast->row);
}

/* They stand for the posterior or, if there is one, for the estimate. */
struct weighted_members {
    size_t count;
    const struct member *member;
    const double *weight;
    double error; /* of the rule that chose them */
};

/* At an estimate the grid is not read. One with no weights has equal ones. */
struct weighted_members forecast_members(const struct forecast *forecast, const struct weighted_grid *points);

/* How much a function of the member varies over the posterior, judged near the mode. */
struct variation {
    double spread;
    size_t steepest; /* the coefficient that it varies most with */
};

struct variation posterior_variation(const struct forecast *forecast,
                                     double (*function)(const void *context, const struct member *member),
                                     const void *context);

#endif
