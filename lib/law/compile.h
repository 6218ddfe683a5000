/* From a family's formulas to the programs of its law. */
#ifndef CENSOR_LAW_COMPILE_H
#define CENSOR_LAW_COMPILE_H

#include "expr/graph.h"
#include "law/law.h"

/* Needs the law's family, parameters and axis; a range of no width is a constant. With VALUE_ONLY, the law
 * serves only for member_value() and member_fault(). Fails on a formula that cannot be read. */
bool law_compile(struct law *law, enum order most, struct error *error);
void law_forget_programs(struct law *law);

/* How far from 1 a formula's total probability may be, as when its constants are typed to 7 digits. */
#define TOTAL_SLACK 1e-6

/* In validity.c. Whether the density is finite and positive, for members in general, at an earliest or a
 * latest time. */
bool law_jumps_at(const struct law *law, size_t parameter);

/* The same at an end of the support that is a number. */
bool law_jumps_at_time(const struct law *law, enum end end, double time);

#endif
