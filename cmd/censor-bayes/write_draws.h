/* censor-bayes --draws. */
#ifndef CENSOR_BAYES_WRITE_DRAWS_H
#define CENSOR_BAYES_WRITE_DRAWS_H

#include "bayes/method.h"
#include "cli/fitting_tool.h"

bool bayes_write_draws(const struct fitting *fitting, const struct inference *inference,
                       const struct bayes_method *method);

#endif
