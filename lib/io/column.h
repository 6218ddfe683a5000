/* What a column's name and first values show. */
#ifndef CENSOR_IO_COLUMN_H
#define CENSOR_IO_COLUMN_H

#include "io/layout.h"

struct column {
    struct span name;
    struct meaning meaning;
    size_t filled, numbers, wholes, zeros, dates;
    size_t words, truths, codes; /* such as F, such as 1 or yes, and the numbers from -1 to 2 */
    size_t distinct;             /* exact up to 3 */
    double largest, sum, last;   /* of its plain numbers */
    bool has_one, has_two, has_t;
    bool rises, counts_rows; /* whole numbers that only go up, and that go up by 1 */
    bool repeats;            /* among its first values */
};

struct columns {
    struct column *of;
    size_t count, rows;
    bool named;
};

struct columns columns_of_sheet(const struct sheet *sheet, size_t count, struct arena *arena);

/* Whether its name is one such as "Failure mode". */
static inline bool column_is_mode(const struct column *column)
{
    return column->meaning.role == ROLE_STATUS && column->meaning.certainty == DOUBTFUL;
}

/* Whether it only tells the rows apart. */
bool column_is_serial(const struct column *column);

bool columns_are_not_by_fate(const struct columns *columns, struct error *error);

/* Refuses a layout if its status could be read two ways, or a column that it leaves out could change the fit.
 */
bool layout_is_beyond_doubt(const struct layout *layout, const struct columns *columns,
                            const struct reading_options *options, struct error *error);

#endif
