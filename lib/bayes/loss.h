/* Loss functions. Each but the absolute one makes its estimate from the mean of a transform, taken here
 * about a typical value so that it neither overflows nor cancels. */
#ifndef CENSOR_BAYES_LOSS_H
#define CENSOR_BAYES_LOSS_H

#include "base/error.h"
#include "base/span.h"
#include "infer/result.h"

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

/* 0 at the typical value, and 0 everywhere for the absolute loss. */
double loss_transform(const struct loss *loss, double typical, double value);

/* The same at the typical value, with its derivatives. */
struct taylor loss_taylor(const struct loss *loss, double typical);
double loss_estimate(const struct loss *loss, double typical, double mean_transform);

/* How firmly a mean stands against the remote tails. */
enum footing { FOOTING_FIRM, FOOTING_LOOSE, FOOTING_INFINITE };

/* Flags a result whose estimate rests on such a tail. A standard deviation that does is struck out. */
void loss_judge(const struct loss *loss, enum footing estimate, enum footing spread, struct result *result);

#endif
