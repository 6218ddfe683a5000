/* A family made ready for use. Its functions take each parameter as a coordinate (num/scale.h), and
 * give derivatives in those coordinates. A law is never changed once built, so threads share it. */
#ifndef CENSOR_LAW_LAW_H
#define CENSOR_LAW_LAW_H

#include "law/family.h"
#include "num/range.h"

enum term { LOG_DENSITY, LOG_SURVIVAL, LOG_CDF, LOG_HAZARD, LOG_CUMHAZ, TERMS };
enum order { VALUE_ONLY, WITH_DERIVATIVES, ORDERS };

/* Stands for an infinite coordinate: far enough that its exponential is 0 or inf, yet safe in sums. */
#define COORDINATE_EDGE 1e4

struct law {
    const struct family *family;
    char *name; /* what builds this law again: a family's name, or a formula with its ranges */
    size_t parameters;
    struct parameter parameter[MAX_PARAMETERS];
    struct range range[MAX_PARAMETERS];
    bool has_boundary[MAX_PARAMETERS][2]; /* it is still a law at a range's low end, or its high end */
    bool is_formula, whole_line;
    bool surely_rises; /* its form alone shows that the CDF rises and stays within 0 to 1 */

    struct program *term[TERMS][ORDERS];
    struct program *cumhaz_slope; /* ln H and its derivative along the axis */
    struct program *cumhaz_jet;   /* ln H, with the axis as one more variable */
    struct program *quantile;     /* from h to the axis; may be NULL */
    struct program *mean[ORDERS]; /* on the axis; may be NULL */
    struct law *limit[MAX_LIMITS];
    struct family *own_family; /* a formula's */
};

/* From a family's name or a formula, which may end in ";NAME=LO,HI" ranges. NULL after a usage error. */
struct law *law_new(struct span text, struct error *error);
struct law *law_of_family(const struct family *family);
void law_free(struct law *law);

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

/* The first parameter of this kind, or the number of parameters. */
size_t law_parameter_of_kind(const struct law *law, enum parameter_kind kind);

static inline bool law_has_kind(const struct law *law, enum parameter_kind kind)
{
    return law_parameter_of_kind(law, kind) < law->parameters;
}

double law_value(const struct law *law, enum term term, const double *coordinate, double t);
void law_jet(const struct law *law, enum term term, const double *coordinate, double x, enum order order,
             struct jet *jet);

/* Adds the term's weighted sum over the points, with derivatives if `sum` has variables. */
void law_sum(const struct law *law, enum term term, const double *coordinate, const struct points *points,
             struct jet *sum);

/* Why a formula is no lifetime law at these coordinates, or NULL. */
const char *law_fault(const struct law *law, const double *coordinate);

#endif
