/* The link on which log-wald and boot-t work: log, logit or none. */
#ifndef CENSOR_INTERVAL_WALD_H
#define CENSOR_INTERVAL_WALD_H

#include "fit/estimate.h"

struct range log_wald_range(const struct range *range);

/* Only a survival's estimate changes, to the logit. */
struct estimate on_log_wald_link(const struct range *range, struct estimate found);

#endif
