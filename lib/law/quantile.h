/* Quantiles, by formula where the family has one and else by search. They are asked for by cumulative
 * hazard, h = -ln(1 - p), which keeps both tails accurate. */
#ifndef CENSOR_LAW_QUANTILE_H
#define CENSOR_LAW_QUANTILE_H

#include "law/law.h"

/* One member of a family, ready to give many quantiles. */
struct inverse {
    const struct law *law;
    double coordinate[MAX_PARAMETERS];
    const double *table; /* first guesses for the search; may be NULL */
};

struct inverse inverse_of(const struct law *law, const double *coordinate);

/* Worth its cost before some hundreds of quantiles. */
void inverse_tabulate(struct inverse *inverse, struct arena *arena);

/* Replaces each cumulative hazard by its place on the axis, or by its time. The array is padded. */
void inverse_places(const struct inverse *inverse, double *values, size_t count);
void inverse_times(const struct inverse *inverse, double *values, size_t count);

double law_place(const struct law *law, const double *coordinate, double cumhaz);
void law_place_jet(const struct law *law, const double *coordinate, double cumhaz, enum order order,
                   struct jet *place);

#endif
