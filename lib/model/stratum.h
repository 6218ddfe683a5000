/* The sample's rows that share a row of the design, sorted into the terms of their log-likelihood. */
#ifndef CENSOR_MODEL_STRATUM_H
#define CENSOR_MODEL_STRATUM_H

#include "expr/program.h"
#include "sample/sample.h"

/* Failures somewhere between two times. With no rates it is an interval row of `weight` units. With them
 * it is a load-sharing system's spacing over missed ranks, less the least of their rates. */
struct gap {
    double from, to; /* `from` is -inf for the start of life */
    double weight;
    const double *rate;
    size_t rates;
    uint32_t condition;
};

struct stratum {
    struct points fail, right, left; /* weights on ln f, ln S and ln F */
    struct points entry;             /* negative weights on ln S */
    struct gap *gap;
    size_t gaps;
    double constant;

    double units, failures;  /* failures seen or not */
    double latest_survival;  /* the last time that some unit is known to have reached, */
    double earliest_failure; /* and the first by which some unit is known to have failed */
    bool whole_line;
    const uint32_t *spared; /* in the limit of a separation, for each stage, a bit for each parameter that
                               lets no unit fail in it; else NULL */
};

/* Where a failure at time 0 is put, so that its logarithm is finite. */
#define NEAR_ZERO 1e-300

/* One for each group. Loads must suit the rows, as history_read() checks, and units that share one have one
 * condition. */
struct stratum *strata_of_sample(const struct sample *sample, bool whole_line, struct arena *arena);

/* Its weight among strata, and about the size of its log-likelihood. */
static inline double stratum_mass(const struct stratum *stratum)
{
    return stratum->failures > 1 ? stratum->failures : 1;
}

struct points points_new(size_t room, struct arena *arena);

static inline void points_add(struct points *points, double t, double weight)
{
    points->t[points->count] = t;
    points->weight[points->count++] = weight;
}

/* The same two, for points that keep their conditions. */
struct points points_with_conditions(size_t room, struct arena *arena);

static inline void points_add_in(struct points *points, double t, double weight, uint32_t condition)
{
    if (points->condition)
        points->condition[points->count] = condition;
    points_add(points, t, weight);
}

/* Pads the points, and works out their places on the axis and their totals. */
void points_finish(struct points *points, bool whole_line);

#endif
