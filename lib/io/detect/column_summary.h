/* What a column's name and first values show. */
#ifndef CENSOR_IO_DETECT_COLUMN_SUMMARY_H
#define CENSOR_IO_DETECT_COLUMN_SUMMARY_H

#include "io/detect/count_names.h"
#include "io/detect/layout.h"
#include "io/detect/name_hints.h"

struct column {
    struct span name;
    struct meaning meaning;
    enum counted counted;
    size_t filled, numbers, wholes, zeros, dates;
    size_t gaps; /* empty fields, and stand-ins such as 9999-12-31 */
    size_t bounds;
    size_t months;                       /* dates with no day, or with the month in letters */
    size_t shares;                       /* such as 2% and 1/77 */
    size_t words, truths, codes;         /* such as F, such as 1 or yes, and the numbers from -1 to 2 */
    size_t distinct;                     /* exact up to 3 */
    double smallest, largest, sum, last; /* of its plain numbers */
    double least_step, most_step;        /* from one row to the next */
    bool has_one, has_two, has_t, has_true, has_failure;
    bool has_none_out_of;    /* such as 0/77 */
    bool rises, counts_rows; /* whole numbers that only go up, and that go up by 1 */
    bool repeats;            /* among its first values */
};

struct columns {
    struct column *of;
    size_t count, rows;
    bool named;
    const struct first_rows *first_rows;
};

struct columns columns_of_rows(const struct first_rows *rows, size_t count, struct arena *arena);

/* For a role that has no column, one with no name and no values. */
const struct column *column_for(const struct layout *layout, const struct columns *columns, enum role role);

/* NaN unless that row holds a plain number. */
double column_number(const struct columns *columns, const struct column *column, size_t row);

/* Whether it has values, and all are such as 0, 1 and yes. */
static inline bool column_is_flag(const struct column *column)
{
    return column->filled > 0 && column->truths == column->filled;
}

/* Whether its name is one such as "Failure mode". */
static inline bool column_is_mode(const struct column *column)
{
    return column->meaning.role == ROLE_STATUS && column->meaning.certainty == DOUBTFUL;
}

/* Whether it only tells the rows apart. */
bool column_is_serial(const struct column *column);

/* Appends the option that gives the column this role, as a shell would take it. */
void offer_column(const struct columns *columns, const struct column *column, enum role role,
                  struct error *error);

#define OWN_ROWS                                                                                             \
    "give the failures and the survivors rows of their own, under 'time status count', or under 'lower "     \
    "upper count' if the failures fell between readouts"

/* Sets the error, and is false. */
bool survivors_left_out(const struct column *column, struct error *error);

/* Refuses a life table, or two lists side by side. */
bool columns_are_not_by_outcome(const struct columns *columns, struct error *error);

/* Refuses a table whose rows count the failures among more units, as warranty and readout tables do. Where
 * the user has named the status, it only warns of the units that are left out. */
bool layout_check_counts(struct layout *layout, const struct columns *columns,
                         const struct reading_options *options, struct error *error);

/* Refuses a layout if its status could be read two ways, or a column that it leaves out could change the fit.
 */
bool layout_check_doubts(struct layout *layout, const struct columns *columns,
                         const struct reading_options *options, struct error *error);

#endif
