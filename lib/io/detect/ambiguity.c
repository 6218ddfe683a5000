/* Refuses where a reading would be a guess. */
#include "io/detect/count_tables.h"

#include <limits.h>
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

/* "Age" and "year" are as often a covariate's name as the lifetime's, and "Repair time" is seldom the life of
 * a unit that failed or was suspended. */
static bool could_be_time(const struct column *column, const struct column *taken,
                          const struct column *status)
{
    if (column->numbers <= column->codes || taken->meaning.role != ROLE_TIME ||
        taken->meaning.certainty == OWN_NAME)
        return false;
    const bool is_unknown = column->meaning.role == ROLES && !column_is_serial(column);
    if (taken->meaning.certainty == IF_VALUES_AGREE && is_unknown)
        return true;
    if (name_hints_at(taken->name, HINT_OTHER_DURATION))
        return name_hints_at(column->name, HINT_USE) ||
               (is_unknown && (status->words > 0 || status->counted == COUNTS_FAILURES));
    return name_hints_at(column->name, HINT_METER) && !name_hints_at(taken->name, HINT_LIFETIME);
}

/* A database may write 0 for no date, code or sum of money. */
static bool zero_is_gap(const struct column *column)
{
    return name_hints_at(column->name, HINT_FAILURE_RECORD) &&
           text_holds_word(column->name, "date code amount") && !column_is_flag(column);
}

/* Whether only units that failed would have a value here. */
static bool gap_would_be_survivor(const struct column *column)
{
    return column->dates > 0 || (column->months > 0 && column->months == column->filled) ||
           (name_hints_at(column->name, HINT_FAILURE_RECORD) && !column_is_mode(column)) ||
           (column->filled > 0 &&
            (text_holds_word(column->name, "date datum") ||
             (name_hints_at(column->name, HINT_ENDING) && column->numbers == column->filled &&
              range_is_of_dates(column->smallest, column->largest))));
}

static bool is_of_no_unit(const struct fields *row)
{
    size_t missing = 0;
    while (missing < row->count && numeral_kind(row->of[missing]) == NUMERAL_MISSING)
        missing++;
    return missing == row->count || text_is_summary(row->of[0]);
}

/* A gap on a row of totals or dashes, or beside a word where the time should be, is no unit's. */
static bool has_gaps(const struct column *column, const struct column *time)
{
    size_t excused = time->filled - time->numbers;
    for (size_t row = 0; row < column->rows->count; row++)
        excused += is_of_no_unit(&column->rows->of[row]);
    const bool has_words_among_dates =
        column->dates > 0 && column->numbers == 0 && name_hints_at(column->name, HINT_ENDING);
    return column->gaps + (zero_is_gap(column) ? column->zeros : 0) +
               (has_words_among_dates ? column->filled - column->dates - column->months : 0) >
           excused;
}

/* A start and a stop are an interval's ends, but with a status they are the ages at which a watch began and
 * ended. An open end shows the first, as do names such as "lower". */
static bool could_be_entry_and_exit(const struct column *start, const struct column *stop, size_t rows)
{
    return start->numbers == rows && stop->numbers == rows && start->bounds + stop->bounds == 0 &&
           start->meaning.role == ROLE_LOWER && !name_hints_at(start->name, HINT_LOWER_END);
}

/* Appends the options that would read it as the status. */
static void offer_status(const struct column *column, struct error *error)
{
    const bool is_plain =
        column->words == column->filled || (column->words + column->truths == column->filled &&
                                            polarity_of_status(column->name) != POLARITY_UNKNOWN);
    offer_column(column, ROLE_STATUS, error);
    if (!is_plain)
        error_append(error, " and the code of a failure with --failed CODE");
}

/* Whether any column that is left out could be the size of a lot. */
static bool rows_may_be_lots(const struct table_summary *table)
{
    for (const struct column *column = table->begin; column < table->end; column++)
        if (column_is_left_out(table, column) && column->wholes == table->rows && column->smallest > 1 &&
            !column_is_serial(column))
            return true;
    return false;
}

/* Whether a column that is left out says nothing against the status that the layout gives. */
static bool hides_no_status(const struct table_summary *table, const struct column *column,
                            struct error *error)
{
    const struct column *time = column_for(table, ROLE_TIME), *upper = column_for(table, ROLE_UPPER);
    if (table->layout->may_hide_status && time->bounds == 0 && gap_would_be_survivor(column) &&
        has_gaps(column, time))
        return bad_data(error,
                        "'%.*s' has gaps, so some units may not have failed; add a column 'status' with fail "
                        "or right%s",
                        SPAN_SHOWN(column->name),
                        column->dates > 0 && name_hints_at(column->name, HINT_FAILURE_RECORD)
                            ? ""
                            : ", or give --status none if every unit failed");
    if (!could_be_status(column, table->rows))
        return true;
    if (table->layout->may_hide_status) {
        error_set(error, EXIT_DATA, "no column is known to hold the status, but '%.*s' might; %sgive",
                  SPAN_SHOWN(column->name),
                  column->numbers > 0 && rows_may_be_lots(table)
                      ? "if it counts the failures in a lot, " OWN_ROWS "; if not, "
                      : "");
        offer_status(column, error);
        error_append(error, ", or --status none if every unit failed");
        return false;
    }
    if (!role_is_open(table, ROLE_STATUS) || table->options->column[ROLE_UPPER] ||
        layout_has(table->layout, ROLE_ENTRY) || !could_be_entry_and_exit(time, upper, table->rows) ||
        (column->numbers + column->words + column->truths == 0 && !column_is_mode(column)))
        return true;
    error_set(error, EXIT_DATA,
              "'%.*s' and '%.*s' could be the ages on entry and exit, or the ends of an interval; for the "
              "first give",
              SPAN_SHOWN(time->name), SPAN_SHOWN(upper->name));
    offer_column(time, ROLE_ENTRY, error);
    offer_column(upper, ROLE_TIME, error);
    offer_status(column, error);
    error_append(error, ", and for the second --status none");
    return false;
}

/* As a spreadsheet's AutoSum leaves it: the other columns have nothing on that row. */
static bool ends_in_total(const struct column *time, const struct column *other, size_t rows)
{
    return rows > 3 && other->filled == rows - 1 && isnan(other->last) &&
           fabs(time->sum - 2 * time->last) < 1e-9 * time->sum;
}

static bool rightly_left_out(const struct table_summary *table, const struct column *column,
                             struct error *error)
{
    const struct column *time = column_for(table, ROLE_TIME);
    const bool numbers_rows = column->index == 0 && (column->rises || column->name.length == 0);
    if (table->layout->separator == SEPARATOR_BLANKS && table->end[-1].filled == 0 && column < time &&
        column->numbers > 0 && !numbers_rows && !table->options->column[ROLE_TIME])
        return bad_data(error,
                        "the header has more words than the rows have fields; put quotes round each name "
                        "that holds a space, or give the times' column by number with --time COL");
    if (table->layout->may_hide_status && ends_in_total(time, column, table->rows))
        return bad_data(error,
                        "the last '%.*s' is the sum of the others; remove that row, or give --status none if "
                        "it is a unit's",
                        SPAN_SHOWN(time->name));
    if (!numbers_rows && !hides_no_status(table, column, error))
        return false;
    const bool may_count = role_is_open(table, ROLE_COUNT) && !layout_has(table->layout, ROLE_RANK) &&
                           could_be_count(column) && !numbers_rows;
    if (may_count && column->counted == COUNTS_SURVIVORS) /* under --status there is a warning instead */
        return table->options->column[ROLE_STATUS] || survivors_left_out(column, error);
    if (may_count)
        return bad_data(error,
                        "'%.*s' might be the number of units on each row; name it with --count COL, or give "
                        "--count none if each row is one unit",
                        SPAN_SHOWN(column->name));
    if (role_is_open(table, ROLE_ENTRY) && role_is_open(table, ROLE_UPPER) && could_be_start(column, time))
        return bad_data(error,
                        "'%.*s' might be the age at which each unit came under watch; name it with --entry "
                        "COL, or give --entry none if all were watched from new",
                        SPAN_SHOWN(column->name));
    return table->options->column[ROLE_TIME] ||
           !could_be_time(column, time, column_for(table, ROLE_STATUS)) ||
           bad_data(error, "both '%.*s' and '%.*s' could be the time column; choose with --time COL",
                    SPAN_SHOWN(time->name), SPAN_SHOWN(column->name));
}

static bool has_plain_codes(const struct layout *layout, const struct column *status, struct error *error)
{
    if (status->dates > 0 && status->words + status->truths == 0)
        return bad_data(error, "'%.*s' holds dates, not statuses; add a column 'status' with fail or right%s",
                        SPAN_SHOWN(status->name),
                        status->gaps > 0 ? "" : ", or give --status none if every unit failed");
    if (status->counted == COUNTS_FAILURES && status->numbers + status->shares == status->filled &&
        status->truths < status->filled && !(status->smallest < 0))
        return bad_data(
            error,
            "'%.*s' could count the failures, or hold codes; put counts under 'time status count', with "
            "rows of their own for the survivors, or else give the code of a failure with --failed CODE",
            SPAN_SHOWN(status->name));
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

bool check_ambiguity(const struct table_summary *table, struct error *error)
{
    struct layout *layout = table->layout;
    for (const struct column *column = table->begin; table->named && column < table->end; column++) {
        if (!column_is_left_out(table, column))
            continue;
        if (!rightly_left_out(table, column, error))
            return false;
        if (column->index < CHAR_BIT * sizeof layout->gap_means_survivor &&
            column_for(table, ROLE_TIME)->bounds == 0 && gap_would_be_survivor(column)) {
            layout->gap_means_survivor |= UINT64_C(1) << column->index;
            layout->zero_is_gap |= (uint64_t)zero_is_gap(column) << column->index;
        }
    }
    if (!layout_has(layout, ROLE_STATUS))
        return !table->options->failed ||
               bad_usage(error, "--failed needs a status column; name it with --status COL");
    return table->options->failed || has_plain_codes(layout, column_for(table, ROLE_STATUS), error);
}
