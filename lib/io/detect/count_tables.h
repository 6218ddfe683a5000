/* Refuses the tables that count units in columns: warranty returns, readouts and life tables. */
#ifndef CENSOR_IO_DETECT_COUNT_TABLES_H
#define CENSOR_IO_DETECT_COUNT_TABLES_H

#include "io/detect/column_summary.h"

#define OWN_ROWS                                                                                             \
    "give the failures and the survivors rows of their own, under 'time status count', or under 'lower "     \
    "upper count' if the failures fell between readouts"

/* Sets the error, and is false. */
bool survivors_left_out(const struct column *column, struct error *error);

/* Refuses a life table, or two lists side by side. */
bool columns_are_not_by_outcome(const struct table_summary *table, struct error *error);

/* Refuses a table whose rows count the failures among more units, as warranty and readout tables do. Where
 * the user has named the status, it only warns of the units that are left out. */
bool check_counts(const struct table_summary *table, struct error *error);

#endif
