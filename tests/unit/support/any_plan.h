/* A plan of any kind in the table, made up from the names of its keys. */
#ifndef CENSOR_UNIT_SUPPORT_ANY_PLAN_H
#define CENSOR_UNIT_SUPPORT_ANY_PLAN_H

#include "law/member.h"
#include "plan/plan.h"

/* Sees about this share of the units fail. May lower the number of units, at least 2, to suit the plan. */
struct plan *plan_at_random(const struct plan_kind *kind, const struct member *member, double share,
                            double *units, struct random *random);

#endif
