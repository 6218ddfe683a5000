/* The test of footing.h for a method that traces no marginal. Rough quantiles settle most cases by a wide
 * margin, and the rest go to the marginal that quad traces, so the verdict owes nothing to method or seed. */
#ifndef CENSOR_BAYES_TAILS_TAIL_CHECK_H
#define CENSOR_BAYES_TAILS_TAIL_CHECK_H

#include "bayes/quadrature/posterior_integral.h"
#include "bayes/tails/rough_quantiles.h"

/* What the observables of one part share, each made when it is first needed. Starts as zeros. */
struct tail_work {
    struct ridge_points points;
    struct integral integral;
};

struct tails {
    struct footings footings;
    bool is_estimate_sure, is_variance_sure; /* by such a margin that a marginal would say the same */
    struct rough_quantiles rough;
    struct ridge_points points[2]; /* of each part */
};

/* From the rough quantiles alone. `work` has that of each part, and grows in the arena. */
struct tails tails_rough(const struct observable *observable, struct tail_work *const *work);

/* The footings against the tails that so many draws do not reach. */
struct footings tails_beyond_draws(const struct tails *tails, const struct observable *observable,
                                   double draws);

#endif
