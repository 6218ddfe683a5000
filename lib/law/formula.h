/* Families that users type. */
#ifndef CENSOR_LAW_FORMULA_H
#define CENSOR_LAW_FORMULA_H

#include "law/law.h"

/* Fills a zeroed law, which is to be freed even after a usage error. */
bool formula_read(struct span text, struct law *law, struct error *error);

#endif
