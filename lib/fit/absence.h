/* What a target loses where a fit leaves a cause out, or has no estimate for it. */
#ifndef CENSOR_FIT_ABSENCE_H
#define CENSOR_FIT_ABSENCE_H

#include "fit/estimate.h"

enum absence { NONE_ABSENT, OTHER_CAUSE_ABSENT, OWN_CAUSE_ABSENT, CAUSE_UNSETTLED };

/* Of the causes that a target rests on. */
enum absence target_absence(const struct target *target, const struct fit *fit);

#endif
