/* Intervals by inverting a bootstrap test (Carpenter 1999): a value is within the interval unless its signed
 * root is extreme among those of resamples from the best model that has that value. */
#ifndef CENSOR_INTERVAL_BOOTSTRAP_BOOT_LR_H
#define CENSOR_INTERVAL_BOOTSTRAP_BOOT_LR_H

#include "interval/bootstrap/bootstrap.h"
#include "interval/profile/limits.h"

/* One target's limits. */
struct boot_lr {
    struct profile_end lower, upper;
    size_t used, drawn; /* resamples, in the set that had the fewest of use */
};

/* For each of the bootstrap's targets. NULL after a usage error. */
const struct boot_lr *boot_lr_run(const struct bootstrap *bootstrap, const struct confidence *confidence,
                                  const struct threads *threads, struct arena *arena, struct error *error);

/* Fills in the ends of a result that has its estimate. */
void boot_lr_report(const struct boot_lr *found, const struct target *target,
                    const struct confidence *confidence, struct result *result);

#endif
