/* The methods of interval estimation on a sample. */
#ifndef CENSOR_INTERVAL_METHOD_H
#define CENSOR_INTERVAL_METHOD_H

#include "interval/bootstrap/boot_lr.h"
#include "interval/exact/time_on_test.h"

enum interval_need { NEEDS_FIT, NEEDS_RESAMPLES, NEEDS_CONSTRAINED_RESAMPLES, NEEDS_TIME_ON_TEST };

/* What the methods of one run share. */
struct interval_work {
    struct bootstrap bootstrap;     /* which holds the analysis, the fits and the targets too */
    const struct boot_lr *inverted; /* for each target */
    const struct time_on_test *times;
    struct confidence confidence;
    struct arena *arena;
};

struct interval_method {
    const char *name;
    enum interval_need need;
    enum pivot pivot; /* of a method that resamples at the estimate */
    /* For a method that needs only an estimate and its error, and so serves results too; else NULL. */
    void (*from_error)(const struct confidence *confidence, const struct range *range, struct result *result);
    bool (*from_sample)(const struct interval_method *method, const struct interval_work *work, size_t target,
                        struct result *result, struct error *error);
};

/* Ends with NULL. */
extern const struct interval_method *const interval_methods[];

/* NULL after the last. */
const char *interval_method_name(size_t i);

/* Does the shared work that the methods need. */
bool interval_prepare(struct interval_work *work, const struct interval_method *const *method, size_t methods,
                      const struct threads *threads, struct error *error);
bool interval_result(const struct interval_method *method, const struct interval_work *work, size_t target,
                     struct result *result, struct error *error);

#endif
