/* The predictive law that answers one question, under a posterior or at an estimate. */
#ifndef CENSOR_PREDICT_PREDICTIVE_H
#define CENSOR_PREDICT_PREDICTIVE_H

#include "bayes/quadrature/posterior_integral.h"
#include "predict/jumps.h"
#include "predict/lives.h"
#include "predict/predictand.h"

struct forecast {
    const struct inference *inference;
    const struct question *question;
    const struct model *model;
    size_t row;
    const double *typical;   /* the estimate, or the posterior's mode */
    struct bayes_part *part; /* NULL at an estimate. Its draws are used if it has any. */

    /* Set by forecast_set_cohorts(). */
    struct age_cohorts cohorts; /* none for new units */
    bool is_alike;              /* the units have one member of the family all their lives, */
    struct predictor predictor; /* which is this; or else it serves for what does not vary */
};

struct result predict_time(const struct forecast *forecast);
struct result predict_count(const struct forecast *forecast);

/* Whether a time's law costs too much to be found at every node of a quadrature. */
bool time_needs_chain(const struct forecast *forecast);

/* Leaves out the cohorts that never fail. True, with the result, if there is then nothing to work out. */
bool separation_settles(struct forecast *forecast, const struct fit *fit, struct result *result);

void forecast_set_cohorts(struct forecast *forecast, struct age_cohorts cohorts);
struct predictor forecast_predictor_in(const struct forecast *forecast, size_t stage);

struct member forecast_at(const struct forecast *forecast, const double *point);
struct lives forecast_lives(const struct forecast *forecast, struct age_cohorts cohorts, const double *point,
                            enum foresight foresight);

/* The same two under another posterior than the forecast's, or with NULL, at an estimate. */
struct member forecast_under(const struct forecast *forecast, const struct posterior *posterior,
                             const double *point);
struct lives forecast_lives_under(const struct forecast *forecast, const struct posterior *posterior,
                                  struct age_cohorts cohorts, const double *point, enum foresight foresight);

/* Whether some of the units may never fail. */
bool forecast_may_be_defective(const struct forecast *forecast);

/* The least time that any member allows. */
double forecast_earliest(const struct forecast *forecast);

/* The changes of stress after a time, as logarithms of the waits. */
struct jumps forecast_jumps(const struct forecast *forecast, double from);

/* They stand for the posterior or, if there is one, for the estimate. */
struct weighted_points {
    size_t count;
    const double *const *point;
    const double *weight;
    double error; /* of the rule that chose them */
};

/* At an estimate the grid is not read. One with no weights has equal ones. */
struct weighted_points forecast_points(const struct forecast *forecast, const struct weighted_grid *grid);

/* One of a few points that are scattered as the posterior is. */
const double *forecast_probe(const struct forecast *forecast, size_t probe, size_t probes);

/* How much a function of the point varies over the posterior, judged near the mode. */
struct variation {
    double spread;
    size_t steepest; /* the coefficient that it varies most with */
};

struct variation posterior_variation(const struct forecast *forecast,
                                     double (*function)(const void *context, const double *point),
                                     const void *context);

#endif
