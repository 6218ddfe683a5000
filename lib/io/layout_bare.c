/* Input with no header: a list of lifetimes, or time, status and count. */
#include "io/layout.h"

static bool parts_items(struct span rest, size_t i, bool commas_separate)
{
    const char byte = rest.text[i];
    if (byte == ',')
        return commas_separate || i == 0 || i + 1 == rest.length || strchr(" \t,\"", rest.text[i + 1]);
    return is_blank(byte) || byte == ';' || byte == '|';
}

struct span list_item(struct span *rest, bool commas_separate)
{
    while (rest->length > 0 && (parts_items(*rest, 0, true) || span_starts(*rest, "\"\"")))
        *rest = span_from(*rest, rest->text[0] == '"' ? 2 : 1);
    if (rest->length == 0 || (rest->text[0] == '#' && line_is_comment(*rest)))
        return (struct span){0};
    const char *quote = rest->text[0] == '"' ? memchr(rest->text + 1, '"', rest->length - 1) : NULL;
    size_t end = quote ? (size_t)(quote - rest->text) + 1 : 1;
    while (!quote && end < rest->length && !parts_items(*rest, end, commas_separate))
        end++;
    struct span after = span_from(*rest, end);
    if (!quote && span_is(span_word(&after), "+")) /* "90 +" */
        end = (size_t)(after.text - rest->text);
    const struct span item = quote ? span_between(rest->text + 1, quote) : (struct span){rest->text, end};
    *rest = span_from(*rest, end);
    return field_trim(item);
}

/* Whether the second field, wherever there is one, is a status. */
static bool is_status_table(const struct sheet *sheet)
{
    size_t codes = 0, words = 0, others = 0;
    for (size_t i = 0; i < sheet->rows; i++) {
        const struct span second = fields_get(&sheet->row[i], 1);
        const enum status_word word = second.length ? status_word_of(second) : WORD_UNKNOWN;
        if (fields_used(&sheet->row[i]) > 3)
            return false;
        codes += word != WORD_UNKNOWN && numeral_is_number(second) && second.length <= 3;
        words += word != WORD_UNKNOWN && !numeral_is_number(second) && !span_is(second, "+");
        others += word == WORD_UNKNOWN && numeral_is_number(second);
    }
    return words > 0 || (codes > 1 && others == 0);
}

/* What the commas between digits show. */
struct commas {
    size_t items_with;
    bool must_separate, inside_numbers;
};

static struct commas commas_in(const struct span *line, size_t lines)
{
    struct commas commas = {0};
    size_t items = 0;
    for (size_t i = 0; i < lines; i++) {
        struct span rest = line[i];
        size_t on_line = 0, with = 0;
        for (struct span item; on_line < MAX_FIELDS && (item = list_item(&rest, false)).text; on_line++) {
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
struct pattern {
    size_t fewest, most;
    bool plain;
    size_t like_thousands, several; /* lines such as "12 345", and lines with more than one item */
    struct mark_evidence evidence;
};

static struct pattern pattern_of(const struct span *line, size_t lines, bool commas_separate)
{
    struct pattern pattern = {.fewest = SIZE_MAX, .plain = true};
    for (size_t i = 0; i < lines; i++) {
        struct span rest = line[i];
        size_t items = 0, first_length = 0;
        for (struct span item; items < MAX_FIELDS && (item = list_item(&rest, commas_separate)).text;
             items++) {
            first_length = items ? first_length : item.length;
            pattern.plain = pattern.plain && numeral_is_number(item) && item.text[item.length - 1] != '+';
            mark_evidence_add(&pattern.evidence, item, false);
        }
        pattern.fewest = items < pattern.fewest ? items : pattern.fewest;
        pattern.most = items > pattern.most ? items : pattern.most;
        pattern.several += items > 1;
        pattern.like_thousands +=
            items > 1 && first_length < 3 && !commas_separate && numeral_is_number(field_trim(line[i]));
    }
    return pattern;
}

static bool as_list(struct layout *layout, const struct span *line, size_t lines,
                    const struct reading_options *options, struct error *error)
{
    const struct commas commas = commas_in(line, lines);
    const bool marked = options->mark != MARK_LIKELY_POINT;
    layout->is_list = true;
    layout->commas_separate = options->mark != MARK_COMMA &&
                              (commas.must_separate || (commas.items_with > 0 && !commas.inside_numbers &&
                                                        (!marked || options->list)));
    const struct pattern pattern = pattern_of(line, lines, layout->commas_separate);
    if (!marked)
        layout->mark = mark_evidence_verdict(&pattern.evidence, ' ');
    if (layout->mark == MARK_COMMA)
        buffer_puts(&layout->inferred, "a list of lifetimes with decimal commas");
    if (options->list || lines < 2)
        return true;
    const bool comma_in_doubt = layout->commas_separate && !commas.must_separate;
    if (comma_in_doubt ||
        (pattern.plain && pattern.fewest >= 2 && pattern.most <= 3 && pattern.fewest == pattern.most))
        return bad_data(
            error,
            "with no header, these lines could be a table or a list; add a header such as 'time status', "
            "'time count' or 'lower upper', or give --list if every number is a lifetime%s",
            comma_in_doubt ? ", or --decimal comma if each line is one number" : "");
    if (pattern.like_thousands > 1 && pattern.like_thousands == pattern.several)
        return bad_data(error, "the spaces here could separate thousands or lifetimes; take them out of the "
                               "numbers, or give --list if every number is a lifetime");
    return true;
}

bool layout_without_header(struct layout *layout, const struct span *line, size_t lines,
                           const struct reading_options *options, struct error *error)
{
    bool named = false;
    for (size_t role = 0; role < NAMED_ROLES; role++)
        named = named || (options->column[role] && strcmp(options->column[role], "none") != 0);
    struct sheet sheet = {0};
    layout->separator = separator_of_rows(line, lines);
    const bool comma_is_mark = layout->separator == ',' &&
                               (options->mark == MARK_COMMA ||
                                (commas_in(line, lines).inside_numbers && span_has(span_trim(line[0]), ' ') &&
                                 !memmem(line[0].text, line[0].length, ", ", 2)));
    if (comma_is_mark || layout->separator == '\t')
        layout->separator = (char)(named && !comma_is_mark ? '\t' : SEPARATOR_BLANKS);
    sheet_split(&sheet, line, lines, layout->separator);
    for (size_t i = 0; i < lines; i++)
        layout->columns =
            fields_used(&sheet.row[i]) > layout->columns ? fields_used(&sheet.row[i]) : layout->columns;
    const bool is_table =
        !options->list && (named || (!options->column[ROLE_STATUS] &&
                                     (is_status_table(&sheet) || (options->failed && layout->columns > 1))));
    if (is_table && !named) {
        layout->column[ROLE_TIME] = 0;
        layout->column[ROLE_STATUS] = 1;
        layout->column[ROLE_COUNT] = layout->columns > 2 ? 2 : NO_COLUMN;
    }
    const bool good = is_table ? layout_assign_roles(layout, &sheet, options, error)
                               : as_list(layout, line, lines, options, error);
    sheet_free(&sheet);
    return good;
}
