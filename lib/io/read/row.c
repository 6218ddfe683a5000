#include "io/read/row.h"

#include "io/detect/title_lines.h"
#include "io/read/status.h"

#define bad_row(error, ...) (error_set(error, EXIT_DATA, __VA_ARGS__), ROW_BAD)

static struct span field_of(const struct layout *layout, const struct fields *fields, enum role role)
{
    return fields_get(fields, layout->column[role]);
}

static enum row_outcome no_time(enum numeral found, const char *role, struct span text, struct error *error)
{
    numeral_explain_fault(found, role, text, error);
    if (found == NUMERAL_DOUBTFUL || found == NUMERAL_DATE)
        return ROW_BAD;
    error_append(error, "; mend it, or drop such rows with --skip-missing");
    return ROW_NO_TIME;
}

enum row_outcome row_read_item(const struct layout *layout, struct span item, struct row *row,
                               struct error *error)
{
    static const enum status status_of[] = {
        [BOUND_NONE] = STATUS_FAIL, [BOUND_UPPER] = STATUS_LEFT, [BOUND_LOWER] = STATUS_RIGHT};
    struct span number = item;
    *row = row_at(NAN, status_of[numeral_take_bound(&number)], 1);
    const enum numeral found = numeral_read(number, layout->mark, &row->time);
    if (found == NUMERAL_NUMBER)
        return ROW_READ;
    const enum row_outcome outcome = no_time(found, "time", item, error);
    if (span_has(item, '>') || (item.length > 1 && span_has(item, '*')) || text_hints_at_survivor(item))
        error_append(error, "; a survivor is written as in 90+, and must not be dropped");
    if (text_is_below_limit(item))
        error_append(error, "; a value below a limit is written as in <5, and must not be dropped");
    if (span_is(item, "-") || span_is(item, "NA"))
        error_append(
            error,
            "; if it is a missed failure in a sorted list, give the number of units to censor-apply -n");
    return outcome;
}

static bool check_width(const struct layout *layout, const struct fields *fields, struct error *error)
{
    const size_t used = fields_used(fields);
    if (used <= layout->columns)
        return true;
    const struct span extra = fields->of[layout->columns];
    if (span_starts(extra, "#") ||
        (layout->separator == SEPARATOR_BLANKS && !layout_uses(layout, layout->columns - 1) &&
         !numeral_is_number(extra) && status_word_of(extra) == WORD_UNKNOWN))
        return true;
    return bad_data(error, "%zu fields where %zu were expected; put quotes round any field that holds %s",
                    used, layout->columns,
                    layout->separator == SEPARATOR_BLANKS ? "a space"
                    : layout->separator == ','            ? "a comma, decimal commas too"
                                                          : "the separator");
}

static bool read_whole(const struct layout *layout, const struct fields *fields, enum role role,
                       double *value, struct error *error)
{
    const struct span text = field_of(layout, fields, role);
    const enum numeral found = numeral_read(text, layout->mark, value);
    const double least = role == ROLE_RANK;
    if (found != NUMERAL_NUMBER) {
        numeral_explain_fault(found, role_name[role], text, error);
        return false;
    }
    return (*value >= least && *value <= MAX_COUNT && *value == floor(*value)) ||
           bad_data(error, "the %s '%.*s' is not a whole number from %g to the limit of 10^15",
                    role_name[role], SPAN_SHOWN(text), least);
}

/* A missing end is an open one. */
static enum row_outcome read_end(const struct layout *layout, struct span text, const char *role, double open,
                                 double *end, struct error *error)
{
    const enum numeral found = numeral_read(text, layout->mark, end);
    if (found == NUMERAL_MISSING)
        *end = open;
    return found == NUMERAL_NUMBER || (found <= NUMERAL_MISSING && *end == open)
               ? ROW_READ
               : no_time(found, role, text, error);
}

/* A unit that failed before a time has failed. */
static enum row_outcome check_bound(enum status marked, enum status said, struct error *error)
{
    if (said == marked || (marked == STATUS_LEFT && said == STATUS_FAIL))
        return ROW_READ;
    return bad_row(error,
                   "the time's sign marks %s, but the status is %s; mend one, or give --status none if the "
                   "signs say it all",
                   marked == STATUS_LEFT ? "an earlier failure" : "a survivor", status_name[said]);
}

static bool agree_with_status(enum status said, struct row *row, struct error *error)
{
    const bool one_time = row->status != STATUS_INTERVAL;
    if (said == STATUS_INTERVAL && row->status == STATUS_RIGHT)
        return bad_data(error, "an interval row needs an upper end");
    if (said == STATUS_INTERVAL || (said == STATUS_FAIL && row->status == STATUS_LEFT) ||
        (said == STATUS_LEFT && !one_time && row->time == 0))
        return true;
    if (!one_time || (said == STATUS_RIGHT && row->status == STATUS_LEFT))
        return bad_data(
            error,
            "the status is %s, but the ends are not those of such a row; if the first is an age on entry, "
            "name the columns with --entry and --time, and if the ends say it all give --status none",
            status_name[said]);
    row->status = said;
    return true;
}

/* Where one end is such as <5 or >40, the other can only say the same or nothing. */
static enum row_outcome read_bound_end(const struct layout *layout, struct span bound, struct span other,
                                       struct row *row, struct error *error)
{
    const enum row_outcome outcome = row_read_item(layout, bound, row, error);
    double value = 0;
    if (outcome != ROW_READ || span_equal(bound, other))
        return outcome;
    const enum numeral found = numeral_read(other, layout->mark, &value);
    const bool is_open = row->status == STATUS_LEFT ? value == 0 || value == -INFINITY : value == INFINITY;
    if (found == NUMERAL_MISSING || value == row->time || is_open)
        return ROW_READ;
    return bad_row(error, "the end '%.*s' does not go with '%.*s'; write the two ends as plain numbers",
                   SPAN_SHOWN(bound), SPAN_SHOWN(other));
}

static enum row_outcome read_ends(const struct layout *layout, const struct fields *fields,
                                  const enum status *said, struct row *row, struct error *error)
{
    const struct span from = field_of(layout, fields, ROLE_TIME), to = field_of(layout, fields, ROLE_UPPER);
    double lower = 0, upper = 0;
    enum row_outcome outcome = read_end(layout, from, "time", -INFINITY, &lower, error);
    if (outcome == ROW_READ)
        outcome = read_end(layout, to, "upper end", INFINITY, &upper, error);
    if (outcome != ROW_READ && (numeral_is_bound(from) || numeral_is_bound(to))) {
        outcome = numeral_is_bound(from) ? read_bound_end(layout, from, to, row, error)
                                         : read_bound_end(layout, to, from, row, error);
        return outcome != ROW_READ || !said ? outcome : check_bound(row->status, *said, error);
    }
    if (outcome != ROW_READ)
        return outcome;
    if (isinf(lower) && isinf(upper))
        return no_time(NUMERAL_MISSING, "time", span_of(""), error);
    if (upper < lower)
        return bad_row(
            error,
            "the upper end %.12g is below the lower end %.12g; for a unit that has not failed, write "
            "inf or NA",
            upper, lower);
    if (layout->since_inspection && said && !isinf(upper) &&
        (*said == STATUS_RIGHT || (*said == STATUS_FAIL && isinf(lower))))
        lower = upper;
    *row = row_at(isinf(lower) ? upper : lower,
                  isinf(lower)     ? STATUS_LEFT
                  : isinf(upper)   ? STATUS_RIGHT
                  : lower == upper ? STATUS_FAIL
                                   : STATUS_INTERVAL,
                  1);
    if (row->status == STATUS_INTERVAL)
        row->upper = upper;
    const bool failed_since = layout->since_inspection && said && *said == STATUS_FAIL && !isinf(upper);
    return !said || failed_since || agree_with_status(*said, row, error) ? ROW_READ : ROW_BAD;
}

static bool read_entry(const struct layout *layout, struct span text, struct row *row, struct error *error)
{
    if (read_end(layout, text, "entry age", NO_ENTRY, &row->entry, error) != ROW_READ)
        return false;
    return row->entry < row->time || (row->entry == row->time && (row->status != STATUS_LEFT)) ||
           bad_data(error,
                    "the entry age %.12g is not before the time %.12g; a unit is watched from its entry to "
                    "its time",
                    row->entry, row->time);
}

static bool read_horizon(const struct layout *layout, struct span text, struct row *row, struct error *error)
{
    if (read_end(layout, text, "horizon", NO_HORIZON, &row->horizon, error) != ROW_READ)
        return false;
    if (row->horizon <= row->entry)
        return bad_data(
            error, "the horizon %.12g is not after the entry age %.12g, so the unit could not have been seen",
            row->horizon, row->entry);
    const bool is_later = row->status == STATUS_RIGHT || row->status == STATUS_INTERVAL;
    return row->time < row->horizon || (row->time == row->horizon && !is_later) ||
           bad_data(error,
                    "the %s %.12g, but a unit is in such data only if it failed by its horizon, %.12g; write "
                    "inf or NA for a unit that has none",
                    is_later ? "unit outlived" : "time is", row->time, row->horizon);
}

static enum row_outcome read_lifetime(const struct layout *layout, const struct fields *fields,
                                      struct row *row, struct error *error)
{
    const bool survived =
        layout->cause_shows_status && cause_marks_survivor(field_of(layout, fields, ROLE_CAUSE));
    const bool has_status = survived || layout_has(layout, ROLE_STATUS),
               has_ends = layout_has(layout, ROLE_UPPER);
    struct error of_status;
    enum status said = STATUS_RIGHT;
    const bool known = survived || (has_status && status_read(layout, field_of(layout, fields, ROLE_STATUS),
                                                              &said, &of_status));
    const enum row_outcome outcome =
        has_ends ? read_ends(layout, fields, known ? &said : NULL, row, error)
                 : row_read_item(layout, field_of(layout, fields, ROLE_TIME), row, error);
    if (outcome == ROW_NO_TIME && layout->may_hide_status && layout->columns > 1)
        error_append(error, "; a unit that has not failed needs its age, as in 90+");
    if (outcome != ROW_READ || !has_status)
        return outcome;
    if (!known) {
        *error = of_status;
        return ROW_BAD;
    }
    if (has_ends)
        return ROW_READ;
    if (said == STATUS_INTERVAL)
        return bad_row(
            error, "an interval row needs an upper end; add a column 'upper', or name it with --upper COL");
    if (row->status != STATUS_FAIL)
        return check_bound(row->status, said, error);
    row->status = said;
    return ROW_READ;
}

bool row_sums_up(struct span first, struct error *error)
{
    if (!text_is_summary(first))
        return false;
    error_set(error, EXIT_DATA,
              "the row '%.*s' sums up the others, and is no unit; remove it, or give --skip-missing",
              SPAN_SHOWN(first));
    return true;
}

enum row_outcome row_read(const struct layout *layout, const struct fields *fields, struct row *row,
                          struct error *error)
{
    if (!check_width(layout, fields, error))
        return ROW_BAD;
    const struct span first = fields_get(fields, 0);
    if (layout->column[ROLE_GROUP] != 0 && row_sums_up(first, error))
        return ROW_NO_TIME;
    const enum row_outcome outcome = read_lifetime(layout, fields, row, error);
    if (outcome != ROW_READ)
        return outcome;
    const enum role weight = layout_has(layout, ROLE_RANK) ? ROLE_RANK : ROLE_COUNT;
    const bool good =
        status_stands(layout, fields, row->status, error) &&
        (!layout_has(layout, weight) || read_whole(layout, fields, weight, &row->count, error)) &&
        (!layout_has(layout, ROLE_ENTRY) ||
         read_entry(layout, field_of(layout, fields, ROLE_ENTRY), row, error)) &&
        (!layout_has(layout, ROLE_HORIZON) ||
         read_horizon(layout, field_of(layout, fields, ROLE_HORIZON), row, error));
    return good ? ROW_READ : ROW_BAD;
}
