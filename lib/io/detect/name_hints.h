/* What a column's name hints at, where that bears on a reading but gives the column no role. */
#ifndef CENSOR_IO_DETECT_NAME_HINTS_H
#define CENSOR_IO_DETECT_NAME_HINTS_H

#include "io/detect/vocabulary.h"

#define FAILING "fail fails failed failure failures fault faults broken dead defect defects event events"

/* What 1 or TRUE means in a status column of this name. */
enum polarity polarity_of_status(struct span name);

/* Such as "Cum. failures". */
bool name_is_cumulative(struct span name);

bool text_names_month(struct span text);

/* Such as "3", "Jul", "2024-07" or "M3". */
bool name_is_of_period(struct span name);

/* Such as "Failure date" or "Claim no". */
bool name_is_of_failure_record(struct span name);

/* One of those, or such as "End" or "Removed". */
bool name_is_of_ending(struct span name);

/* Such as "Lower" or "L", but not "Start". */
bool name_is_of_lower_end(struct span name);

/* Such as "Hours to failure". */
bool name_is_of_lifetime(struct span name);

/* Such as "Repair time" or "Ship month". */
bool name_is_of_other_duration(struct span name);

/* Such as "Odometer". */
bool name_is_of_meter(struct span name);

/* One of those, or such as "Age" or "Distance". */
bool name_may_be_of_use(struct span name);

/* Such as "Miles" or "Life (h)", but not "Days". */
bool name_gives_unit_of_use(struct span name);

#endif
