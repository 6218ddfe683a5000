/* The line that a stratum's cumulative hazard follows, roughly. */
#ifndef CENSOR_MODEL_HAZARD_LINE_FIT_H
#define CENSOR_MODEL_HAZARD_LINE_FIT_H

#include "law/law.h"
#include "model/stratum.h"

#define HAZARD_LINE_ROUGH 0.01

/* The slope is found to about this relative tolerance. */
struct hazard_line hazard_line_of(const struct stratum *stratum, double tolerance, struct arena *arena);

#endif
