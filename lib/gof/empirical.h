/* The survival function as the data give it, with no family assumed. */
#ifndef CENSOR_GOF_EMPIRICAL_H
#define CENSOR_GOF_EMPIRICAL_H

#include "model/sample.h"

/* A fall of the estimate: at one time, or somewhere in (from, to], where the estimate is undefined. */
struct fall {
    double from, to;
    double cumhaz;   /* -ln S once it is over */
    double variance; /* of that, by Greenwood's formula; NaN in Turnbull's estimate */
};

enum empirical_method { KAPLAN_MEIER, TURNBULL };

struct empirical {
    enum empirical_method method;
    struct fall *fall;
    size_t falls;
    double units, failures;
    double origin;     /* the estimate is of units that reach this age; -inf unless all entered late */
    double end;        /* the last time that a unit is known to have reached */
    const char *fault; /* why there is no estimate, or NULL */
};

/* One estimate for each group. */
struct empirical *empirical_of_sample(const struct sample *sample, struct arena *arena);

static inline double empirical_cumhaz_before(const struct empirical *empirical, size_t fall)
{
    return fall > 0 ? empirical->fall[fall - 1].cumhaz : 0;
}

/* A warning if the estimate reaches 0 although units are seen alive later, as happens when the few
 * that entered early all fail; else NULL. */
const char *empirical_doubt(const struct empirical *empirical, struct arena *arena);

#endif
