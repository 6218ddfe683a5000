/* The time of a future failure, given the parameters. The rise of the cumulative hazard up to it has a law
 * that they do not affect: that of an exponential order statistic or, under load, a hypoexponential one. */
#ifndef CENSOR_PREDICT_TIME_GIVEN_PARAMETERS_H
#define CENSOR_PREDICT_TIME_GIVEN_PARAMETERS_H

#include "bayes/quadrature/log_spline.h"
#include "law/member.h"
#include "num/random.h"
#include "predict/survivors.h"

/* Its times are given as coordinates on `range`. */
struct failure_time {
    const struct law *law;
    struct range range; /* from the time that the units have reached */
    double rank, units;
    double load;             /* a factor on every rate */
    double log_beta;         /* the constant of the density */
    struct log_spline rise;  /* the logarithm's density, where loads differ; else it has no pieces */
    double log_rise, spread; /* a typical logarithm of the rise, and how much that varies */
    bool by_odds;            /* log odds stand for that logarithm; see time_given_lives.h */
};

/* For the `rank`-th failure among units that have reached `from`, which may be -inf. */
struct failure_time failure_time_new(const struct law *law, double from, double rank, double units);

/* The same among survivors that share a load. False if their loads are too unequal to work with. */
bool failure_add_load(struct failure_time *failure, const struct survivors *survivors, struct arena *arena);

/* The logarithm of the rise up to a time, and the time of a rise. */
double failure_log_rise(const struct failure_time *failure, const struct member *member, double place);
double failure_place(const struct failure_time *failure, const struct member *member, double log_rise);

double failure_log_density_of_rise(const struct failure_time *failure, double log_rise);

/* Never NaN. */
double failure_log_density(const struct failure_time *failure, const struct member *member, double place);
double failure_draw_log_rise(const struct failure_time *failure, struct random *random);

/* The probability of needing a greater rise. */
double failure_beyond_rise(const struct failure_time *failure, double log_rise);

/* The one that leaves this probability beyond it, going up (direction 1) or down (-1). */
double failure_far_log_rise(const struct failure_time *failure, double tail, int direction);

#endif
