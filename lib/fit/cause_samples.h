/* What a sample says of one cause's lifetimes, with a fit to fill in what it does not. */
#ifndef CENSOR_FIT_CAUSE_SAMPLES_H
#define CENSOR_FIT_CAUSE_SAMPLES_H

#include "model/equation.h"
#include "sample/sample.h"

/* The chance that a row's failures are from a cause, from the shares of equation_cause_shares(). */
double row_share_of_cause(const struct row *row, const double *share, size_t causes, size_t cause);

/* Why a row says nothing of one cause without a fit, as a bit for each reason; 0 if it does. */
enum { ROW_IS_MASKED = 1, ROW_IS_UNTIMED = 2, ROW_IS_TRUNCATED = 4 };
unsigned row_needs_fit(const struct row *row, size_t causes);

enum { MOST_ROWS_OF_CAUSE = 3 };

/* Writes the rows that one stands for, were the cause to act alone, and returns their number. They have no
 * horizons, their counts need not be whole, and they keep the row's set of causes. The equation is read only
 * if row_needs_fit(). */
size_t rows_of_cause(const struct row *row, size_t causes, size_t cause, const struct equation *equation,
                     struct row own[MOST_ROWS_OF_CAUSE], struct arena *arena);

#endif
