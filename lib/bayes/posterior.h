/* The posterior density of one model. A point holds a place for each coefficient, which its support map takes
 * to a coordinate, so every point is allowed. */
#ifndef CENSOR_BAYES_POSTERIOR_H
#define CENSOR_BAYES_POSTERIOR_H

#include "bayes/prior/prior.h"
#include "bayes/support_map.h"
#include "fit/estimate.h"

/* A point far from the mode along one coefficient, where the others are at their best. */
struct tail_point {
    const double *point;
    size_t coefficient;
    double share; /* roughly, of the mass that lies there and beyond */
};

struct posterior {
    const struct model *model;
    size_t size;
    size_t points;                  /* in the likelihood, which sets the cost of a density */
    const struct span *group_label; /* may be NULL */
    struct prior *prior;
    struct support_map *support;
    double *floor; /* a coordinate below which the law no longer changes, and its formula would overflow */
    bool has_kinks;
    const double *absence;             /* NULL, or a point that marks the causes that are left out */
    const char *const *fault_of_cause; /* why each was, unless for want of a failure; may be NULL */

    /* The rest is filled by posterior_find_mode(). */
    enum flag flag; /* ok, or why there is no posterior */
    const char *reason;
    double *mode;
    double *root;            /* lower triangular, of the covariance that the curvature at the mode implies */
    double *spread;          /* the standard deviations under that covariance */
    double noise;            /* the rounding error of the log density */
    const double *quadratic; /* if not NULL, a Hessian that is nearer the truth than the rounded density */
    const double *second_mode; /* another peak of some weight, or NULL */
    double *other_peak;        /* under causes or a combined law, all such, one after another */
    size_t other_peaks;
    const char *doubt; /* that every result shares, or NULL */
    struct tail_point *far_point;
    size_t far_points;
};

/* `part` may be the joint one. */
void posterior_init(struct posterior *posterior, const struct analysis *analysis, size_t part,
                    struct priors priors, struct arena *arena);

/* In absent_causes.c. The first is a step of posterior_init(). The second says why nothing can be said of a
 * set of causes in a row, or returns NULL. */
void posterior_leave_causes_out(struct posterior *posterior, struct arena *arena);
const char *posterior_lacks_cause(const struct posterior *posterior, size_t row, uint32_t causes);

/* Leaves out the causes that a point marks as absent. It keeps the point. */
void posterior_take_absence(struct posterior *posterior, const double *absence);

/* Finds the mode, and whether the density integrates. */
void posterior_find_mode(struct posterior *posterior, struct arena *arena);

/* The same, in mode/separate_causes.c. Among separate causes, those that make it improper are left out. */
void posterior_find_proper_causes(struct posterior *posterior, struct arena *arena);

/* The step of that which goes out from `origin` and sets the far points. It names up to a few coefficients
 * along which the mass is infinite; NULL if there is none. */
const char *posterior_infinite_mass(struct posterior *posterior, const double *origin, struct arena *arena);

/* Keeps a threshold before a place on the axis. One at which the density may be unbounded is not even rounded
 * onto it. */
void threshold_keep_before(const struct model *model, size_t coefficient, double bound,
                           struct support_map *support);

/* The coordinate at which the law is taken. */
static inline double posterior_coordinate(const struct posterior *posterior, size_t coefficient, double place)
{
    if (posterior->absence && posterior->absence[coefficient] == COORDINATE_ABSENT)
        return COORDINATE_ABSENT;
    const double coordinate = support_value(&posterior->support[coefficient], place);
    return coordinate < posterior->floor[coefficient] ? posterior->floor[coefficient] : coordinate;
}

/* As predictor_member(), model_at() and model_equation(), from a point of the posterior. */
struct member posterior_member(const struct posterior *posterior, struct predictor predictor,
                               const double *point);

static inline struct member posterior_at(const struct posterior *posterior, const double *point, size_t row)
{
    return posterior_member(posterior, design_predictor(&posterior->model->design, row), point);
}

void posterior_equation(const struct posterior *posterior, const double *point, size_t row,
                        struct equation *equation);

/* Up to a constant, and never NaN. */
double posterior_log_density(const struct posterior *posterior, const double *point);

/* Some rows' share of that. Each coefficient's prior goes with its first row. */
double posterior_rows_log_density(const struct posterior *posterior, size_t first_row, size_t end_row,
                                  const double *point);

/* The log prior's gradient in the coordinates themselves. False if the prior rules them out. */
bool posterior_prior_gradient(const struct posterior *posterior, const double *coordinate, double *gradient);

/* A run of coefficients with the rows that it bears on: a row's own coefficients, or all. */
struct block {
    size_t begin, end;
    size_t first_row, end_row;
};

struct block posterior_block(const struct posterior *posterior, size_t coefficient);

/* The log density of a block's rows, with its derivatives in the block's coefficients. */
double posterior_block_derivatives(const struct posterior *posterior, const struct block *block,
                                   const double *point, double *gradient, double *hessian);

/* As in "scale" or "scale.b". */
const char *posterior_coefficient_name(const struct posterior *posterior, size_t coefficient,
                                       struct arena *arena);

#endif
