/* Refuses where a reading would be a guess. */
#include "io/column.h"

#include <math.h>

static bool could_be_status(const struct column *column, size_t rows)
{
    return column->filled > 0 &&
           (column->words + column->truths == column->filled || column->codes == column->filled ||
            2 * column->words > rows || (column->words > 0 && column->distinct < 3) ||
            (column->distinct == 2 && rows > 2 && column->numbers == 0) ||
            (column_is_mode(column) && (column->filled < rows || column->words + column->truths > 0)));
}

static bool could_be_count(const struct column *column)
{
    return column->meaning.role == ROLE_COUNT && column->filled > 0 && column->wholes == column->filled &&
           !(column->distinct == 1 && column->has_one) &&
           (column->meaning.certainty > UNLIKELY || column->has_one);
}

static bool could_be_start(const struct column *column, const struct column *time)
{
    return column->meaning.role == ROLE_LOWER && column->numbers == column->filled &&
           column->zeros < column->filled && !(column->largest > time->largest) &&
           !span_among(column->name, "min l low");
}

/* "Age" and "year" are as often a covariate's name as the lifetime's. */
static bool could_be_time(const struct column *column, const struct column *taken)
{
    return taken->meaning.role == ROLE_TIME && taken->meaning.certainty == IF_VALUES_AGREE &&
           column->meaning.role == ROLES && column->numbers > column->codes && !column_is_serial(column);
}

/* As a spreadsheet's AutoSum leaves it: the other columns have nothing on that row. */
static bool ends_in_total(const struct column *time, const struct column *other, size_t rows)
{
    return rows > 3 && other->filled == rows - 1 && isnan(other->last) &&
           fabs(time->sum - 2 * time->last) < 1e-9 * time->sum;
}

static bool rightly_left_out(const struct layout *layout, const struct columns *columns, size_t index,
                             const struct reading_options *options, struct error *error)
{
    const struct column *column = &columns->of[index], *time = &columns->of[layout->column[ROLE_TIME]];
    bool open[NAMED_ROLES];
    for (size_t role = 0; role < NAMED_ROLES; role++)
        open[role] = !options->column[role] && !layout_has(layout, (enum role)role);
    const bool numbers_rows = index == 0 && (column->rises || column->name.length == 0);
    if (layout->separator == SEPARATOR_BLANKS && columns->of[columns->count - 1].filled == 0 &&
        column < time && column->numbers > 0 && !numbers_rows && !options->column[ROLE_TIME])
        return bad_data(error,
                        "the header has more words than the rows have fields; put quotes round each name "
                        "that holds a space, or give the times' column by number with --time COL");
    if (layout->may_hide_status && ends_in_total(time, column, columns->rows))
        return bad_data(error,
                        "the last '%.*s' is the sum of the others; remove that row, or give --status none if "
                        "it is a unit's",
                        SPAN_SHOWN(time->name));
    if (layout->may_hide_status && could_be_status(column, columns->rows) && !numbers_rows)
        return bad_data(error,
                        "no column is known to hold the status, but '%.*s' might; name it with "
                        "--status COL, or give --status none if every unit failed",
                        SPAN_SHOWN(column->name));
    if (open[ROLE_COUNT] && !layout_has(layout, ROLE_RANK) && could_be_count(column) && !numbers_rows)
        return bad_data(error,
                        "'%.*s' might be the number of units on each row; name it with --count COL, or give "
                        "--count none if each row is one unit",
                        SPAN_SHOWN(column->name));
    if (open[ROLE_ENTRY] && open[ROLE_UPPER] && could_be_start(column, time))
        return bad_data(error,
                        "'%.*s' might be the age at which each unit came under watch; name it with --entry "
                        "COL, or give --entry none if all were watched from new",
                        SPAN_SHOWN(column->name));
    return options->column[ROLE_TIME] || !could_be_time(column, time) ||
           bad_data(error, "both '%.*s' and '%.*s' could be the time column; choose with --time COL",
                    SPAN_SHOWN(time->name), SPAN_SHOWN(column->name));
}

static bool has_plain_codes(const struct layout *layout, const struct column *status, struct error *error)
{
    if (status->has_two && status->codes == status->filled)
        return bad_data(error,
                        "column '%.*s' has the code 2, and programs differ on what that means; give the code "
                        "of a failure with --failed CODE",
                        SPAN_SHOWN(status->name));
    return status->truths == 0 || layout->polarity != POLARITY_UNKNOWN ||
           bad_data(error,
                    "under '%.*s', a 1 or a yes could mean a failure or a survivor; give the code of a "
                    "failure with --failed CODE",
                    SPAN_SHOWN(status->name));
}

bool layout_is_beyond_doubt(const struct layout *layout, const struct columns *columns,
                            const struct reading_options *options, struct error *error)
{
    for (size_t i = 0; columns->named && i < columns->count; i++)
        if (!layout_uses(layout, i) && !rightly_left_out(layout, columns, i, options, error))
            return false;
    if (!layout_has(layout, ROLE_STATUS))
        return !options->failed ||
               bad_usage(error, "--failed needs a status column; name it with --status COL");
    return options->failed || has_plain_codes(layout, &columns->of[layout->column[ROLE_STATUS]], error);
}

/* Whether the first is a status, and the second has no 0 for the rows of the other fate. */
static bool is_status_beside(const struct column *first, const struct column *second)
{
    return first->truths == first->filled && (second->truths == second->filled || second->zeros == 0);
}

/* A life table, or two lists side by side.  */
bool columns_are_not_by_fate(const struct columns *columns, struct error *error)
{
    const struct column *gone = NULL, *left = NULL;
    for (const struct column *column = columns->of; column < columns->of + columns->count; column++) {
        if (column->meaning.role == ROLE_STATUS && column->meaning.certainty == OWN_NAME)
            return true;
        if (column->filled == 0 || column->numbers < column->filled)
            continue;
        if (text_hints_at_survivor(column->name) || text_holds_word(column->name, "censor censoring lost"))
            left = column;
        else if (text_holds_word(column->name, "fail failed failure failures dead died deaths event events"))
            gone = column;
    }
    return !gone || !left || (gone->meaning.role == ROLE_TIME) != (left->meaning.role == ROLE_TIME) ||
           is_status_beside(gone, left) || is_status_beside(left, gone) ||
           bad_data(error,
                    "'%.*s' and '%.*s' give failures and survivors a column each; give each its own rows "
                    "instead, under 'time status count', or name the columns with --time and --status",
                    SPAN_SHOWN(gone->name), SPAN_SHOWN(left->name));
}
