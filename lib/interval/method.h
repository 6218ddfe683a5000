/* The methods of interval estimation. Each is a descriptor in its own file, and a row in method.c. */
#ifndef CENSOR_INTERVAL_METHOD_H
#define CENSOR_INTERVAL_METHOD_H

#include "base/parallel.h"
#include "fit/estimate.h"
#include "interval/confidence.h"

/* What the methods share in their work on one sample. */
struct interval_work {
    const struct analysis *analysis;
    const struct fit *fits; /* by maximum likelihood */
    struct targets targets;
    const struct interval_method *const *method;
    size_t methods;
    struct confidence confidence;
    bool missing_information;
    size_t resamples;
    uint64_t key;
    const struct threads *threads;
    struct arena *arena;

    /* Filled by interval_prepare(). */
    const void **prepared;             /* for each method */
    const struct bootstrap *bootstrap; /* NULL unless resamples were drawn at the estimate */
    size_t failed;                     /* of those, with no estimate */
};

struct interval_method {
    const char *name;
    /* Does what all targets share, and returns it; NULL after a usage error. May be NULL. */
    const void *(*prepare)(struct interval_work *work, struct error *error);
    bool is_prepared_last; /* when the others have had their chance to refuse */
    /* Fills in the ends of a result that has its estimate. False after a usage error. */
    bool (*from_fit)(const struct interval_work *work, const void *prepared, const struct target *target,
                     struct result *result, struct error *error);
    /* The same from an estimate and its error alone, which serves results too. One of the two may be NULL. */
    void (*from_error)(const struct confidence *confidence, const struct range *range, struct result *result);
    bool joins_causes; /* so it cannot take each cause alone, with the others as censoring */
};

/* Ends with NULL. */
extern const struct interval_method *const interval_methods[];

extern const struct interval_method interval_profile, interval_wald, interval_log_wald;

/* NULL after the last. */
const char *interval_method_name(size_t i);

bool interval_prepare(struct interval_work *work, struct error *error);

/* Of one of the work's methods and targets. */
bool interval_result(const struct interval_work *work, size_t method, size_t target, struct result *result,
                     struct error *error);

#endif
