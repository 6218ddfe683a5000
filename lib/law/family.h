/* A family of lifetime laws, as its author writes it down: a formula and a few facts about it.
 * The density, both tails and all derivatives are derived from the formula (see compile.c). */
#ifndef CENSOR_LAW_FAMILY_H
#define CENSOR_LAW_FAMILY_H

#include "law/law.h"

/* How a parameter answers to a change in the unit of time, and so what range it has. */
enum parameter_kind {
    PARAMETER_SHAPE,    /* positive, with no unit */
    PARAMETER_SKEW,     /* real, with no unit */
    PARAMETER_TIME,     /* positive, a time, but no scale by itself */
    PARAMETER_SCALE,    /* positive, a time */
    PARAMETER_RATE,     /* positive, per time (or per a power of it) */
    PARAMETER_LOG_TIME, /* real, the logarithm of a time */
    PARAMETER_LOCATION, /* real, a time */
    PARAMETER_EARLIEST, /* real, a place on the axis before which nothing fails */
    PARAMETER_LATEST,   /* real, a place on the axis by which everything has failed */
    PARAMETER_ODDS      /* from 0 to inf inclusive; over the family's rate, the odds of a mixture's parts */
};

struct family_parameter {
    const char *name;
    enum parameter_kind kind;
};

/* Another family that this one tends to, which users need not be able to name; see struct limit in law.h. */
struct family_limit {
    const struct family *family;
    size_t parameter;
    int direction[MAX_PARAMETERS];
};

/* Adds a weighted sum over points to `sum`, in the variables that `sum` has. May decline, adding nothing. */
typedef bool kernel(const double *coordinate, const struct points *points, struct jet *sum);

/* An end of the range of times that a user gave. */
struct support_end {
    double time;      /* unless it is a parameter */
    size_t parameter; /* or NO_PARAMETER */
    bool is_gradual;  /* the density at that time is 0 or unbounded */
};

struct family {
    const char *name;
    const char *title;
    struct family_parameter parameter[MAX_PARAMETERS];
    /* "cdf:", "sf:" or "cumhaz:" and a formula in t, in the language of expr/parse.h. In this and the
     * formulas below, x is the place of t on the axis. */
    const char *law;

    /* The rest is optional. It saves time or digits, or gives a clearer reason where there is no estimate. */
    const char *where;       /* "name = formula; ...", for use in the law and the density */
    const char *log_density; /* where the derived one would cancel */
    const char *quantile;    /* the time whose cumulative hazard is h; else found by search */
    const char *mean;        /* else integrated */
    const char *reciprocal;  /* another name, for 1 over the first parameter */
    bool whole_line;         /* times may be negative; the axis is t, not ln t */
    bool concentrates;       /* can put all its mass as near to any one time as asked */
    bool one_peak;           /* is known of its likelihoods and profiles, so searches need fewer starts */
    bool rate_stretches;     /* its one rate only ever multiplies t */
    bool linear_cumhaz;      /* so the linear estimators and exact pivots hold */
    bool straight;           /* ln H is any line along the axis, so the hazard line is itself a fit */
    struct family_limit limit[MAX_LIMITS];
    const struct support_end *support; /* both ends, for a typed formula that has them; else NULL */
    /* Coordinates that suit a hazard line; else they are matched to it by search. */
    void (*start)(const struct hazard_line *line, double *coordinate);
    kernel *sum_log_density, *sum_log_survival;
    /* A quicker way to member_times(), for simulation. May decline, changing nothing. */
    bool (*times)(const double *coordinate, double *values, size_t count);
};

/* Only a typed formula may be. */
static inline bool family_is_integrated(const struct family *family)
{
    return span_starts(span_of(family->law), "pdf:") || span_starts(span_of(family->law), "hazard:");
}

/* The families that users can name, ending with NULL. */
extern const struct family *const families[];

/* By name or title, in any letter case. */
const struct family *family_find(struct span name);

/* Whether it is among those that are compared when the user names none. */
bool family_is_compared_unasked(const struct family *family);

struct law *law_of_family(const struct family *family);

/* NULL after a usage error. */
struct law *law_of_formula(struct span text, struct error *error);

/* Those that are the limits of others. */
extern const struct family family_exp, family_weibull, family_frechet, family_pareto, family_power_function;

#endif
