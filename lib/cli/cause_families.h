/* The families that -d gives to causes by name, as in -d wear=weibull. */
#ifndef CENSOR_CLI_CAUSE_FAMILIES_H
#define CENSOR_CLI_CAUSE_FAMILIES_H

#include "cli/family_options.h"
#include "sample/sample.h"

struct cause_families {
    size_t count;
    struct span cause[MAX_CAUSES]; /* as typed */
    struct law *law[MAX_CAUSES];
};

/* They start zeroed, and are to be freed even after a fault. */
bool cause_families_read(struct cause_families *families, const struct family_options *options,
                         struct run *run);
void cause_families_free(struct cause_families *families);

/* Replaces the law of each of a frame's causes that has its own. A usage error if a cause is unknown, or is
 * left with none. */
bool cause_families_assign(const struct cause_families *families, const struct frame *frame,
                           const struct law **law, struct error *error);

#endif
