/* From a family's formulas to the programs of its law. */
#ifndef CENSOR_FAMILY_DERIVE_H
#define CENSOR_FAMILY_DERIVE_H

#include "family/law.h"

/* Needs the law's family, parameters, scales and axis. Fails on a formula that cannot be read. */
bool law_derive(struct law *law, struct error *error);
void law_forget_programs(struct law *law);

#endif
