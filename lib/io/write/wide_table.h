/* A long table made wide, as papers print them. */
#ifndef CENSOR_IO_WRITE_WIDE_TABLE_H
#define CENSOR_IO_WRITE_WIDE_TABLE_H

#include "base/buffer.h"

/* Turns the values of the `across` columns into parts of column names; an empty list means whichever of
 * group, at, system, quantity and method the table has. The other columns before the last of those tell the
 * rows apart, and those after it fill the cells. Both tables are tab-separated, with a header. */
bool table_widen(struct span rows, const char *across, struct buffer *wide, struct error *error);

/* The column of a name in a tab-separated header. An unknown one is a usage error that lists the others. */
bool header_find(struct span header, struct span name, size_t *column, struct error *error);

/* The same for the first name in a list, which it takes off. A name such as median@celsius=10,volts=5 runs on
 * over commas for as long as the header has it so. */
bool header_take(struct span header, struct span *list, size_t *column, struct error *error);

#endif
