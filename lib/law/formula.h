/* Families that users type. */
#ifndef CENSOR_LAW_FORMULA_H
#define CENSOR_LAW_FORMULA_H

#include "law/law.h"

struct law *formula_law(struct span text, struct error *error);

#endif
