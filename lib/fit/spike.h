/* A mixture's likelihood grows without bound as one part closes in on one failure, whatever the data. Such a
 * point is no estimate, and no part of an interval. */
#ifndef CENSOR_FIT_SPIKE_H
#define CENSOR_FIT_SPIKE_H

#include "model/model.h"

/* Whether a search ended on its way to one. */
bool is_spike(const struct model *model, const struct optimum *end);

#endif
