/* As time_given_parameters.h, where the survivors have different conditions or go through steps.
 *
 * A failure's time is set by its chance: a number whose law the parameters do not affect. For one cohort, or
 * the first failure, that is the logarithm of the mean rise. Otherwise it is the log odds of having come. */
#ifndef CENSOR_PREDICT_TIME_GIVEN_LIVES_H
#define CENSOR_PREDICT_TIME_GIVEN_LIVES_H

#include "predict/lives.h"
#include "predict/time_given_parameters.h"

/* Makes the failure's rise stand for that chance, among so many cohorts. */
void failure_among_cohorts(struct failure_time *failure, size_t cohorts);

struct time_law {
    double chance, slope; /* which is along the place */
    double log_density;   /* never NaN */
};

struct time_law lives_time_law(const struct failure_time *failure, const struct lives *lives, double place,
                               struct arena *arena);

/* The place that has a chance, sought from a guess. */
double lives_place(const struct failure_time *failure, const struct lives *lives, double chance, double guess,
                   struct arena *arena);

#endif
