/* The test of the tails: a mean is taken over all but about 10^-12 of the mass, and must not depend on that
 * cut. */
#ifndef CENSOR_BAYES_MOMENT_STATUS_H
#define CENSOR_BAYES_MOMENT_STATUS_H

#include "bayes/loss.h"

#define TAIL_CUT 5e-13 /* the share of the mass that each end may leave out */

/* The shares of a figure by which the tails may leave it in doubt. */
#define ESTIMATE_TOLERANCE 1e-5
#define VARIANCE_TOLERANCE 2e-4
#define REMOTE_TOLERANCE 1e-3 /* that they may supply of an estimate, even if they converge */

/* Whether a mean depends on the remote tails. */
enum stability { MOMENT_STABLE, MOMENT_UNSTABLE, MOMENT_INFINITE };

struct moment_status {
    enum stability estimate, variance;
};

/* Flags a result whose estimate rests on such a tail. A standard deviation that does is struck out. */
void moments_judge(struct moment_status status, const struct loss *loss, struct result *result);

/* For figures that may exist, but that draws or a grid do not reach far enough to give. */
void moments_judge_reach(struct moment_status status, enum flag flag, const char *reason,
                         struct result *result);

#endif
