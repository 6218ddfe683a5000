/* What a method says about one quantity. */
#ifndef CENSOR_FIT_RESULT_H
#define CENSOR_FIT_RESULT_H

#include "num/range.h"

enum flag {
    FLAG_OK,
    FLAG_BOUNDARY,
    FLAG_NO_MLE,
    FLAG_NO_CONVERGENCE,
    FLAG_IMPROPER,
    FLAG_LOW_ESS,
    FLAG_UNSTABLE,
    FLAGS
};

extern const char *const flag_name[FLAGS];

static inline bool flag_has_estimate(enum flag flag)
{
    return flag != FLAG_NO_MLE && flag != FLAG_NO_CONVERGENCE && flag != FLAG_IMPROPER;
}

/* NaN stands for a missing figure. */
struct result {
    double estimate, se, lower, upper, ess, rhat;
    enum flag flag;
    const char *reason; /* for the flag, or for a missing figure; may be NULL */
};

static inline struct result result_empty(enum flag flag, const char *reason)
{
    return (struct result){NAN, NAN, NAN, NAN, NAN, NAN, flag, reason};
}

/* An earlier doubt stands. */
static inline void result_doubt(struct result *result, enum flag flag, const char *reason)
{
    if (result->flag == FLAG_OK || result->flag == FLAG_BOUNDARY) {
        result->flag = flag;
        result->reason = reason;
    }
}

#endif
