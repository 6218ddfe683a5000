/* The handbooks' chi-square bounds, for a model whose one free parameter only multiplies the hazard. With no
 * failure they are the Weibayes bound (Nelson 1985). */
#ifndef CENSOR_INTERVAL_EXACT_CHI_SQUARE_H
#define CENSOR_INTERVAL_EXACT_CHI_SQUARE_H

#include "fit/analysis.h"

/* Fills in the ends of a result, and with no failure its estimate too. Any other model, a row that is not a
 * failure or a survivor, and a contrast are usage errors. */
bool chi_square_interval(const struct analysis *analysis, const struct target *target,
                         const struct confidence *confidence, struct result *result, struct error *error);

#endif
