/* Regressions for the tests: their terms, conditions and steps, true coefficients, and samples. */
#ifndef CENSOR_UNIT_SUPPORT_STUDY_H
#define CENSOR_UNIT_SUPPORT_STUDY_H

#include "trial.h"

/* It points into itself, so it is never copied. The terms read the columns x, z and maker. */
struct study {
    const struct law *law; /* the family's own */
    struct terms *terms;
    struct covariates covariates;
    struct regression *regression;
    struct specification specification;
    struct member typical; /* of the family, at the mean of the regressors */
    struct values truth;
    struct plan *plan; /* NULL for units watched one by one */
    struct sample sample;
    struct arena *arena;
};

/* For a study that has its law, its arena, and the conditions and any steps of its covariates. False where
 * the library refuses the terms. */
bool study_set_terms(struct study *study, const char *terms);
void study_free(struct study *study);

struct covariate factor_column(const char *name, const double *level, size_t levels);

/* The parameters by number, then time, then the hazard; NULL after those. */
const char *target_name(const struct law *law, size_t number);

/* Whether the law would be the same with every regressor of that target moved by a constant. */
bool target_has_intercept(const struct law *law, const char *target);

struct study_outline {
    const char *target;
    const char *second; /* another target with its terms, or NULL */
    size_t steps;       /* through which x goes; 0 if it stays */
    size_t most_conditions;
    double share;    /* of typical units that fail while the steps last */
    double strength; /* of the terms: about what each does to ln H */
};

/* Makes up the terms, the conditions and the truth, for a study that has its law, arena and typical member.
 */
bool study_design(struct study *study, const struct study_outline *outline, struct random *random);

struct life study_life(const struct study *study, size_t condition);

/* So many units in each group and condition, under the study's plan. With a load, each is a system. */
void study_simulate(struct study *study, size_t groups, double units, const struct number_list *load,
                    uint64_t key);

/* Independent units with every kind of row, and entry ages if asked. */
void study_watch(struct study *study, size_t groups, size_t units, bool late_entry, struct random *random);

/* Those whose fits are slow come up less often. */
const struct law *law_at_random(struct law *const *law, size_t laws, struct random *random);

/* A design and a sample at random, mostly with few failures. NULL if its terms are refused, or collinear. */
struct fitted *study_at_random(struct study *study, double most_units, bool thorough, struct random *random);

/* NULL where the terms are collinear. */
struct fitted *study_fit(const struct study *study);

/* The truth as coefficients of a model of the study. */
double *study_true_point(const struct study *study, const struct model *model);

/* The first row about a quantity, at a run of regressors, or two runs for a contrast. */
struct target study_target(const struct study *study, const struct fitted *fitted, const char *quantity,
                           const double *x);

/* The options that fit it, as a comment, and then the sample. */
void study_print(const struct study *study);

#endif
