/* The range of times that a user gave for a formula. */
#ifndef CENSOR_LAW_SUPPORT_H
#define CENSOR_LAW_SUPPORT_H

#include "law/member.h"

/* Where a law's failures lie whatever its parameters, as far as users have said. */
struct bounds {
    double time[ENDS];
    bool is_gradual[ENDS]; /* so a failure cannot be at the end itself */
    double last_survival;  /* the end of the survivors' times, which a cured part takes to infinity */
};

struct bounds law_bounds(const struct law *law);

/* Whether its support, or a part's, has a constant end that a stretch of time would move. */
bool law_has_set_end(const struct law *law);

/* As a place on the axis, which may be infinite. */
double member_end(const struct member *member, enum end end);

/* Whether its support ends, so that nothing outlives some time. */
bool law_has_last_time(const struct law *law);

/* Moves coordinates of ordinary size so that the ends are in order. */
void law_order_ends(const struct law *law, double *coordinate);

#endif
