/* What a column's name hints at, where that bears on a reading but gives the column no role. */
#ifndef CENSOR_IO_DETECT_NAME_HINTS_H
#define CENSOR_IO_DETECT_NAME_HINTS_H

#include "io/detect/vocabulary.h"

enum hint {
    HINT_NONE,
    HINT_CUMULATIVE,     /* "Cum. failures" */
    HINT_MONTH,          /* "Jul" */
    HINT_FAILURE_RECORD, /* "Failure date" or "Claim no" */
    HINT_ENDING,         /* one of those, or "End" or "Removed" */
    HINT_LOWER_END,      /* "Lower" or "L", but not "Start" */
    HINT_LIFETIME,       /* "Hours to failure" */
    HINT_OTHER_DURATION, /* "Repair time" or "Ship month" */
    HINT_METER,          /* "Odometer" */
    HINT_USE,            /* a meter, or "Age" or "Distance" */
    HINT_UNIT_OF_USE     /* a meter, or "Miles", but not "Days" */
};

bool name_hints_at(struct span name, enum hint hint);

/* Also looks within brackets, as for "Life (h)". */
bool name_gives_unit_of_use(struct span name);

/* Such as "3", "Jul", "2024-07" or "M3". */
bool name_is_of_period(struct span name);

/* What 1 or TRUE means in a status column of this name. */
enum polarity polarity_of_status(struct span name);

/* Which units a column's numbers would count. */
enum counted {
    COUNTS_NOTHING,
    COUNTS_FAILURES,
    COUNTS_RETURNS, /* failures that imply more units: also claims and rejects */
    COUNTS_SURVIVORS,
    COUNTS_UNITS /* on test, or shipped */
};

enum counted counted_by_name(struct span name);

#endif
