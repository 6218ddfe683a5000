/* Starting values: a member whose cumulative hazard matches a sample's hazard line. */
#ifndef CENSOR_LAW_START_H
#define CENSOR_LAW_START_H

#include "law/member.h"

struct start {
    struct member member;
    const struct hazard_line *line;
    bool held[MAX_PARAMETERS];
    double unit[MAX_PARAMETERS]; /* a change in each coordinate that is neither tiny nor huge */
};

/* The start that has the parameter which leads to a law's limits at a middling value. */
enum { START_BETWEEN_LIMITS = 2 };

/* Fills in the units, and the coordinates that are not held. Start 0 is the best guess, and later ones lie
 * ever further afield. */
void start_find(struct start *start, size_t number);

/* How many starts lie no more than one push from the first, which is included. */
size_t starts_nearby(const struct law *law);

/* How many a likelihood with several peaks needs. */
size_t starts_for_peaks(const struct law *law);

#endif
