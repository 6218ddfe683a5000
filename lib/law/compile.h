/* From a family's formulas to the programs of its law. */
#ifndef CENSOR_LAW_COMPILE_H
#define CENSOR_LAW_COMPILE_H

#include "law/law.h"

/* Needs the law's family, parameters and axis; a range of no width is a constant. With VALUE_ONLY, the law
 * serves only for member_value() and member_fault(). Fails on a formula that cannot be read. */
bool law_compile(struct law *law, enum order most, struct error *error);
void law_forget_programs(struct law *law);

#endif
