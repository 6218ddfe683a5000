#include "io/row.h"

static struct span field_of(const struct layout *layout, const struct fields *fields, enum role role)
{
    return fields_get(fields, layout->column[role]);
}

static enum row_outcome no_time(enum numeral found, const char *role, struct span text, struct error *error)
{
    numeral_blame(found, role, text, error);
    if (found == NUMERAL_DOUBTFUL || found == NUMERAL_DATE)
        return ROW_BAD;
    error_append(error, "; mend it, or drop such rows with --skip-missing");
    return ROW_NO_TIME;
}

enum row_outcome row_read_item(const struct layout *layout, struct span item, struct row *row,
                               struct error *error)
{
    struct span number = item;
    *row = row_at(NAN, numeral_take_plus(&number) ? STATUS_RIGHT : STATUS_FAIL, 1);
    const enum numeral found = numeral_read(number, layout->mark, &row->time);
    if (found == NUMERAL_NUMBER)
        return ROW_READ;
    const enum row_outcome outcome = no_time(found, "time", item, error);
    if (span_has(item, '>') || (item.length > 1 && span_has(item, '*')) || text_hints_at_survivor(item))
        error_append(error, "; a survivor is written as in 90+, and must not be dropped");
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
    if (span_starts(extra, "#") || (layout->separator == SEPARATOR_BLANKS && layout->last_is_unused &&
                                    !numeral_is_number(extra) && status_word_of(extra) == WORD_UNKNOWN))
        return true;
    return bad_data(error, "%zu fields where %zu were expected; put quotes round any field that holds %s",
                    used, layout->columns,
                    layout->separator == SEPARATOR_BLANKS ? "a space"
                    : layout->separator == ','            ? "a comma, decimal commas too"
                                                          : "the separator");
}

static bool is_failure_code(const char *codes, struct span text)
{
    double wanted = 0, given = 0;
    const bool numeric =
        numeral_read(text, span_has(text, ',') ? MARK_COMMA : MARK_POINT, &given) == NUMERAL_NUMBER;
    for (struct span rest = span_of(codes); rest.text;) {
        const struct span code = span_trim(span_cut(&rest, ','));
        if (numeric ? numeral_read(code, MARK_POINT, &wanted) == NUMERAL_NUMBER && wanted == given
                    : code.length == text.length && strncasecmp(code.text, text.text, text.length) == 0)
            return true;
    }
    return false;
}

static bool read_status(const struct layout *layout, const char *failure_codes, struct span text,
                        enum status *status, struct error *error)
{
    enum status_word word = status_word_of(text);
    double unused = 0;
    if (failure_codes && is_failure_code(failure_codes, text.length > 0 ? text : span_of("blank")))
        word = WORD_FAIL;
    else if (word == WORD_UNKNOWN && !span_is_any_case(text, "none") &&
             !(failure_codes && layout->status_is_mode) &&
             numeral_read(text, MARK_POINT, &unused) == NUMERAL_MISSING)
        return bad_data(error, "the status is missing; write fail or right%s",
                        text.length > 0 || failure_codes || layout->status_is_mode
                            ? ""
                            : ", or give --failed blank if only survivors are marked");
    else if (failure_codes)
        word = word == WORD_LEFT || word == WORD_INTERVAL ? word : WORD_RIGHT;
    else if (layout->f_is_false && span_is_any_case(text, "F"))
        word = WORD_FALSE;
    else if (!layout->f_is_false && span_is_any_case(text, "T"))
        word = WORD_UNKNOWN; /* the earlier Fs were taken for failures */
    if (word >= WORD_TRUE && word != WORD_UNKNOWN && layout->polarity != POLARITY_UNKNOWN)
        word = (word == WORD_TRUE) == (layout->polarity == POLARITY_FAILED) ? WORD_FAIL : WORD_RIGHT;
    *status = (enum status)word;
    return word < WORD_TRUE || bad_data(error,
                                        "the status '%.*s' is not known; use fail, right, left or interval, "
                                        "or give the code of a failure with --failed CODE",
                                        SPAN_SHOWN(text));
}

static bool read_whole(const struct layout *layout, const struct fields *fields, enum role role,
                       double *value, struct error *error)
{
    const struct span text = field_of(layout, fields, role);
    const enum numeral found = numeral_read(text, layout->mark, value);
    const double least = role == ROLE_RANK;
    if (found != NUMERAL_NUMBER) {
        numeral_blame(found, role_name[role], text, error);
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

static enum row_outcome read_ends(const struct layout *layout, const struct fields *fields,
                                  const enum status *said, struct row *row, struct error *error)
{
    double lower = 0, upper = 0;
    enum row_outcome outcome =
        read_end(layout, field_of(layout, fields, ROLE_TIME), "time", -INFINITY, &lower, error);
    if (outcome == ROW_READ)
        outcome =
            read_end(layout, field_of(layout, fields, ROLE_UPPER), "upper end", INFINITY, &upper, error);
    if (outcome != ROW_READ)
        return outcome;
    if (isinf(lower) && isinf(upper))
        return no_time(NUMERAL_MISSING, "time", span_of(""), error);
    if (upper < lower) {
        error_set(error, EXIT_DATA,
                  "the upper end %.12g is below the lower end %.12g; for a unit that has not failed, write "
                  "inf or NA",
                  upper, lower);
        return ROW_BAD;
    }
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

static enum row_outcome read_lifetime(const struct layout *layout, const struct reading_options *options,
                                      const struct fields *fields, struct row *row, struct error *error)
{
    const bool has_status = layout_has(layout, ROLE_STATUS), has_ends = layout_has(layout, ROLE_UPPER);
    struct error of_status;
    enum status said = STATUS_FAIL;
    const bool known = has_status && read_status(layout, options->failed,
                                                 field_of(layout, fields, ROLE_STATUS), &said, &of_status);
    const enum row_outcome outcome =
        has_ends ? read_ends(layout, fields, known ? &said : NULL, row, error)
                 : row_read_item(layout, field_of(layout, fields, ROLE_TIME), row, error);
    if (outcome != ROW_READ || !has_status)
        return outcome;
    if (!known)
        *error = of_status;
    else if (!has_ends && said == STATUS_INTERVAL)
        error_set(error, EXIT_DATA,
                  "an interval row needs an upper end; add a column 'upper', or name it with --upper COL");
    else if (!has_ends && row->status == STATUS_RIGHT && said != STATUS_RIGHT)
        error_set(error, EXIT_DATA, "the + marks a survivor, but the status is %s", status_name[said]);
    else {
        row->status = has_ends ? row->status : said;
        return ROW_READ;
    }
    return ROW_BAD;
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

/* The first survivor may come long after the lines that settled the layout. */
static bool shows_no_survivor(const struct layout *layout, const struct fields *fields, struct error *error)
{
    for (size_t i = 0; layout->may_hide_status && i < fields->count; i++)
        if (!layout_uses(layout, i) && text_hints_at_survivor(fields->of[i]))
            return bad_data(error,
                            "no column is known to hold the status, but column %zu says '%.*s'; name it with "
                            "--status COL, or give --status none if every unit failed",
                            i + 1, SPAN_SHOWN(fields->of[i]));
    return true;
}

enum row_outcome row_read(const struct layout *layout, const struct reading_options *options,
                          const struct fields *fields, struct row *row, struct error *error)
{
    if (!check_width(layout, fields, error))
        return ROW_BAD;
    const struct span first = fields_get(fields, 0);
    if (layout->column[ROLE_GROUP] != 0 && row_sums_up(first, error))
        return ROW_NO_TIME;
    const enum row_outcome outcome = read_lifetime(layout, options, fields, row, error);
    if (outcome != ROW_READ)
        return outcome;
    const enum role weight = layout_has(layout, ROLE_RANK) ? ROLE_RANK : ROLE_COUNT;
    const bool good =
        (row->status == STATUS_RIGHT || shows_no_survivor(layout, fields, error)) &&
        (!layout_has(layout, weight) || read_whole(layout, fields, weight, &row->count, error)) &&
        (!layout_has(layout, ROLE_ENTRY) ||
         read_entry(layout, field_of(layout, fields, ROLE_ENTRY), row, error));
    return good ? ROW_READ : ROW_BAD;
}
