/* The rough reading of a sample from which every fit starts. */
#ifndef CENSOR_INFER_GUIDE_H
#define CENSOR_INFER_GUIDE_H

#include "family/family.h"
#include "model/terms.h"

struct guide guide_of(const struct terms *terms, struct arena *arena);

#endif
