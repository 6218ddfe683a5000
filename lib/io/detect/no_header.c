/* Input with no header: a list of lifetimes, or time, status and count. */
#include "io/detect/title_lines.h"

enum { MAX_BARE_COLUMNS = 64 };

/* Whether this field, wherever there is one, is a status. */
static bool holds_statuses(const struct first_rows *rows, size_t column, size_t least_codes)
{
    size_t codes = 0, words = 0;
    bool others = false;
    for (size_t i = 0; i < rows->count; i++) {
        const struct span field = fields_get(&rows->of[i], column);
        const enum status_word word = field.length ? status_word_of(field) : WORD_UNKNOWN;
        const bool is_number = numeral_is_number(field),
                   ends_thousands = field.length > 1 && is_digit(field.text[1]);
        codes += word != WORD_UNKNOWN && is_number && !ends_thousands;
        words += word != WORD_UNKNOWN && !is_number && !span_is(field, "+");
        others = others || (word == WORD_UNKNOWN && is_number);
    }
    return words > 0 || (codes >= least_codes && !others);
}

/* A table with a status anywhere else must not pass for a list. */
static bool has_no_stray_status(const struct first_rows *rows, size_t columns, struct error *error)
{
    for (size_t column = 0; rows->count > 1 && columns > 1 && column < columns && column < MAX_BARE_COLUMNS;
         column++)
        if (holds_statuses(rows, column, rows->count > 2 ? rows->count : SIZE_MAX))
            return bad_data(error,
                            "with no header, column %zu could be a status; name the columns by number with "
                            "--time COL and --status COL, or give --list if every number is a lifetime",
                            column + 1);
    return true;
}

/* With a cause or a horizon named by number, a status would be passed over. */
static bool leaves_no_status(const struct layout *layout, const struct first_rows *rows, struct error *error)
{
    const bool may_hide =
        layout->may_hide_status && (layout_has(layout, ROLE_CAUSE) || layout_has(layout, ROLE_HORIZON));
    for (size_t column = 0; may_hide && column < layout->columns && column < MAX_BARE_COLUMNS; column++)
        if (!layout_uses(layout, column) && holds_statuses(rows, column, 2))
            return bad_data(
                error,
                "with no header, column %zu could be a status; give --status %zu, or --status none "
                "if every unit failed",
                column + 1, column + 1);
    return true;
}

/* What the commas between digits show. */
struct comma_evidence {
    size_t items_with;
    bool must_separate, inside_numbers;
};

static struct comma_evidence commas_in(const struct span *line, size_t lines)
{
    struct comma_evidence commas = {0};
    size_t items = 0;
    for (size_t i = 0; i < lines; i++) {
        struct span rest = line[i];
        size_t on_line = 0, with = 0;
        for (struct span item; on_line < MAX_FIELDS && (item = list_take_item(&rest, false)).text;
             on_line++) {
            const char *comma = memchr(item.text, ',', item.length);
            if (!comma || (item.text > line[i].text && item.text[-1] == '"'))
                continue;
            with++;
            commas.must_separate = commas.must_separate || !numeral_is_number(item);
            /* No number in a list starts with a needless zero. */
            commas.inside_numbers = commas.inside_numbers || (comma + 2 < item.text + item.length &&
                                                              comma[1] == '0' && is_digit(comma[2]));
        }
        items += on_line;
        commas.items_with += with;
        commas.inside_numbers =
            commas.inside_numbers || (on_line > 1 && with > 0) || (with == 0 && i + 1 < lines);
    }
    commas.must_separate = commas.must_separate || (items == 1 && !commas.inside_numbers);
    return commas;
}

/* How the items lie on the lines. */
struct list_summary {
    size_t fewest, most;
    bool plain;
    size_t like_thousands, several; /* lines such as "12 345", and lines with more than one item */
    struct mark_evidence evidence;
};

static struct list_summary summary_of_list(const struct span *line, size_t lines, bool commas_separate)
{
    struct list_summary list = {.fewest = SIZE_MAX, .plain = true};
    for (size_t i = 0; i < lines; i++) {
        struct span rest = line[i];
        size_t items = 0, first_length = 0;
        for (struct span item; items < MAX_FIELDS && (item = list_take_item(&rest, commas_separate)).text;
             items++) {
            first_length = items ? first_length : item.length;
            list.plain = list.plain && numeral_is_number(item) && item.text[item.length - 1] != '+' &&
                         (items == 0 || !numeral_is_bound(item));
            mark_evidence_add(&list.evidence, item, false);
        }
        list.fewest = items < list.fewest ? items : list.fewest;
        list.most = items > list.most ? items : list.most;
        list.several += items > 1;
        list.like_thousands +=
            items > 1 && first_length < 3 && !commas_separate && numeral_is_number(field_trim(line[i]));
    }
    return list;
}

static bool as_list(struct layout *layout, const struct span *line, size_t lines, struct error *error)
{
    const struct reading_options *options = layout->options;
    const struct comma_evidence commas = commas_in(line, lines);
    const bool marked = options->mark != MARK_LIKELY_POINT;
    layout->is_list = true;
    layout->commas_separate = options->mark != MARK_COMMA &&
                              (commas.must_separate || (commas.items_with > 0 && !commas.inside_numbers &&
                                                        (!marked || options->list)));
    const struct list_summary list = summary_of_list(line, lines, layout->commas_separate);
    if (!marked)
        layout->mark = mark_evidence_verdict(&list.evidence, ' ');
    if (layout->mark == MARK_COMMA)
        buffer_puts(&layout->inferred, "a list of lifetimes with decimal commas");
    if (options->list || lines < 2)
        return true;
    const bool comma_in_doubt = layout->commas_separate && !commas.must_separate;
    if (comma_in_doubt || (list.plain && list.fewest >= 2 && list.most <= 3))
        return bad_data(
            error,
            "with no header, these lines could be a table or a list; add a header such as 'time status', "
            "'time count' or 'lower upper', or give --list if every number is a lifetime%s",
            comma_in_doubt ? ", or --decimal comma if each line is one number" : "");
    if (list.like_thousands > 1 && list.like_thousands == list.several)
        return bad_data(error, "the spaces here could separate thousands or lifetimes; take them out of the "
                               "numbers, or give --list if every number is a lifetime");
    return true;
}

/* pandas heads unnamed columns 0, 1 and so on. Among times that all have decimals, a time of 0 would too. */
static bool first_line_is_data(struct layout *layout, const struct span *line, size_t lines,
                               struct error *error)
{
    const char separator = separator_of_rows(line, lines);
    if (lines < 2 || !line_numbers_columns(line[0], separator) ||
        (separator == SEPARATOR_BLANKS && span_has(span_trim(line[0]), ' ')))
        return true;
    size_t with_decimals = 0;
    for (size_t i = 1; i < lines; i++) {
        struct span rest = line[i];
        const struct span first = list_take_item(&rest, true);
        if (span_is(first, "0") || numeral_is_bound(first) ||
            (span_is(line[0], "0") && list_take_item(&rest, true).text))
            return true;
        with_decimals += span_has(first, '.');
    }
    if (with_decimals == lines - 1)
        return bad_data(error,
                        "'%.*s' could be the header that pandas writes, or hold a lifetime of 0; remove the "
                        "line if it is a header, and else write 0.0",
                        SPAN_SHOWN(line[0]));
    notes_add(&layout->warnings, WARNING,
              "'%.*s' is read as data, but could be the header that pandas writes; remove the line if it "
              "is a header, and else write 0.0",
              SPAN_SHOWN(line[0]));
    return true;
}

bool layout_without_header(struct layout *layout, const struct span *line, size_t lines, struct error *error)
{
    const struct reading_options *options = layout->options;
    if (!options->list && !first_line_is_data(layout, line, lines, error))
        return false;
    bool named = false;
    for (size_t role = 0; role < NAMED_ROLES; role++)
        named = named || (options->column[role] && strcmp(options->column[role], "none") != 0);
    if (layout->wanted.count > 0 && (!named || options->list))
        return bad_usage(
            error, "covariates need a header, or the columns by number, as in --time 1 --status 2 -x '$3'");
    for (enum role role = ROLE_CAUSE; role <= ROLE_HORIZON; role++) {
        const char *given = options->column[role];
        const bool announced = role == ROLE_CAUSE ? layout->wanted.cause : layout->wanted.horizon;
        if (given ? options->list && strcmp(given, "none") != 0 : announced)
            return bad_data(error,
                            "a %s needs a column, under a header or named by --%s COL, and so no --list",
                            role_name[role], role_name[role]);
    }
    struct first_rows rows = {0};
    layout->separator = separator_of_rows(line, lines);
    const bool comma_is_mark = layout->separator == ',' &&
                               (options->mark == MARK_COMMA ||
                                (commas_in(line, lines).inside_numbers && span_has(span_trim(line[0]), ' ') &&
                                 !memmem(line[0].text, line[0].length, ", ", 2)));
    if (comma_is_mark || layout->separator == '\t')
        layout->separator = (char)(named && !comma_is_mark ? '\t' : SEPARATOR_BLANKS);
    first_rows_split(&rows, (struct span){0}, line, lines, layout->separator);
    for (size_t i = 0; i < lines; i++)
        layout->columns =
            fields_used(&rows.of[i]) > layout->columns ? fields_used(&rows.of[i]) : layout->columns;
    const bool is_table =
        !options->list &&
        (named || (!options->column[ROLE_STATUS] && ((layout->columns <= 3 && holds_statuses(&rows, 1, 2)) ||
                                                     (options->failed && layout->columns > 1))));
    if (is_table && !named) {
        layout->column[ROLE_TIME] = 0;
        layout->column[ROLE_STATUS] = 1;
        layout->column[ROLE_COUNT] = layout->columns > 2 ? 2 : NO_COLUMN;
    }
    const bool good =
        is_table ? layout_assign_roles(layout, &rows, error) && leaves_no_status(layout, &rows, error)
                 : (options->list || options->column[ROLE_STATUS] ||
                    has_no_stray_status(&rows, layout->columns, error)) &&
                       as_list(layout, line, lines, error);
    first_rows_free(&rows);
    return good;
}
