#include "io/read/status.h"

struct span failure_code_of(const char *codes, struct span field)
{
    const struct span text = field.length > 0 ? field : span_of("blank");
    double wanted = 0, given = 0;
    const bool numeric = numeral_read_either(text, &given) == NUMERAL_NUMBER;
    for (struct span rest = span_of(codes); rest.text;) {
        const struct span code = span_trim(span_cut(&rest, ','));
        if (numeric ? numeral_read(code, MARK_POINT, &wanted) == NUMERAL_NUMBER && wanted == given
                    : code.length == text.length && strncasecmp(code.text, text.text, text.length) == 0)
            return code;
    }
    return (struct span){0};
}

/* A 1 or a yes as a failure or a survivor, if the polarity is known. */
static enum status_word decoded(enum status_word word, enum polarity polarity)
{
    if (word < WORD_TRUE || word == WORD_UNKNOWN || polarity == POLARITY_UNKNOWN)
        return word;
    return (word == WORD_TRUE) == (polarity == POLARITY_FAILED) ? WORD_FAIL : WORD_RIGHT;
}

bool status_read(const struct layout *layout, struct span text, enum status *status, struct error *error)
{
    const char *failure_codes = layout->options->failed;
    enum status_word word = status_word_of(text);
    double unused = 0;
    if (failure_codes && failure_code_of(failure_codes, text).text)
        word = WORD_FAIL;
    else if (word == WORD_UNKNOWN && !span_is_any_case(text, "none") &&
             !(failure_codes && layout->status_is_mode) &&
             numeral_read(text, MARK_POINT, &unused) == NUMERAL_MISSING)
        return bad_data(error, "the status is missing; write fail or right%s",
                        text.length > 0 || failure_codes || !layout->blank_may_fail
                            ? ""
                            : ", or give --failed blank if only survivors are marked");
    else if (failure_codes)
        word = word == WORD_LEFT || word == WORD_INTERVAL ? word : WORD_RIGHT;
    else if (layout->f_is_false && span_is_any_case(text, "F"))
        word = WORD_FALSE;
    else if (!layout->f_is_false && span_is_any_case(text, "T"))
        word = WORD_UNKNOWN; /* the earlier Fs were taken for failures */
    word = decoded(word, layout->polarity);
    *status = (enum status)word;
    return word < WORD_TRUE || bad_data(error,
                                        "the status '%.*s' is not known; use fail, right, left or interval, "
                                        "or give the code of a failure with --failed CODE",
                                        SPAN_SHOWN(text));
}

/* The first survivor may come long after the lines that settled the layout. */
static bool shows_no_survivor(const struct layout *layout, const struct fields *fields, struct error *error)
{
    for (size_t i = 0; i < fields->count; i++)
        if (!layout_uses(layout, i) && remark_tells_of_survivor(fields->of[i]))
            return bad_data(error,
                            "no column is known to hold the status, but column %zu says '%.*s'; add a column "
                            "'status' with fail or right, or give --status none if every unit failed",
                            i + 1, SPAN_SHOWN(fields->of[i]));
    for (uint64_t rest = layout->gap_means_survivor; rest; rest &= rest - 1) {
        const size_t i = (size_t)__builtin_ctzll(rest);
        const struct span field = fields_get(fields, i);
        if (((field.length == 0 || !is_digit(field.text[0])) && numeral_kind(field) == NUMERAL_MISSING) ||
            ((layout->zero_is_gap >> i & 1) && span_is(field, "0")))
            return bad_data(
                error,
                "column %zu has a gap here, so this unit may not have failed; add a column 'status' "
                "with fail or right, or give --status none if every unit failed",
                i + 1);
    }
    return true;
}

static bool second_status_agrees(const struct layout *layout, const struct fields *fields, enum status status,
                                 struct error *error)
{
    const struct span text = fields_get(fields, layout->second_status);
    const bool could_be_either = layout->second_polarity == POLARITY_FAILED && span_is_any_case(text, "F");
    const enum status_word word =
        could_be_either ? WORD_UNKNOWN : decoded(status_word_of(text), layout->second_polarity);
    if (!(status == STATUS_FAIL && word == WORD_RIGHT) && !(status == STATUS_RIGHT && word == WORD_FAIL))
        return true;
    struct fields names = {0};
    fields_split(&names, buffer_span(&layout->header), layout->separator);
    const bool is_named = names.count == layout->columns;
    error_set(error, EXIT_DATA, "the status in column %zu is %s, but column %zu",
              layout->column[ROLE_STATUS] + 1, status_name[status], layout->second_status + 1);
    if (is_named)
        error_append(error, ", '%.*s',", SPAN_SHOWN(names.of[layout->second_status]));
    fields_free(&names);
    error_append(error, " says otherwise; mend the row, or choose with --status COL");
    return false;
}

bool status_stands(const struct layout *layout, const struct fields *fields, enum status status,
                   struct error *error)
{
    if (layout->may_hide_status)
        return status == STATUS_RIGHT || shows_no_survivor(layout, fields, error);
    return layout->second_status == NO_COLUMN || second_status_agrees(layout, fields, status, error);
}
