/* Parameters that bend a family to one group's guide. */
#ifndef CENSOR_LAW_START_MATCH_H
#define CENSOR_LAW_START_MATCH_H

#include "law/law.h"

struct draft {
    const struct law *law;
    const struct guide *guide;
    double coordinate[MAX_PARAMETERS], unit[MAX_PARAMETERS];
    bool held[MAX_PARAMETERS];
};

/* Fills in the coordinates that are not held. For a formula, each number gives its own guess. */
void draft_begin(struct draft *draft, size_t number);

/* Moves those coordinates until the match is fair. Returns the mismatch that is left. */
double draft_match(struct draft *draft);

/* An ordinary coordinate for a built-in family's parameter. */
double draft_seed(const struct draft *draft, size_t parameter);

#endif
