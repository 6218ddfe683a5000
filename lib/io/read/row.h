/* One line's fields as a row of a sample. */
#ifndef CENSOR_IO_READ_ROW_H
#define CENSOR_IO_READ_ROW_H

#include "io/detect/layout.h"
#include "sample/sample.h"

enum row_outcome {
    ROW_BAD,
    ROW_NO_TIME, /* or a covariate is missing: bad too, unless the user lets such rows be skipped */
    ROW_READ
};

/* Leaves the group, the system and the causes to the caller. A rank goes in the count. */
enum row_outcome row_read(const struct layout *layout, const struct fields *fields, struct row *row,
                          struct error *error);

/* An item of a list, such as 90, 90+ or <5. */
enum row_outcome row_read_item(const struct layout *layout, struct span item, struct row *row,
                               struct error *error);

/* Whether a line that starts with this field is a total or the like; the error then says so. */
bool row_sums_up(struct span first, struct error *error);

#endif
