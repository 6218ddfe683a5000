/* Starting points for a model's coefficients, from the law's start in each stratum. */
#ifndef CENSOR_FIT_START_STARTS_H
#define CENSOR_FIT_START_STARTS_H

#include "law/start.h"
#include "model/model.h"

struct starts {
    const struct model *model;
    struct hazard_line *line; /* of each stratum */
    double *shift; /* with covariates, how far each coefficient's regressor moves those along the axis */
    const struct split_starts *split; /* in place of both, for a law that takes a local peak */
};

/* A hazard line that is itself a fit is found to the tolerance, which is cheaper than Newton's steps. */
struct starts starts_new(const struct model *model, double tolerance, struct arena *arena);

/* The same, as if the covariates had no effect. It is not for a law that takes a local peak. */
struct starts starts_without_slopes(const struct model *model, double tolerance, struct arena *arena);

/* Start 0 is the best guess, and takes in any values that the user gave. Later ones lie ever further
 * afield. False when there are no more. Sets the units of a formula's real parameters too. */
bool starts_point(const struct starts *starts, size_t number, double *point, struct arena *arena);

/* Whether the likelihood may have several peaks on the way to the law's limits, there is one stratum, and the
 * parameter that leads there is free. */
bool grid_applies(const struct model *model);

/* The points of a grid in that parameter next to which the likelihood may peak, ending with NULL. */
const double **grid_starts(const struct starts *starts, struct arena *arena);

/* In slopes.c: the parts of starts_point() for a regression. The first sets the slopes of time and the
 * hazard, which the law's start must allow for. The second takes each row's member, and sets the other slopes
 * and the intercepts. */
void starts_add_multipliers(const struct starts *starts, size_t number, double *point);
void starts_add_slopes(const struct starts *starts, size_t number, const struct member *member,
                       double *point);

/* In cause_starts.c: starts_point() under causes, from a start for each as if it acted alone. It leaves out
 * those to which no failure need be put down. */
typedef const double *cause_starter(const struct model *whole, const struct model *own, size_t number,
                                    struct arena *arena);
bool cause_starts_point(const struct model *model, size_t number, cause_starter *own_start, double *point,
                        struct arena *arena);

/* Those causes in a row, as bits; and their absence, put into a point. */
uint32_t causes_without_failure(const struct model *model, size_t row);
void leave_causes_out(const struct model *model, double *point);

/* One cause in a row as if it acted alone, with the doubtful failures shared out in proportion to the known
 * ones, or mostly to a favoured cause unless that is ALL_CAUSES. */
struct model model_of_cause_roughly(const struct model *model, size_t row, size_t cause, size_t favoured,
                                    struct arena *arena);

/* Where a failure is masked, each cause has a start that favours it. Else 0, as for a model with no causes.
 */
size_t starts_for_masking(const struct model *model);

#endif
