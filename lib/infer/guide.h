/* The rough reading of a sample from which every fit starts. */
#ifndef CENSOR_INFER_GUIDE_H
#define CENSOR_INFER_GUIDE_H

#include "family/family.h"
#include "model/terms.h"

#define GUIDE_ROUGH 0.01

/* The slope is found to about this relative tolerance. */
struct guide guide_of(const struct terms *terms, double tolerance, struct arena *arena);

#endif
