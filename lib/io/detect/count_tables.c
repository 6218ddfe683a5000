#include "io/detect/count_tables.h"

#include <math.h>

bool survivors_left_out(const struct column *column, struct error *error)
{
    return bad_data(error, "the survivors under '%.*s' would be left out; " OWN_ROWS,
                    SPAN_SHOWN(column->name));
}

static bool is_numeric(const struct column *column)
{
    return column->filled > 0 && column->numbers == column->filled;
}

/* Whether each row has a 1 in one of them and a 0 in the other. */
static bool are_complements(const struct column *first, const struct column *second)
{
    for (size_t row = 0; row < first->rows->count; row++)
        if (column_number(first, row) + column_number(second, row) != 1)
            return false;
    return true;
}

/* Whether the first is a status, and the second has no 0 for the rows of the other outcome. */
static bool is_status_beside(const struct column *first, const struct column *second)
{
    return column_is_flag(first) && (column_is_flag(second) || second->zeros == 0);
}

/* Whether the first counts the units that begin each period, and the second those that go on to the next. */
static bool carries_over(const struct column *before, const struct column *after)
{
    if (before->rows->count < 2 || (before->meaning.role != ROLE_COUNT && before->counted != COUNTS_UNITS) ||
        !(before->sum > after->sum) || !(before->smallest > 2))
        return false;
    for (size_t row = 1; row < before->rows->count; row++)
        if (column_number(before, row) != column_number(after, row - 1))
            return false;
    return true;
}

bool columns_are_not_by_outcome(const struct table_summary *table, struct error *error)
{
    const struct column *gone = NULL, *left = NULL;
    for (const struct column *column = table->begin; column < table->end; column++) {
        if (column == column_for(table, ROLE_CAUSE) || column == column_for(table, ROLE_HORIZON))
            continue;
        if (column->meaning.role == ROLE_STATUS &&
            (column->meaning.certainty == OWN_NAME ||
             (column->meaning.certainty > DOUBTFUL && column->filled > 0 && column->words == column->filled)))
            return true;
        if (!is_numeric(column))
            continue;
        if (column > table->begin && carries_over(column - 1, column))
            return survivors_left_out(column, error);
        if (text_hints_at_survivor(column->name) || text_holds_word(column->name, "censor censoring lost") ||
            (gone && span_is(gone->name, "F") && span_is(column->name, "S")))
            left = column;
        else if (text_holds_word(column->name,
                                 "fail failed failure failures dead died deaths event events") ||
                 span_is(column->name, "F"))
            gone = column;
    }
    if (!gone || !left || (gone->meaning.role == ROLE_TIME) != (left->meaning.role == ROLE_TIME))
        return true;
    const bool both_are_statuses = gone->meaning.role == ROLE_STATUS && left->meaning.role == ROLE_STATUS &&
                                   left->meaning.polarity == POLARITY_SURVIVED;
    return (both_are_statuses ? are_complements(gone, left)
                              : is_status_beside(gone, left) || is_status_beside(left, gone)) ||
           bad_data(error, "'%.*s' and '%.*s' give failures and survivors a column each; " OWN_ROWS,
                    SPAN_SHOWN(gone->name), SPAN_SHOWN(left->name));
}

/* The units that a column counts, by its name and its values. */
static enum counted counted_in(const struct column *column)
{
    if (column->has_none_out_of)
        return COUNTS_RETURNS;
    const bool are_dates = column->counted != COUNTS_SURVIVORS &&
                           !text_holds_word(column->name, "units qty quantity") &&
                           (range_is_of_dates(column->smallest, column->largest) ||
                            (column->smallest >= 1990 && column->largest < 2040 && column->distinct > 1));
    return 2 * (column->numbers + column->shares) > column->filled && !are_dates ? column->counted
                                                                                 : COUNTS_NOTHING;
}

/* Shares or percentages that go in even steps from near none to near all. */
static bool holds_plotting_positions(const struct column *column)
{
    const double all = column->largest > 1 ? 100 : 1, unevenness = column->most_step / column->least_step;
    return column->filled > 2 && (column->wholes < column->filled || column->largest == 100) &&
           column->smallest < 0.35 * all && column->largest > 0.65 * all && column->largest <= all &&
           unevenness > 0.8 && unevenness < 1.25;
}

/* Whether it only says what the rows do: that they are all the units, and that these failed one by one. */
static bool restates_rows(const struct column *column, const struct column *count)
{
    const size_t rows = column->rows->count;
    const bool is_counted = count->filled > 0 && !(count->smallest == 1 && count->largest == 1);
    const double units = is_counted ? count->sum : (double)rows;
    if (column->numbers < rows)
        return false;
    if (!is_counted && holds_plotting_positions(column))
        return true;
    if (counted_in(column) == COUNTS_SURVIVORS)
        return column->sum == 0 || (column->most_step < 0 && column->last == 0 && column->largest < units);
    if (column->smallest == 1 && column->largest == 1)
        return !is_counted;
    if (counted_in(column) == COUNTS_UNITS)
        return column->largest == units;
    return column->zeros == 0 &&
           ((column->least_step > 0 && column->last == units) || (is_counted && column->sum == units));
}

/* Whether the first falls on each row by what the second counts, as the units still on test do. */
static bool falls_by(const struct column *units, const struct column *failures)
{
    bool by_earlier = true, by_later = true;
    if (failures->rows->count < 3 || units->filled == 0 || !(units->least_step < 0) || !(units->smallest > 2))
        return false;
    for (size_t row = 1; row < failures->rows->count && (by_earlier || by_later); row++) {
        const double fall = column_number(units, row - 1) - column_number(units, row);
        by_earlier = by_earlier && fall == column_number(failures, row - 1);
        by_later = by_later && fall == column_number(failures, row);
    }
    return by_earlier || by_later;
}

/* Units that fail together are few, and vary in number. */
static bool has_only_large_counts(const struct column *count, const struct column *failed)
{
    return failed->sum > 0 && count->smallest > 10 * failed->sum;
}

/* Whether the count, taken for the units that share a row, could be all those on test. */
static bool could_be_on_test(const struct column *count, const struct column *failed,
                             const struct column *time)
{
    const size_t rows = count->filled > 0 ? count->rows->count : 0;
    double failing = 0; /* the most on one row: under 2, the two readings are one */
    bool as_many_survive = false;
    for (size_t row = 0; row < rows; row++)
        failing = fmax(failing, column_number(count, row) * column_number(failed, row));
    for (size_t row = 0; row < rows; row++)
        as_many_survive =
            as_many_survive || (column_number(failed, row) == 0 && column_number(count, row) == failing);
    const bool is_steady = has_only_large_counts(count, failed)
                               ? as_many_survive || (count->largest < 2 * count->smallest && !time->repeats)
                               : count->distinct == 1 && count->last > 2 * failed->sum && !time->repeats;
    return failing > 1 && (count->counted == COUNTS_UNITS || falls_by(count, failed) ||
                           (is_steady && rows > 2 && failed->zeros > 0));
}

/* The first of several columns that each hold one period's returns, as in a Nevada table; else NULL. */
static const struct column *first_period(const struct table_summary *table)
{
    const struct column *first = NULL;
    size_t periods = 0, numerals = 0, steps = 0;
    bool are_lots = layout_has(table->layout, ROLE_COUNT);
    for (const struct column *column = table->begin; column < table->end; column++) {
        if (!column_is_left_out(table, column) || !is_numeric(column) || column->wholes < column->filled)
            continue;
        /* Each lot has had one period less than the last, which makes a triangle. */
        const bool is_step = column->index > 0 && is_numeric(column - 1) &&
                             (column->gaps == column[-1].gaps + 1 || column->gaps + 1 == column[-1].gaps);
        steps = is_step ? steps + 1 : 0;
        if (steps > 1 && layout_has(table->layout, ROLE_COUNT))
            return first ? first : column - 1;
        if (name_is_of_period(column->name)) {
            first = first ? first : column;
            periods++;
            numerals += numeral_kind(column->name) != NUMERAL_TEXT;
            are_lots = are_lots || column->gaps > 0;
        }
    }
    return periods > 1 && (are_lots || numerals > 1) ? first : NULL;
}

/* As under "Hours at failure" and "Current hours", where a survivor has only the second. */
static bool fills_gaps_of(const struct column *other, const struct column *time)
{
    if (time->gaps == 0 || other->meaning.role != ROLE_TIME ||
        !name_hints_at(time->name, HINT_FAILURE_RECORD) || time->counted == COUNTS_SURVIVORS)
        return false;
    for (size_t row = 0; row < time->rows->count; row++)
        if (isnan(column_number(time, row)) && !isnan(column_number(other, row)))
            return true;
    return false;
}

/* Whether it counts units that the rows, read as failures, do not account for. */
static bool counts_other_units(const struct table_summary *table, const struct column *column)
{
    const struct column *count = column_for(table, ROLE_COUNT);
    const enum counted counted = counted_in(column);
    if (column == count)
        return !table->options->column[ROLE_COUNT] && counted != COUNTS_NOTHING && column->largest > 1 &&
               (counted != COUNTS_FAILURES ||
                (name_hints_at(column->name, HINT_CUMULATIVE) && column->least_step >= 0));
    if (column == column_for(table, ROLE_TIME)) /* for want of other numbers */
        return !table->options->column[ROLE_TIME] && column->meaning.role != ROLE_TIME &&
               table->layout->columns > 1 && counted != COUNTS_NOTHING && counted != COUNTS_FAILURES;
    if (!column_is_left_out(table, column))
        return false;
    if (counted != COUNTS_NOTHING)
        return !restates_rows(column, count);
    if (column->meaning.role == ROLE_COUNT && column->meaning.certainty > DOUBTFUL)
        return count->counted != COUNTS_NOTHING && column->sum > count->sum && !column->counts_rows;
    return falls_by(count, column);
}

static bool none_survived(const struct table_summary *table, struct error *error)
{
    const struct column *time = column_for(table, ROLE_TIME), *found = first_period(table);
    if (found)
        return bad_data(
            error, "'%.*s' and the columns after it seem to count the failures of each period; " OWN_ROWS,
            SPAN_SHOWN(found->name));
    size_t against = 0;
    for (const struct column *column = table->begin; column < table->end; column++) {
        if (fills_gaps_of(column, time))
            return survivors_left_out(column, error);
        if (fills_gaps_of(time, column) && !table->options->column[ROLE_TIME] &&
            column->meaning.role == ROLE_TIME)
            return survivors_left_out(time, error);
        if (counts_other_units(table, column)) {
            against++;
            found = !found || counted_in(column) == COUNTS_SURVIVORS ? column : found;
        }
    }
    const bool is_alone = against == 1 && !layout_has(table->layout, ROLE_COUNT);
    if (!found || (is_alone && column_is_flag(found))) /* which is asked about as a status */
        return true;
    if (counted_in(found) == COUNTS_SURVIVORS)
        return survivors_left_out(found, error);
    error_set(error, EXIT_DATA, "'%.*s' seems to count units, of which not all failed; " OWN_ROWS,
              SPAN_SHOWN(found->name));
    if (is_alone && found->counted == COUNTS_FAILURES && found->wholes == found->filled &&
        !name_hints_at(found->name, HINT_CUMULATIVE)) {
        error_append(error, "; or, if no unit survived, give");
        offer_column(found, ROLE_COUNT, error);
    } else if (is_alone) {
        error_append(error, "; or, if it is a covariate and every row is a failure, give --status none");
    }
    return false;
}

static bool may_count_failures(const struct column *status)
{
    return is_numeric(status) && (status->counted == COUNTS_FAILURES || status->counted == COUNTS_RETURNS);
}

static bool has_serial_numbers(const struct table_summary *table)
{
    for (const struct column *column = table->begin; column < table->end; column++)
        if (column->filled == table->rows && !column->repeats &&
            text_spells(column->name, "serial serialno serialnumber sn vin unitid"))
            return true;
    return false;
}

/* Beside the units on test or the survivors, "Failed" is a count. Returns that column, or NULL. */
static const struct column *units_beside(const struct table_summary *table, const struct column *failed)
{
    const struct column *count = column_for(table, ROLE_COUNT);
    if (!may_count_failures(failed) || has_serial_numbers(table))
        return NULL;
    for (const struct column *column = table->begin; column < table->end; column++) {
        if (!column_is_left_out(table, column))
            continue;
        const enum counted counted = counted_in(column);
        if ((counted == COUNTS_UNITS && column->largest > 1 && !restates_rows(column, count)) ||
            (failed->zeros > 0 && falls_by(column, failed)))
            return column;
        if (counted == COUNTS_SURVIVORS && column->meaning.role != ROLE_TIME && column->sum > 0 &&
            (!column_is_flag(column) ||
             (column->meaning.polarity == POLARITY_SURVIVED && !are_complements(failed, column))))
            return column;
    }
    return could_be_on_test(count, failed, column_for(table, ROLE_TIME)) ? count : NULL;
}

static void warn_of_survivors(const struct table_summary *table)
{
    const bool rows_tell = layout_has(table->layout, ROLE_STATUS) || layout_has(table->layout, ROLE_UPPER) ||
                           column_for(table, ROLE_TIME)->bounds > 0;
    for (const struct column *column = table->begin; column < table->end; column++)
        if (column_is_left_out(table, column) && counted_in(column) == COUNTS_SURVIVORS && column->sum > 0 &&
            !(rows_tell &&
              (column_is_flag(column) || (column->meaning.role == ROLE_TIME && column->gaps == 0))))
            notes_add(&table->layout->warnings, WARNING,
                      "'%.*s' is left out; if it holds survivors, " OWN_ROWS, SPAN_SHOWN(column->name));
}

bool check_counts(const struct table_summary *table, struct error *error)
{
    if (!table->named || layout_has(table->layout, ROLE_RANK))
        return true;
    if (role_is_open(table, ROLE_STATUS) &&
        (table->layout->may_hide_status || layout_has(table->layout, ROLE_UPPER)))
        return table->options->sizes.count > 0 || none_survived(table, error);
    const struct column *status = column_for(table, ROLE_STATUS), *count = column_for(table, ROLE_COUNT),
                        *units = units_beside(table, status);
    if (units && !table->options->column[ROLE_STATUS])
        return bad_data(error, "beside '%.*s', '%.*s' seems to be a count and not a status; " OWN_ROWS,
                        SPAN_SHOWN(units->name), SPAN_SHOWN(status->name));
    if (!units) {
        warn_of_survivors(table);
        if (table->options->column[ROLE_STATUS] || !may_count_failures(status) ||
            !has_only_large_counts(count, status))
            return true;
        units = count;
    }
    notes_add(&table->layout->warnings, WARNING,
              "'%.*s' is read as a status, but beside '%.*s' it seems to be a count; if it is, " OWN_ROWS,
              SPAN_SHOWN(status->name), SPAN_SHOWN(units->name));
    return true;
}
