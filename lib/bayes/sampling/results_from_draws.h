/* What the sampling methods share: from draws of the parameters to results. */
#ifndef CENSOR_BAYES_SAMPLING_RESULTS_FROM_DRAWS_H
#define CENSOR_BAYES_SAMPLING_RESULTS_FROM_DRAWS_H

#include "bayes/method.h"
#include "bayes/tails/tail_check.h"

#define MAX_DRAWS 1e8 /* of all the parameters together */

/* A usage error if the draws of so many parameters are too many to hold. */
bool sampling_fits(const struct sampling *sampling, size_t parameters, struct error *error);
bool sampled_suits(const struct inquiry *inquiry, struct error *error);

/* The observable at draw i. `draws` has those of each of its parts. */
double sampled_coordinate(const struct observable *observable, const struct draws *const *draws, size_t i);

/* Flags a result from chains by its effective size and R-hat. */
void sampled_judge_mixing(struct result *result);

/* From the observable's coordinate at each draw, which it overwrites. */
struct result sampled_result(const struct observable *observable, const struct draws *const *draws,
                             const struct tails *tails, double *coordinate);

/* The same, working the coordinates out. `draws` and `work` have two, which may be the same. */
struct result sampled_observe(const struct observable *observable, const struct draws *const *draws,
                              struct tail_work *const *work);

/* Serves as a sampling method's `estimate`. */
void sampled_estimate(const struct bayes_method *method, const struct inquiry *inquiry,
                      struct targets targets, struct result *result);

#endif
