/* The things that users ask to have estimated: parameters, the kinds in quantity_kinds.c, and contrasts. */
#ifndef CENSOR_MODEL_QUANTITY_H
#define CENSOR_MODEL_QUANTITY_H

#include "law/member.h"
#include "model/specification.h"

/* The range of a kind's values. Its jet is of their coordinate, which each comment gives. */
enum quantity_values {
    VALUES_TIME,        /* of a lifetime, not a length of time, its place: ln t, or t if law->whole_line */
    VALUES_POSITIVE,    /* the logarithm */
    VALUES_SURVIVAL,    /* of a probability p, -ln(-ln p) */
    VALUES_PROBABILITY, /* its log odds */
    VALUES_REAL         /* the value itself */
};

/* What methods must know of a kind, for every family. The first three say what its jet is made from. Without
 * the last two, only the methods exact and chi2 refuse it. */
enum quantity_trait {
    USES_MEAN = 1,       /* which may be infinite, and may need an integral */
    USES_QUANTILE = 2,   /* which may never be reached, and may need a search */
    USES_HAZARD = 4,     /* at its time, so it jumps at a threshold and may cancel altogether */
    IS_SURVIVAL = 8,     /* S(T) itself, whose limits are found through the quantile */
    USES_INTEGRAL = 16,  /* over the causes' lives, so it is dear */
    POWER_OF_SCALE = 32, /* a multiple of an exponential's scale or rate, so ratios have an exact pivot */
    MONOTONE = 64        /* it moves one way with the hazard, as the methods exact and chi2 need */
};

struct quantity;

struct quantity_kind {
    const char *form; /* a name, with :T if it takes a time, or :P for a probability */
    enum quantity_values values;
    unsigned traits;
    /* Sets the coordinate, with its derivatives in the member's if the order asks for them, from the jets of
     * law/member.h and the arithmetic of num/jet.h. */
    void (*jet)(const struct quantity *quantity, const struct member *member, enum order order,
                struct jet *jet);
};

/* Each table ends with one that has no form. A kind of causes is about one while the others compete. */
extern const struct quantity_kind quantity_kinds[], quantity_kinds_of_causes[], quantity_kind_parameter,
    quantity_kind_coefficient;

enum contrast { CONTRAST_NONE, CONTRAST_RATIO, CONTRAST_DIFFERENCE };

#define ALL_CAUSES SIZE_MAX

struct quantity {
    struct span text; /* as typed */
    const struct quantity_kind *kind;
    double argument; /* a time, or for a probability P, the cumulative hazard -ln(1 - P) */
    size_t parameter;
    size_t slope; /* of a coefficient; NO_SLOPE for an intercept */
    double sign;  /* of the parameter's coordinate: -1 for its reciprocal */
    enum contrast contrast;
    struct range own_range; /* of the quantity in one row */
    struct range range;     /* of the whole, contrast and all */
    size_t number;          /* in the list that it was asked in */

    /* Under a law of causes. */
    size_t cause;      /* that labels the result, or ALL_CAUSES */
    uint32_t left_out; /* a bit for each cause that does not act */
};

/* Keeps a pointer to the text. Faults are usage errors. */
bool quantity_parse(struct span text, const struct law *law, struct quantity *quantity, struct error *error);

/* The same where there may be a regression, whose coefficients are quantities too. */
bool quantity_parse_in(struct span text, const struct law *law, const struct regression *regression,
                       struct quantity *quantity, struct error *error);
/* Of a kind that exists, such as "quantile". */
struct quantity quantity_named(const char *name, double argument, const struct law *law);
struct quantity quantity_of_parameter(const struct law *law, size_t parameter);

struct quantity quantity_of_coefficient(struct span text, struct coefficient_name name);
/* The quantile, of the same causes, at which a survival has this coordinate. */
struct quantity quantity_inverse(const struct quantity *survival, double coordinate, const struct law *law);

/* Whether the text, after any contrast, names one of quantity_kinds_of_causes. */
bool quantity_is_of_causes(struct span text);

/* The text after any ratio: or diff:. */
struct span quantity_without_contrast(struct span text);

/* What a contrast compares. */
struct quantity quantity_compared(const struct quantity *contrast);

/* The range that a name implies whatever the family. False where it depends on the family. */
bool quantity_range_by_name(struct span text, struct range *range);

static inline bool quantity_has(const struct quantity *quantity, enum quantity_trait trait)
{
    return (quantity->kind->traits & trait) != 0;
}

static inline bool quantity_is_coefficient(const struct quantity *quantity)
{
    return quantity->kind == &quantity_kind_coefficient;
}

/* Coefficients count too. */
static inline bool quantity_is_parameter(const struct quantity *quantity)
{
    return quantity->kind == &quantity_kind_parameter || quantity_is_coefficient(quantity);
}

static inline bool quantity_is_loglik(const struct quantity *quantity)
{
    return !quantity->kind->jet;
}

/* Whether it differs from one condition to another. */
static inline bool quantity_varies(const struct quantity *quantity, const struct law *law)
{
    return quantity_is_parameter(quantity)
               ? !quantity_is_coefficient(quantity) && law_varies(law, quantity->parameter)
               : law->varying && !quantity_is_loglik(quantity);
}

/* Whether the user has given its value, so that it gets no row. */
bool quantity_is_fixed(const struct quantity *quantity, const struct specification *specification);

/* Whether it is one row's survival at a time within life, and so the inverse of its quantile. */
static inline bool quantity_inverts_quantile(const struct quantity *quantity, const struct law *law)
{
    return quantity_has(quantity, IS_SURVIVAL) && quantity->contrast == CONTRAST_NONE &&
           (law->whole_line || quantity->argument > 0);
}

/* The coordinate on its own_range, with derivatives in the member's, and without. */
void quantity_jet(const struct quantity *quantity, const struct member *member, enum order order,
                  struct jet *jet);
double quantity_coordinate(const struct quantity *quantity, const struct member *member);

/* A contrast's coordinate, as a jet in the two that it compares. */
void contrast_jet(const struct quantity *quantity, double first, double second, struct jet *jet);

/* The value under true members, whose law may differ from the one that it was asked of; `second` is for
 * contrasts. */
double quantity_truth(const struct quantity *quantity, const struct member *first,
                      const struct member *second);

#endif
