/* Priors, as in shape=gamma:2,1 or scale.b=flat. Faults are usage errors. */
#ifndef CENSOR_BAYES_PRIOR_PRIOR_H
#define CENSOR_BAYES_PRIOR_PRIOR_H

#include "base/buffer.h"
#include "model/model.h"

enum prior_kind {
    PRIOR_GAMMA,
    PRIOR_INVGAMMA,
    PRIOR_LOGNORMAL,
    PRIOR_NORMAL,
    PRIOR_UNIFORM,
    PRIOR_FLAT,
    PRIOR_TILTED,
    PRIOR_KINDS
};

struct prior {
    struct span text;  /* as typed; empty for a default */
    struct span group; /* `text` is NULL for every group */
    struct parameter_name name;
    size_t slope; /* of a regression, or NO_SLOPE */
    enum prior_kind kind;
    bool names_cause;
    double first, second; /* the hyperparameters */
    double low, high;     /* the values, of the parameter as named, that it allows */
};

struct priors {
    const struct prior *of;
    size_t count;
};

static inline struct coefficient_name prior_subject(const struct prior *prior)
{
    return (struct coefficient_name){prior->name.parameter, prior->slope};
}

static inline bool prior_is_about(const struct prior *prior, struct coefficient_name name)
{
    return prior->name.parameter == name.parameter && prior->slope == name.slope;
}

/* Keeps pointers into the text. */
bool prior_parse(struct span text, const struct specification *specification, struct prior *prior,
                 struct error *error);

/* Refuses priors that repeat one another, or that clash with what is fixed or common. */
bool priors_suit(struct priors priors, const struct specification *specification, struct error *error);

/* Refuses a prior for a group that the sample lacks. */
bool priors_suit_groups(struct priors priors, const struct frame *frame, struct error *error);

/* The group's own prior, else the one for every group, else the default. Of two, that which names the cause
 * serves. `group` may be NULL. */
struct prior priors_find(struct priors priors, const struct specification *specification,
                         struct coefficient_name name, const struct span *group);

/* Names the priors in force, and returns whether any is a default. */
bool priors_describe(struct priors priors, const struct specification *specification,
                     const struct frame *frame, struct buffer *text);

/* The log density of the parameter's coordinate, up to a constant and without any tilt. */
struct taylor prior_log_density(const struct prior *prior, const struct range *range, double coordinate);

/* The coordinate at which the prior ends, going up (direction 1) or down (-1). */
double prior_end(const struct prior *prior, const struct range *range, int direction);

/* Whether it has infinite mass towards that end. */
bool prior_is_open(const struct prior *prior, int direction);

#endif
