/* EM's E step: a group's expected complete-data log-likelihood, as a stratum in which each unseen lifetime
 * is spread over the nodes of a quadrature. */
#ifndef CENSOR_FIT_ESTIMATORS_EM_EXPECTATION_H
#define CENSOR_FIT_ESTIMATORS_EM_EXPECTATION_H

#include "law/member.h"
#include "model/stratum.h"
#include "sample/rank_history.h"

/* What is known of one group. */
struct observations {
    struct rows plain; /* rows outside loaded systems, in order of time */
    struct history *loaded;
    size_t systems;
};

struct observations *observations_of(const struct sample *sample, struct arena *arena);

/* The stratum that was `seen` lends its entry terms and its totals. */
void expected_stratum(const struct observations *observed, const struct stratum *seen,
                      const struct member *member, struct stratum *expected, struct arena *arena);

#endif
