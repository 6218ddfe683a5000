/* What the method quad lends to the others. */
#ifndef CENSOR_BAYES_QUADRATURE_QUAD_H
#define CENSOR_BAYES_QUADRATURE_QUAD_H

#include "bayes/tails/tail_check.h"

/* For a target: the rough verdict, or its marginal's where that leaves doubt. */
struct tails quad_tails(const struct observable *observable, struct tail_work *const *work,
                        bool with_variance);

#endif
