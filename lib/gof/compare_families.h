/* How well a family fits a sample: information criteria, the distance and its p-value. */
#ifndef CENSOR_GOF_COMPARE_FAMILIES_H
#define CENSOR_GOF_COMPARE_FAMILIES_H

#include "base/parallel.h"
#include "fit/fit.h"
#include "nonparametric/empirical.h"

/* NaN stands for a missing figure. */
struct verdict {
    const struct law *law;
    size_t group; /* or ALL_GROUPS, where they share a parameter */
    double k, loglik, aic, aicc, bic, ks, p;
    double below_zero; /* the probability that the fit gives to negative times, if the sample has none */
    enum flag flag;
    const char *reason;       /* for the flag; may be NULL */
    const char *gap;          /* why a fit has no distance or no p-value; may be NULL */
    size_t resamples, failed; /* those drawn, and those with no estimate */
};

/* One sample, and what every family's trial on it shares. */
struct trial {
    const struct sample *sample;
    const struct empirical *empirical; /* of each group */
    size_t resamples;                  /* 0 for no p-value */
    bool is_frugal;                    /* so a large sample gets none */
    uint64_t key;
    const struct threads *threads;
};

struct verdicts {
    struct verdict *of;
    size_t count;
};

/* Tries each family. The verdicts are by group, then best AIC first, with those that have no fit last. */
bool verdicts_reach(const struct trial *trial, const struct specification *family, size_t count,
                    struct verdicts *verdicts, struct arena *arena, struct error *error);

#endif
