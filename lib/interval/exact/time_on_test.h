/* Exact intervals for the exponential families, from the total time on test (Epstein and Sobel 1954). */
#ifndef CENSOR_INTERVAL_EXACT_TIME_ON_TEST_H
#define CENSOR_INTERVAL_EXACT_TIME_ON_TEST_H

#include "fit/analysis.h"

struct time_on_test {
    double failures, total; /* the total counts from the first failure where the location is estimated */
    double first, rate_at_start;
};

/* One for each group. A sample whose pivots are not exact is a usage error. */
bool times_on_test(const struct analysis *analysis, const struct time_on_test **times, struct arena *arena,
                   struct error *error);

/* Fills in the ends of a result that has its estimate. A quantity with no pivot is a usage error. */
bool exact_interval(const struct analysis *analysis, const struct time_on_test *times,
                    const struct target *target, const struct confidence *confidence, struct result *result,
                    struct error *error);

#endif
