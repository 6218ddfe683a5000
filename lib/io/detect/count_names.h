/* Which units a column's numbers would count, by its name. */
#ifndef CENSOR_IO_DETECT_COUNT_NAMES_H
#define CENSOR_IO_DETECT_COUNT_NAMES_H

#include "io/detect/vocabulary.h"

enum counted {
    COUNTS_NOTHING,
    COUNTS_FAILURES,
    COUNTS_RETURNS, /* failures that imply more units: also claims and rejects */
    COUNTS_SURVIVORS,
    COUNTS_UNITS /* on test, or shipped */
};

enum counted counted_by_name(struct span name);

#endif
