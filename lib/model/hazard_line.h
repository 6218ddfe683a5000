/* The rough reading of a sample from which every fit starts. */
#ifndef CENSOR_MODEL_HAZARD_LINE_H
#define CENSOR_MODEL_HAZARD_LINE_H

#include "law/family.h"
#include "model/terms.h"

#define GUIDE_ROUGH 0.01

/* The slope is found to about this relative tolerance. */
struct guide guide_of(const struct terms *terms, double tolerance, struct arena *arena);

#endif
