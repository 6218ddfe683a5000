/* The sample's rows that share a row of the design, sorted into the terms of their log-likelihood. */
#ifndef CENSOR_MODEL_STRATUM_H
#define CENSOR_MODEL_STRATUM_H

#include "expr/program.h"
#include "law/law.h"
#include "sample/sample.h"

/* Failures somewhere between two times. With no rates it is an interval row of `weight` units. With them
 * it is a load-sharing system's spacing over missed ranks, less the least of their rates. */
struct gap {
    double from, to; /* `from` is -inf for the start of life */
    double weight;
    const double *rate;
    size_t rates;
    uint32_t condition;
    uint32_t causes; /* that the failures may be from */
};

/* What a stratum's rows say of the causes. */
struct cause_terms {
    struct stratum *own; /* of each: its known, timed failures, with the other timed units as survivors */
    struct gap *joint;   /* the terms that no one cause has. A masked failure's has no width. */
    size_t joints;
};

struct stratum {
    struct points fail, right, left; /* weights on ln f, ln S and ln F */
    struct points entry;             /* negative weights on ln S */
    struct gap *gap;
    size_t gaps;
    struct points horizon; /* under right truncation, negative weights on ln F, */
    struct gap *window;    /* or where there is an entry age too, on the chance of failing between the two */
    size_t windows;
    const struct cause_terms *causes; /* NULL unless the model has them */
    double constant;

    double units, failures;  /* failures seen or not */
    double latest_survival;  /* the last time that some unit is known to have reached, */
    double earliest_failure; /* and the first by which some unit is known to have failed */
    bool whole_line;
    bool needs_digits;      /* whether truncation may cancel only a few */
    const uint32_t *spared; /* in the limit of a separation, for each stage, a bit for each parameter that
                                   lets no unit fail in it; else NULL */
};

/* Where a failure at time 0 is put, so that its logarithm is finite. */
#define NEAR_ZERO 1e-300

/* One for each group. Loads must suit the rows, as history_read() checks, and units that share one have one
 * condition. */
struct stratum *strata_of_sample(const struct sample *sample, bool whole_line, struct arena *arena);

/* In causes/strata.c. Gives each group's stratum its terms under a law of causes. */
void strata_add_causes(struct stratum *stratum, const struct sample *sample, const struct law *law,
                       struct arena *arena);

/* One cause's rows as if it acted alone, for a start. A failure that may be from several is shared out by
 * these weights. */
struct stratum stratum_of_cause_roughly(const struct stratum *whole, size_t cause, const double *weight,
                                        size_t causes, struct arena *arena);

static inline bool stratum_has_horizon(const struct stratum *stratum)
{
    return stratum->horizon.count + stratum->windows > 0;
}

static inline bool gap_may_be_from(const struct gap *gap, size_t cause)
{
    return causes_include(gap->causes, cause);
}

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

static inline uint32_t points_condition(const struct points *points, size_t i)
{
    return points->condition ? points->condition[i] : 0;
}

static inline void points_add_in(struct points *points, double t, double weight, uint32_t condition)
{
    if (points->condition)
        points->condition[points->count] = condition;
    points_add(points, t, weight);
}

/* Pads the points, and works out their places on the axis and their totals. */
void points_finish(struct points *points, bool whole_line);

#endif
