/* Assertions for the C tests. A failed one prints its place and lets the test go on. */
#ifndef CENSOR_UNIT_SUPPORT_CHECK_H
#define CENSOR_UNIT_SUPPORT_CHECK_H

#include "base/error.h"

#include <stdint.h>

/* Call first. */
void checks_begin(void);

/* The same, for a program that takes SAMPLES SEED [FIRST], and at most so many arguments. It exits on bad
 * ones. */
void checks_begin_run(int argc, char **argv, int most, const char *usage, uint64_t *const number[3]);

/* The exit status: a failure if any check failed, or if there was none. */
int checks_end(void);

/* Names the case under way, for the messages of the checks that follow. */
void checks_about(const char *format, ...) PRINTF_LIKE(1, 2);

bool check_at(const char *file, int line, bool holds, const char *what);

/* Whether the two differ by at most tolerance * (floor + |wanted|). Equal infinities agree; NaN never does.
 */
bool check_near_at(const char *file, int line, double found, double wanted, double tolerance, double floor,
                   const char *what);

#define CHECK(holds) check_at(__FILE__, __LINE__, holds, #holds)

/* CHECK_RELATIVE is for figures of any size, CHECK_CLOSE for those that may pass through 0. */
#define CHECK_RELATIVE(found, wanted, tolerance)                                                             \
    check_near_at(__FILE__, __LINE__, found, wanted, tolerance, 0, #found)
#define CHECK_CLOSE(found, wanted, tolerance)                                                                \
    check_near_at(__FILE__, __LINE__, found, wanted, tolerance, 1, #found)

#endif
