/* Which units a column's numbers would count, by its name. */
#ifndef CENSOR_IO_DETECT_COUNT_NAMES_H
#define CENSOR_IO_DETECT_COUNT_NAMES_H

#include "io/detect/vocabulary.h"

enum topic {
    TOPIC_NONE,
    TOPIC_FAILURES,
    TOPIC_RETURNS, /* failures that imply more units: also claims and rejects */
    TOPIC_SURVIVORS,
    TOPIC_UNITS /* on test, or shipped */
};

enum topic topic_of_name(struct span name);

#endif
