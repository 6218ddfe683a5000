/* The distribution of a unit's lifetime under its condition, through any steps. It has values but no
 * derivatives. */
#ifndef CENSOR_MODEL_LIFE_H
#define CENSOR_MODEL_LIFE_H

#include "model/equation.h"

/* As good as never. */
#define LAST_TIME 1e300

/* Within a step, H(t) is the member's at t + head_start, plus extra_cumhaz. */
struct life_step {
    double from, cumhaz; /* the time at which it begins, and H there */
    double head_start, extra_cumhaz;
    struct member member;
};

struct life {
    size_t steps; /* 1 where the covariates are constant */
    struct life_step *step;

    /* Under steps each cause ages at its own pace. The life is then the least of theirs, and its own steps
     * say only when they begin. */
    size_t causes;
    const struct life *cause;
};

struct life life_of(const struct equation *equation, size_t condition, struct arena *arena);

double life_cumhaz(const struct life *life, double t);
double life_log_hazard(const struct life *life, double t);

/* As member_times(), for cumulative hazards that rise. */
void life_times(const struct life *life, double *values, size_t count);
double life_time(const struct life *life, double cumhaz);

#endif
