/* A set of units read as a life test: which ranks were seen to fail, and who was on test at the time. */
#ifndef CENSOR_SAMPLE_RANK_HISTORY_H
#define CENSOR_SAMPLE_RANK_HISTORY_H

#include "sample/sample.h"

/* The way from one time at which a failure was seen to the next. */
struct spacing {
    double from, to; /* `from` is -inf for the first */
    double rank;     /* failures before it */
    double on_test;  /* units as it begins */
    double missed;   /* failures within it */
    double seen;     /* failures at its end */
};

struct history {
    struct spacing *spacing;
    size_t spacings;
    double units, failures;
    double survivors, stop; /* the units on test at the end, and when that was */
    bool withdrawals;       /* some units left before the end */
    const struct number_list *load;
};

/* NULL, or why the rows are not those of such a test. */
const char *history_read(struct rows rows, const struct number_list *load, struct history *history,
                         struct arena *arena);

/* The histories of a sample's systems, or of its groups if it has no systems. */
struct histories {
    struct history *of;
    size_t *group;
    size_t count;
};

const char *histories_read(const struct sample *sample, struct histories *histories, struct arena *arena);

/* The load while waiting for the failure after `failures`. */
static inline double load_after(const struct number_list *load, double failures)
{
    return load ? load->item[(size_t)failures] : 1;
}

/* The rate, on the scale of cumulative hazard, at which a spacing's i-th failure comes, from 0. */
static inline double spacing_rate(const struct history *history, const struct spacing *spacing, double i)
{
    return (spacing->on_test - i) * load_after(history->load, spacing->rank + i);
}

/* Whether the test ended at a failure that was seen. */
static inline bool history_ends_at_failure(const struct history *history)
{
    return history->spacings > 0 && history->spacing[history->spacings - 1].to == history->stop;
}

#endif
