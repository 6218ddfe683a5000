/* How well a family fits a sample: information criteria, the distance and its p-value. */
#ifndef CENSOR_GOF_GOF_H
#define CENSOR_GOF_GOF_H

#include "base/parallel.h"
#include "fit/estimate.h"
#include "nonparametric/empirical.h"

/* NaN stands for a missing figure. */
struct goodness {
    const struct law *law;
    size_t group; /* or ALL_GROUPS, where they share a parameter */
    double k, loglik, aic, aicc, bic, ks, p;
    double below_zero; /* the probability that the fit gives to negative times, if the sample has none */
    enum flag flag;
    const char *reason;       /* for the flag; may be NULL */
    const char *gap;          /* why a fit has no distance or no p-value; may be NULL */
    size_t resamples, failed; /* those drawn, and those with no estimate */
};

/* One sample, and what all families' tests on it share. */
struct gof_sample {
    const struct sample *sample;
    const struct empirical *empirical; /* of each group; NULL if ks_needs_residuals() */
    size_t resamples;                  /* 0 for no p-value */
    bool is_frugal;                    /* so a large sample gets none */
    uint64_t key;
    const struct threads *threads;
};

struct ranking {
    struct goodness *of;
    size_t count;
};

/* Tries each family. The rows are by group, then best AIC first, with those that have no fit last. */
bool compare_families(const struct gof_sample *gof, const struct specification *family, size_t count,
                      struct ranking *ranking, struct arena *arena, struct error *error);

/* Whether the units that are in the sample differ in their laws, so that only residuals can be pooled. */
static inline bool ks_needs_residuals(const struct sample *sample, const struct specification *family)
{
    return family->regression || sample_has_horizon(sample);
}

/* What the distances are measured from: each group's estimate, or that of its residuals.
 * `own` is the first, where it is known already. */
const struct empirical *ks_empirical(const struct analysis *analysis, const struct fit *fits,
                                     const struct empirical *own, struct arena *arena);

/* The largest gap between a fitted F and its group's estimate, over the fit's groups and wherever that is
 * defined; NaN if either is missing. Under late entry both are of units that reach the estimate's origin.
 * Under causes it is at least split_distance(). */
double ks_distance(const struct analysis *analysis, const struct fit *fit, const struct empirical *empirical,
                   struct arena *arena);

/* How far one row of a fit is from the data in how it splits the failures among causes: the largest gap, over
 * causes and times, between the failures so far from a cause and those that the fit would blame on it, as a
 * share of all failures. */
double split_distance(const struct fit *fit, size_t row, struct rows rows, struct arena *arena);

/* Gives each part's row its p-value, or the reason why it has none. Fails if the plan does not suit the
 * sample. */
bool p_values_find(const struct gof_sample *gof, const struct analysis *analysis, const struct fit *fits,
                   struct goodness *goodness, struct arena *arena, struct error *error);

#endif
