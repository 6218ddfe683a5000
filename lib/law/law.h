/* A family made ready for use, with all that a method may know about it. Its functions take each parameter as
 * a coordinate (num/range.h). A law is never changed once built, so threads share it. */
#ifndef CENSOR_LAW_LAW_H
#define CENSOR_LAW_LAW_H

#include "base/error.h"
#include "base/memory.h"
#include "base/span.h"
#include "expr/program.h"
#include "num/range.h"

enum term { LOG_DENSITY, LOG_SURVIVAL, LOG_CDF, LOG_HAZARD, LOG_CUMHAZ, TERMS };
enum order { VALUE_ONLY, WITH_DERIVATIVES, ORDERS };
enum end { END_EARLY, END_LATE, ENDS }; /* of the support */
enum { MAX_LIMITS = 2, MAX_NESTING = 4 };

#define NO_PARAMETER SIZE_MAX

/* Stands for an infinite coordinate: far enough that its exponential is 0 or inf, yet safe in sums. */
#define COORDINATE_EDGE 1e4

/* A cause's law is left out of a member if any of its coordinates is this. */
#define COORDINATE_ABSENT (-1e300)

/* How a likelihood may peak where a parameter's slope is not 0. Each has a search in fit/edges. */
enum edge {
    EDGE_NONE,
    EDGE_EARLIEST, /* a threshold: a place on the axis before which nothing fails */
    EDGE_LATEST,   /* a place by which everything has failed */
    EDGE_ODDS,     /* of a mixture's parts, from 0 to inf inclusive */
    EDGE_CLOSED,   /* an end of the range belongs to it */
    EDGES
};

struct parameter {
    const char *name;
    struct range range;
    enum edge edge;
    bool is_closed[2]; /* it is still a law at the range's low end, or its high end */
    size_t odds_over;  /* under EDGE_ODDS, the odds are this parameter over that one */
    bool moves_time;   /* it can make the lifetimes as long or as short as asked */
    bool is_place;     /* on the axis, so the data's spread is its unit */
    bool is_monotone;  /* as far as is known, it moves every quantity one way */
    int lengthens;  /* 1 or -1 if no unit fails in the limit of its coordinate that way, and all at once the
                       other way; else 0 */
    bool stretches; /* it multiplies every lifetime by its own value, or with `lengthens` of -1, divides */
    bool scales_hazard;       /* it multiplies the hazard at every age, and does nothing else */
    bool vanishes_into_limit; /* a rate that leaves a limiting law as it goes to 0 */
    bool is_gradual; /* an earliest or a latest time at which the density is 0 or unbounded, and does not just
                        jump */
    bool is_added;   /* by law_for_covariates(), and 1 where every term is 0 */
    const char *reciprocal; /* another name, for 1 over it; may be NULL */
};

/* Another law that this one tends to. */
struct limit {
    struct law *law;
    size_t parameter;              /* that leads there */
    int direction[MAX_PARAMETERS]; /* 1 for those that grow on the way, -1 for those that shrink */
};

enum peaks { ONE_PEAK, RARELY_SEVERAL_PEAKS, SEVERAL_PEAKS };

/* How a law is built from others. */
enum combiner {
    COMBINE_NONE,
    COMBINE_SHIFT, /* then a threshold */
    COMBINE_CURE,  /* then the fraction that can fail */
    COMBINE_MIX,   /* then the first part's weight */
    COMBINE_MIN,
    COMBINE_CAUSES /* as COMBINE_MIN, but a failure may show which part it came from */
};

struct law_part {
    const struct law *law;
    size_t first;      /* of its parameters, among the whole's */
    struct span label; /* of a cause */
    struct law *owned; /* the same law, if the whole is to free it */
};

struct law {
    char *name;        /* what builds this law again: a family's name, or a formula with its ranges */
    const char *title; /* for people; NULL for a limit that users cannot fit */
    size_t parameters;
    struct parameter parameter[MAX_PARAMETERS];

    size_t threshold, scale; /* the parameters that are these, or NO_PARAMETER */
    size_t usual_target;     /* likewise: that which covariates act on unless another is named */
    size_t time, hazard;     /* and those that law_for_covariates() adds */
    bool whole_line;         /* times may be negative; the axis is t, not ln t */

    enum combiner combiner;
    size_t parts;
    struct law_part *part; /* their parameters come first, in turn */

    size_t limits;
    struct limit limit[MAX_LIMITS];
    bool has_unknown_limits; /* so searches must look for them */
    enum peaks peaks;        /* of a likelihood */
    bool may_spike;          /* part of it can close in on one failure */
    bool concentrates;       /* it can put all its mass as near to any one time as asked */
    bool may_be_defective;   /* some units may never fail */
    bool may_be_invalid;     /* some members may be no lifetime law; see member_fault() */
    bool may_lose_digits;    /* its formula may cancel or overflow in a tail */
    bool linear_cumhaz;      /* so the linear estimators and exact pivots hold */
    bool straight;           /* ln H is any line along the axis, so the hazard line is itself a fit */
    bool starts_near_peak;   /* by a formula, so another sample's estimate is no better a start */

    /* The rest is for lib/law alone. */
    const struct family *family;
    const struct law *base;    /* that which this one was made from for covariates, or NULL */
    unsigned varying;          /* a bit for each parameter that they act on */
    unsigned reciprocals;      /* and for each that is 1 over the base's */
    struct family *own_family; /* a formula's */
    struct arena names;        /* of a combined law's parameters */
    bool surely_rises;         /* its form alone shows that the CDF rises and stays within 0 to 1 */

    /* The programs come last. */
    struct program *term[TERMS][ORDERS];
    struct program *varying_term[LOG_CDF + 1][ORDERS];
    struct program *cumhaz_slope; /* ln H and its derivative along the axis */
    struct program *cumhaz_jet;   /* ln H, with the axis as one more variable */
    struct program *quantile;     /* from h to the axis; may be NULL */
    struct program *total; /* of the probability in the support, where that must be checked; else NULL */
    struct program *mean[ORDERS]; /* on the axis; may be NULL */
};

/* The rough reading of a sample from which every fit starts. Near x on the axis, where the failures lie, the
 * logarithm of the cumulative hazard is about log_cumhaz and rises with this slope. */
struct hazard_line {
    double x, log_cumhaz, slope;
};

/* From a family's name, a formula or a combination such as cure(weibull). A formula may end in ";NAME=LO,HI"
 * ranges, of which that of t is its support. NULL after a usage error. */
struct law *law_new(struct span text, struct error *error);

/* Takes the text of one law off a list with commas. That in a range, as in ;a=0,1, ends none. */
struct span law_take_name(struct span *rest);

/* The least of one lifetime from each cause. The causes' laws must outlast it. NULL after a usage error. */
struct law *law_of_causes(const struct law *const *part, const struct span *label, size_t causes,
                          struct error *error);

/* What covariates act on, besides the parameters that have a bit. */
enum {
    VARYING_TIME = 1 << MAX_COMBINED_PARAMETERS,
    VARYING_HAZARD = VARYING_TIME << 1,
    VARYING_RECIPROCAL = VARYING_TIME << 2 /* and the bits above it: each parameter by its other name */
};

/* A law in which those may differ from unit to unit. Time and the hazard each get a parameter that multiplies
 * them, after the family's own. The base must outlast it. */
struct law *law_for_covariates(const struct law *base, unsigned varying);
void law_free(struct law *law);

static inline bool law_varies(const struct law *law, size_t parameter)
{
    return law->varying >> parameter & 1;
}

/* Whether covariates on a parameter give units laws of different shapes, and so may give several peaks. */
bool law_slopes_change_shape(const struct law *law, size_t parameter);

static inline bool law_has_added(const struct law *law, size_t parameter)
{
    return law->parameter[parameter].is_added;
}

/* 0 unless it is a law of causes. */
static inline size_t law_causes(const struct law *law)
{
    return law->combiner == COMBINE_CAUSES ? law->parts : 0;
}

/* Whether its lifetime is the least of its parts'. */
static inline bool law_is_least(const struct law *law)
{
    return law->combiner == COMBINE_MIN || law->combiner == COMBINE_CAUSES;
}

/* Whether it is a mix or a min, either of whose parts could account for any failure. */
static inline bool law_is_pair(const struct law *law)
{
    return law->combiner == COMBINE_MIX || law->combiner == COMBINE_MIN;
}

/* The threshold of a shift, the fraction of a cure or the weight of a mix. */
static inline size_t law_own_parameter(const struct law *law)
{
    return (law->base ? law->base : law)->parameters - 1;
}

/* The part that a parameter belongs to; the number of parts for one of the whole's own. */
static inline size_t law_part_of(const struct law *law, size_t parameter)
{
    size_t part = 0;
    while (part < law->parts && parameter >= law->part[part].first + law->part[part].law->parameters)
        part++;
    return part;
}

static inline double law_axis(const struct law *law, double t)
{
    return law->whole_line ? t : log(t);
}

static inline double law_time(const struct law *law, double x)
{
    return law->whole_line ? x : exp(x);
}

static inline size_t law_variables(const struct law *law, enum order order)
{
    return order == VALUE_ONLY ? 0 : law->parameters;
}

/* -1 for an earliest time, 1 for a latest, else 0. */
static inline int parameter_side(const struct parameter *parameter)
{
    return parameter->edge == EDGE_EARLIEST ? -1 : parameter->edge == EDGE_LATEST;
}

static inline bool law_has_edge(const struct law *law, enum edge edge)
{
    for (size_t i = 0; i < law->parameters; i++)
        if (law->parameter[i].edge == edge)
            return true;
    return false;
}

/* Whether an end of its range, or of a part's, moves with the parameters. */
static inline bool law_has_moving_end(const struct law *law)
{
    bool has = law_has_edge(law, EDGE_EARLIEST) || law_has_edge(law, EDGE_LATEST);
    for (size_t i = 0; i < law->parts; i++)
        has = has || law_has_moving_end(law->part[i].law);
    return has;
}

static inline bool law_has_closed_quantile(const struct law *law)
{
    return law->quantile ||
           (law->parts == 1 && law->combiner != COMBINE_CAUSES && law_has_closed_quantile(law->part->law));
}

static inline bool law_has_closed_mean(const struct law *law)
{
    bool is_closed = law->parts > 0 && !law_is_least(law) && law->hazard == NO_PARAMETER;
    for (size_t i = 0; i < law->parts; i++)
        is_closed = is_closed && law_has_closed_mean(law->part[i].law);
    return is_closed || law->mean[VALUE_ONLY];
}

#endif
