/* Chains for a posterior that needs a mixture of Student's laws. */
#ifndef CENSOR_BAYES_SAMPLING_MIXTURE_CHAIN_H
#define CENSOR_BAYES_SAMPLING_MIXTURE_CHAIN_H

#include "bayes/shared_work.h"

draw_function mixture_chains;

#endif
