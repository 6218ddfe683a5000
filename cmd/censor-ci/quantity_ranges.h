/* The quantities met in results or draws, which name no family: whether each is wanted, and its range. */
#ifndef CENSOR_CI_QUANTITY_RANGES_H
#define CENSOR_CI_QUANTITY_RANGES_H

#include "cli/cause_families.h"
#include "cli/fitting_tool.h"

struct known_range {
    bool wanted, is_known;
    struct range range;
};

struct ranges {
    struct law *law; /* with -d */
    struct cause_families families;
    struct name_set causes_met; /* kept only if some have families */
    const char *wanted;
    struct name_set names;
    struct known_range *of; /* for each name: under each cause that has a family, any other, and the unit */
    size_t capacity, last;
};

bool ranges_open(struct ranges *ranges, const struct fit_options *options, struct run *run);

/* Valid until the next call. NULL, after a usage error, if the range is `needed` and is not known. The cause
 * may be empty. */
const struct known_range *ranges_find(struct ranges *ranges, struct span name, struct span cause, bool needed,
                                      struct error *error);

/* A usage error if -Q named a quantity, or -d a cause, that never came. */
bool ranges_all_met(const struct ranges *ranges, struct error *error);
void ranges_free(struct ranges *ranges);

#endif
