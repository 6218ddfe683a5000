/* Families that users type. */
#ifndef CENSOR_FAMILY_FORMULA_H
#define CENSOR_FAMILY_FORMULA_H

#include "family/law.h"

struct law *formula_law(struct span text, struct error *error);

#endif
