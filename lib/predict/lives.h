/* What lies ahead of survivors that each have their own condition, given the parameters. */
#ifndef CENSOR_PREDICT_LIVES_H
#define CENSOR_PREDICT_LIVES_H

#include "model/life.h"
#include "predict/survivors.h"

struct lives {
    struct age_cohorts cohorts;
    struct life *life;
    double *cumhaz_now, *log_hazard_now;
    double *rise, *log_hazard; /* as lives_advance() leaves them */
};

/* Only those that are timed have hazards. */
enum foresight { COUNTED, TIMED };

struct lives lives_new(const struct equation *equation, struct age_cohorts cohorts, enum foresight foresight,
                       struct arena *arena);

/* Sets the rise of each cohort's cumulative hazard over a wait, and its hazard at the end. */
void lives_advance(const struct lives *lives, double log_wait);

#endif
