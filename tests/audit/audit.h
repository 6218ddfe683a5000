/* The audit holds the toolkit against itself: on each random sample, two ways to one figure must agree
 * wherever both are flagged ok. A new comparison is one file here and one row in main.c. */
#ifndef CENSOR_AUDIT_AUDIT_H
#define CENSOR_AUDIT_AUDIT_H

#include "../unit/support/study.h"

struct score {
    size_t compared, disagreed;
};

/* One random sample, of one group, with its maximum-likelihood fit (which may have no estimate). */
struct trial {
    uint64_t number;
    struct random random; /* for a comparison's own choices */
    struct member truth;
    struct plan *plan; /* NULL for units watched one by one */
    struct sample sample;
    struct study *study; /* for a regression, which has the plan and the sample; the truth is then typical */
    const struct fitted *fitted;
    struct arena *arena;
    const char *comparison;
    struct score score;
};

struct comparison {
    const char *name;
    uint64_t one_in; /* a slow one runs on only one sample in so many */
    void (*run)(struct trial *trial);
    bool of_regressions;
};

extern const struct comparison comparison_survival_quantile, comparison_deviance, comparison_formula,
    comparison_quad_samplers, comparison_plugin_simulation, comparison_predictive_simulation,
    comparison_regression_deviance, comparison_regression_samplers;

/* Sets the truth, the plan and the sample, which has 1 to 10 failures. */
void trial_draw(struct trial *trial, const struct law *law);

/* The same for a given truth, with enough failures that the chosen peak stands clear of others. */
void trial_draw_large(struct trial *trial, struct member truth);

/* A probability that is as often far in a tail as in the middle. */
double trial_probability(struct trial *trial);

/* The name of a parameter, the mean, or a quantile, survival or hazard at such a probability. */
const char *trial_quantity(struct trial *trial);

/* A regression's coefficient, or a quantity or contrast at conditions in or beyond those tested. `text` has
 * it as options. */
struct target trial_regression_target(struct trial *trial, const char **text);

/* Counts one comparison. The text says what disagreed. */
void trial_judge(struct trial *trial, bool agrees, const char *format, ...) PRINTF_LIKE(3, 4);

#endif
