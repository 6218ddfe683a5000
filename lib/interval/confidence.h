/* The level of an interval, and which of its ends are asked for. */
#ifndef CENSOR_INTERVAL_CONFIDENCE_H
#define CENSOR_INTERVAL_CONFIDENCE_H

#include "fit/result.h"

/* SIDE_LOWER asks for a lower bound alone. */
enum side { SIDE_TWO, SIDE_LOWER, SIDE_UPPER };

struct confidence {
    double level;
    enum side side;
    double tail; /* the probability beyond each end that is asked for */
    double z;    /* the normal quantile that leaves that tail */
};

struct confidence confidence_at(double level, enum side side);

static inline bool confidence_asks(const struct confidence *confidence, enum side limit)
{
    return confidence->side == SIDE_TWO || confidence->side == limit;
}

/* Moves the end that a one-sided interval leaves open to the edge of the range. */
void confidence_open_end(const struct confidence *confidence, const struct range *range,
                         struct result *result);

/* Of two intervals that run to the same infinite end, the shorter is the one within the other. */
static inline bool is_shorter_than(double lower, double upper, const struct result *result)
{
    return isinf(upper - lower) ? lower >= result->lower && upper <= result->upper
                                : upper - lower < result->upper - result->lower;
}

#endif
