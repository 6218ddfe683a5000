/* The distance's p-value, by the parametric bootstrap with a refit. */
#ifndef CENSOR_GOF_KS_P_VALUE_H
#define CENSOR_GOF_KS_P_VALUE_H

#include "gof/compare_families.h"

/* Gives each part's verdict its p-value, or the reason why it has none. Fails if the plan does not suit the
 * sample. */
bool p_values_find(const struct trial *trial, const struct analysis *analysis, const struct fit *fits,
                   struct verdict *verdict, struct arena *arena, struct error *error);

#endif
