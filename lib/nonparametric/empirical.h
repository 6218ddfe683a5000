/* The survival function as the data give it, with no family assumed. */
#ifndef CENSOR_NONPARAMETRIC_EMPIRICAL_H
#define CENSOR_NONPARAMETRIC_EMPIRICAL_H

#include "sample/sample.h"

/* A fall of the estimate: at one time, or somewhere in (from, to], where the estimate is undefined. */
struct fall {
    double from, to;
    double cumhaz;   /* -ln S once it is over */
    double variance; /* of that, by Greenwood's formula; NaN in Turnbull's estimate */
};

enum empirical_method { KAPLAN_MEIER, TURNBULL, LYNDEN_BELL };

struct empirical {
    enum empirical_method method;
    struct fall *fall;
    size_t falls;
    double units, failures;
    double left_out;   /* of those units, to get past an early end */
    double origin;     /* the estimate is of units that reach this age; -inf unless all entered late */
    double horizon;    /* and that fail by this one; inf unless all have horizons */
    bool is_reversed;  /* it was found from the last age back, for the sake of horizons */
    double end;        /* the last time that a unit is known to have reached */
    const char *fault; /* why there is no estimate, or NULL */
};

/* One estimate for each group. */
struct empirical *empirical_of_sample(const struct sample *sample, struct arena *arena);

/* An estimate ends early if the few units that entered first all fail before the next comes: it is then
 * 0 for ever. These start again with the later units. Under horizons both do the like, from the other end. */
struct empirical *empirical_past_early_ends(const struct sample *sample, struct arena *arena);

static inline double empirical_cumhaz_before(const struct empirical *empirical, size_t fall)
{
    return fall > 0 ? empirical->fall[fall - 1].cumhaz : 0;
}

/* How many falls are over by this time. */
size_t empirical_falls_by(const struct empirical *empirical, double time);

/* Makes an estimate that has a horizon one of all units, given the cumulative hazard there. */
void empirical_pass_horizon(struct empirical *empirical, double cumhaz);

/* A warning about an early end, or NULL. */
const char *empirical_doubt(const struct empirical *empirical, struct arena *arena);

/* The parts of empirical_of_sample(), each of which adds the falls. With `loads`, each unit at risk counts as
 * its system's present load, so that the estimate is of a unit under a load of 1. */
void kaplan_meier(struct rows rows, const struct frame *loads, struct empirical *empirical,
                  struct arena *arena);

/* In reversed_time.c. With time reversed a horizon is an entry age. The first turns rows that have no entry
 * ages of their own, and the second turns their estimate back. */
void rows_reverse(struct rows rows);
void empirical_reverse(struct empirical *empirical);

/* With `missed`, a left or interval row stands for failures known to have come before
 * the one seen at its upper end, and not with it. */
void turnbull(struct rows rows, bool missed, struct empirical *empirical, struct arena *arena);

#endif
