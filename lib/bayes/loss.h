/* Loss functions. Each but the absolute one makes its estimate from the mean of a transform, taken here
 * about a typical value so that it neither overflows nor cancels. */
#ifndef CENSOR_BAYES_LOSS_H
#define CENSOR_BAYES_LOSS_H

#include "base/error.h"
#include "base/span.h"
#include "fit/result.h"
#include "interval/confidence.h"

enum loss_kind { LOSS_SQUARED, LOSS_ABSOLUTE, LOSS_LINEX, LOSS_ENTROPY };

struct loss {
    enum loss_kind kind;
    double constant;
};

/* What to report of a distribution. */
struct report {
    struct loss loss;
    struct confidence confidence;
    bool shortest;
};

/* Faults are usage errors. */
bool loss_parse(struct span text, struct loss *loss, struct error *error);

static inline bool loss_is_exponential(const struct loss *loss)
{
    return loss->kind == LOSS_LINEX || loss->kind == LOSS_ENTROPY;
}

/* What a loss is a function of: the value, or for entropy its logarithm, which may outlast a double. */
double loss_argument(const struct loss *loss, const struct range *range, double coordinate);

/* The transform of an argument's distance from the typical one, times exp(log_weight). It is 0 at no
 * distance, and everywhere for the absolute loss. */
double loss_term(const struct loss *loss, double distance, double log_weight);

/* The logarithm of the transform's size. */
double loss_log_size(const struct loss *loss, double distance);

/* The transform at a typical coordinate, with its derivatives in that. */
struct taylor loss_taylor(const struct loss *loss, const struct range *range, double coordinate);

#define LARGEST_TERM 200.0 /* the logarithm of one that needs no unit */

/* From a typical argument and the transform's mean over exp(log_unit). Only exponential losses have one. */
double loss_estimate(const struct loss *loss, double typical, double mean, double log_unit);

#endif
