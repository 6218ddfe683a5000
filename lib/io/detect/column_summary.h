/* What a column's name and first values show. */
#ifndef CENSOR_IO_DETECT_COLUMN_SUMMARY_H
#define CENSOR_IO_DETECT_COLUMN_SUMMARY_H

#include "io/detect/layout.h"
#include "io/detect/name_hints.h"

struct column {
    const struct first_rows *rows; /* NULL for the column of a role that has none */
    size_t index;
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

/* A table whose columns are being given their roles. */
struct table_summary {
    const struct column *begin, *end;
    size_t rows;
    bool named;
    struct layout *layout;
    const struct reading_options *options;
};

struct table_summary table_summary_of(struct layout *layout, const struct first_rows *rows,
                                      struct arena *arena);

/* For a role that has no column, one with no name and no values. */
const struct column *column_for(const struct table_summary *table, enum role role);

/* Whether it has no column, and the user has not said that it has none. */
static inline bool role_is_open(const struct table_summary *table, enum role role)
{
    return !layout_has(table->layout, role) && !table->options->column[role];
}

static inline bool column_is_left_out(const struct table_summary *table, const struct column *column)
{
    return !layout_uses(table->layout, column->index);
}

/* NaN unless that row holds a plain number. */
double column_number(const struct column *column, size_t row);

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
void offer_column(const struct column *column, enum role role, struct error *error);

/* In ambiguity.c. Refuses a layout if its status could be read two ways, or a column that it leaves out could
 * change the fit. */
bool check_ambiguity(const struct table_summary *table, struct error *error);

#endif
