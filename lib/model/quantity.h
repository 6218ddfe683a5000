/* The things that users ask to have estimated. */
#ifndef CENSOR_MODEL_QUANTITY_H
#define CENSOR_MODEL_QUANTITY_H

#include "law/law.h"

enum quantity_kind {
    QUANTITY_PARAMETER,
    QUANTITY_RECIPROCAL,
    QUANTITY_LOGLIK,
    QUANTITY_MEAN,
    QUANTITY_QUANTILE,
    QUANTITY_SURVIVAL,
    QUANTITY_HAZARD
};

enum contrast { CONTRAST_NONE, CONTRAST_RATIO, CONTRAST_DIFFERENCE };

struct quantity {
    struct span text; /* as typed */
    enum quantity_kind kind;
    size_t parameter;
    double argument; /* a quantile's cumulative hazard, or a time */
    enum contrast contrast;
    struct range own_range; /* of the quantity in one group */
    struct range range;     /* of the whole, contrast and all */
};

/* Keeps a pointer to the text. Faults are usage errors. */
bool quantity_parse(struct span text, const struct law *law, struct quantity *quantity, struct error *error);

/* The range that a name implies whatever the family. False where it depends on the family. */
bool quantity_range_by_name(struct span text, struct range *range);

static inline bool quantity_is_parameter(const struct quantity *quantity)
{
    return quantity->kind == QUANTITY_PARAMETER || quantity->kind == QUANTITY_RECIPROCAL;
}

/* The time by which the cumulative hazard is this much. */
struct quantity quantity_quantile(const struct law *law, double cumhaz);

/* What a contrast compares. */
struct quantity quantity_of_group(const struct quantity *contrast);

/* Whether it is one group's survival at a time within life, and so the inverse of its quantile. */
static inline bool quantity_inverts_quantile(const struct quantity *quantity, const struct law *law)
{
    return quantity->kind == QUANTITY_SURVIVAL && quantity->contrast == CONTRAST_NONE &&
           (law->whole_line || quantity->argument > 0);
}

/* The quantity in one group, as a coordinate on its own_range. */
void quantity_jet(const struct quantity *quantity, const struct law *law, const double *coordinate,
                  enum order order, struct jet *jet);

/* A contrast's coordinate, as a jet in the two groups' coordinates. */
void contrast_jet(const struct quantity *quantity, double first, double second, struct jet *jet);

/* The value under a model given by group; `second` is for contrasts. NaN where the quantity is a
 * parameter of `asked` and the model is of another family. */
double quantity_truth(const struct quantity *quantity, const struct law *asked, const struct law *law,
                      const double *first, const double *second);

#endif
