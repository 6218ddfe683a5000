/* Finds the header. */
#include "io/layout.h"

enum { MAX_TITLE_LINES = 40 };

void layout_free(struct layout *layout)
{
    buffer_free(&layout->header);
    buffer_free(&layout->inferred);
}

struct census {
    size_t numbers, dates, words;
    size_t known, times; /* names, which count only on a line with no number or date */
};

static struct census census_of(struct span line, char separator, const struct reading_options *options)
{
    const char *named = options ? options->column[ROLE_TIME] : NULL;
    struct census census = {0};
    struct fields fields = {0};
    fields_split(&fields, line, separator);
    for (size_t i = 0; i < fields.count; i++) {
        const enum numeral kind = numeral_kind(fields.of[i]);
        census.numbers += kind == NUMERAL_NUMBER;
        census.dates += kind == NUMERAL_DATE;
        census.words += kind == NUMERAL_TEXT && status_word_of(fields.of[i]) == WORD_UNKNOWN;
    }
    for (size_t i = 0; i < fields.count && census.numbers + census.dates == 0; i++) {
        const struct meaning meaning = meaning_of_name(fields.of[i]);
        const enum role role = meaning.certainty > DOUBTFUL ? meaning.role : ROLES;
        census.known += role != ROLES;
        census.times +=
            role == ROLE_TIME || role == ROLE_LOWER || (named && span_is_any_case(fields.of[i], named));
    }
    fields_free(&fields);
    return census;
}

bool line_is_header(struct span line)
{
    const struct census census = census_of(line, separator_of_rows(&line, 1), NULL);
    return census.times > 0 && census.known > 1;
}

static bool starts_like_number(struct span line)
{
    line = field_trim(span_from(line, row_index_length(line)));
    const struct span item = list_item(&line, true);
    return item.text && (is_digit(item.text[0]) || numeral_kind(item) != NUMERAL_TEXT);
}

static bool could_be_unit(struct span text, enum role role, char separator)
{
    const enum numeral kind = numeral_kind(text);
    if (text.length > 0 && strchr("([<", text.text[0]) && strchr(")]>", text.text[text.length - 1]))
        return true;
    if (role == ROLE_TIME || role == ROLE_LOWER || role == ROLE_UPPER || role == ROLE_ENTRY)
        return separator != SEPARATOR_BLANKS &&
               span_among(text, "s sec min h hr hrs hours d days cycles km miles");
    return kind == NUMERAL_MISSING ||
           (kind == NUMERAL_TEXT &&
            (role == ROLE_STATUS ? span_has(text, '/') : meaning_of_name(text).role == ROLES));
}

/* Whether the second line only gives the units or types of the columns that the first names. */
static bool has_line_of_units(const struct span *line, size_t lines)
{
    const char separator = separator_of_rows(line, lines);
    struct sheet sheet = {0};
    bool units = lines > 2 && sheet_cut(&sheet, line[0], line + 1, 1, separator) && sheet.names.count > 1;
    for (size_t i = 0; units && i < sheet.names.count; i++)
        units = could_be_unit(sheet.row->of[i], meaning_of_name(sheet.names.of[i]).role, separator);
    sheet_free(&sheet);
    return units && line_is_header(line[0]);
}

/* Whether the first line, whose census this is, names the columns of the rest. */
static bool is_header(const struct span *line, size_t lines, char separator, struct census names,
                      const struct reading_options *options)
{
    if (names.numbers + names.dates > 0 || names.words + names.known + names.times == 0)
        return false;
    if (has_line_of_units(line, lines))
        return true;
    const struct census next = lines > 1 ? census_of(line[1], separator, options) : (struct census){0};
    if (lines > 1 && next.numbers + next.dates == 0 && !starts_like_number(line[1]))
        return names.times > 0 && names.known > 1 && next.times == 0;
    /* A title may hold a word such as "times", but is not cut as the rows are. */
    const char of_rows = (char)(lines > 1 ? separator_of_rows(line + 1, lines - 1) : separator);
    return separator != SEPARATOR_BLANKS || of_rows == SEPARATOR_BLANKS || of_rows == '\t' ||
           (of_rows == ',' && next.words == 0);
}

enum outcome { LAYOUT_FAILED, LAYOUT_FOUND, LAYOUT_ONLY_TITLE };

static enum outcome under_header(struct layout *layout, struct span header, const struct span *line,
                                 size_t lines, char given, const struct reading_options *options,
                                 struct error *error)
{
    struct sheet sheet = {0};
    layout->separator = sheet_cut_under_header(&sheet, header, line, lines, given);
    const size_t width = sheet_width(&sheet);
    size_t known = 0;
    for (size_t i = 0; i < sheet.names.count; i++) {
        const struct meaning meaning = meaning_of_name(sheet.names.of[i]);
        known += meaning.certainty > DOUBTFUL && meaning.role != ROLE_TIME &&
                 !span_among(sheet.names.of[i], "to from failure fail failed min running");
    }
    const bool is_phrase = width > 2 && span_among(fields_get(&sheet.names, 1), "to of"),
               only_title = layout->separator == SEPARATOR_BLANKS && lines > 0 &&
                            (sheet.names.count != width || is_phrase) && known == 0;
    if (layout->separator == SEPARATOR_BLANKS && width == 1 && sheet.names.count > 1 && known == 0) {
        sheet.names.count = 1;
        sheet.names.of[0] = field_trim(header);
    }
    enum outcome outcome = LAYOUT_ONLY_TITLE;
    if (!only_title || width == 1) {
        /* Under one name, a blank inside a number can only group thousands. */
        if (sheet.names.count == 1 && width == 1)
            layout->separator = SEPARATOR_TABS;
        buffer_add(&layout->header, header);
        outcome = layout_assign_roles(layout, &sheet, options, error) ? LAYOUT_FOUND : LAYOUT_FAILED;
    }
    sheet_free(&sheet);
    return outcome;
}

static size_t find_header(const struct head *head, const struct reading_options *options)
{
    if (span_is(head->line[0], ",0")) /* pandas, for a series with no name */
        return 0;
    size_t unsure = head->count; /* the first with no name for the times, which will do if none has one */
    /* Above a sure header, one number alone is a title, such as a year. */
    for (size_t i = 0, numbers = 0; i < head->count && i < MAX_TITLE_LINES && numbers < 2; i++) {
        const struct span *line = head->line + i;
        const char separator = separator_of_rows(line, head->count - i), own = separator_of_rows(line, 1);
        const struct census names = census_of(*line, separator, options);
        if ((names.times > 0 || (unsure == head->count && numbers == 0)) &&
            is_header(line, head->count - i, separator, names, options)) {
            if (names.times > 0)
                return i;
            unsure = i;
        }
        const struct census alone = own == separator ? names : census_of(*line, own, NULL);
        numbers += alone.words == 0 ? alone.numbers : 0;
    }
    return unsure;
}

/* Whether the text is a header with a name for each field of the row. */
static bool names_fields_of(struct span text, struct span row)
{
    const struct span both[] = {text, row};
    struct sheet sheet = {0};
    const bool fits = line_is_header(text) && sheet_cut(&sheet, text, &row, 1, separator_of_rows(both, 2));
    size_t known = 0;
    for (size_t i = 0; fits && i < sheet.names.count; i++)
        known += meaning_of_name(sheet.names.of[i]).role != ROLES;
    sheet_free(&sheet);
    return known > 1;
}

/* A header written as a comment, as NumPy and gnuplot have it, or whose first name is #; else empty. */
static struct span commented_header(const struct head *head)
{
    struct span header = span_of("");
    for (struct span rest = head->comments; rest.length > 0;) {
        const struct span line = span_trim(span_cut(&rest, '\n'));
        if (!span_starts(line, "#") || span_starts(line, "#:"))
            continue;
        const struct span text = span_trim(span_from(line, 1));
        header = names_fields_of(text, head->line[0])   ? text
                 : names_fields_of(line, head->line[0]) ? line
                                                        : header;
    }
    return header;
}

static bool rows_continue(const struct layout *layout, struct span line)
{
    struct fields fields = {0};
    fields_split(&fields, line, layout->separator);
    const bool alike = layout->header.length > 0 && layout->columns > 1 && fields.count == layout->columns;
    fields_free(&fields);
    return alike;
}

bool layout_detect(struct layout *layout, const struct head *head, const struct reading_options *options,
                   size_t *used, bool *continues, struct error *error)
{
    const size_t found = options->list ? head->count : find_header(head, options);
    const struct span header = found < head->count ? head->line[found]
                               : options->list     ? span_of("")
                                                   : commented_header(head);
    *used = found < head->count ? found + 1 + has_line_of_units(head->line + found, head->count - found) : 0;
    *continues = header.length == 0 && rows_continue(layout, head->line[0]);
    if (*continues)
        return true;
    layout_free(layout);
    *layout = (struct layout){.mark = options->mark};
    for (size_t role = 0; role < ROLES; role++)
        layout->column[role] = NO_COLUMN;
    size_t end = *used;
    while (end < head->count && (is_digit(head->line[end].text[0]) || !line_is_header(head->line[end])))
        end++;
    enum outcome outcome = header.length == 0 ? LAYOUT_ONLY_TITLE
                                              : under_header(layout, header, head->line + *used, end - *used,
                                                             head->separator, options, error);
    size_t titles = *used ? found : 0, blamed = titles;
    if (outcome == LAYOUT_ONLY_TITLE) {
        size_t first = *used;
        while (first < end && first < MAX_TITLE_LINES && !starts_like_number(head->line[first]))
            first++;
        blamed = titles = *used = first < end && first < MAX_TITLE_LINES ? first : 0;
        outcome = layout_without_header(layout, head->line + titles, end > titles ? end - titles : 1, options,
                                        error)
                      ? LAYOUT_FOUND
                      : LAYOUT_FAILED;
    }
    if (titles > 0)
        buffer_printf(&layout->inferred, "%s%zu line%s of title skipped", layout->inferred.length ? ", " : "",
                      titles, titles > 1 ? "s" : "");
    return outcome == LAYOUT_FOUND || error_at(error, (struct place){head->file, head->number[blamed]});
}
