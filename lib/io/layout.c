/* Finds the header and the separator. */
#include "io/layout.h"

#include <stdlib.h>

enum { MAX_TITLE_LINES = 40 };

static const char separators[] = "\t;|, ";

void sheet_split(struct sheet *sheet, const struct span *line, size_t lines, char separator)
{
    if (!sheet->row)
        sheet->row = memory_zeroed(lines + 1, sizeof *sheet->row);
    sheet->rows = lines;
    for (size_t i = 0; i < lines; i++)
        fields_split(&sheet->row[i], line[i], separator);
}

void sheet_free(struct sheet *sheet)
{
    for (size_t i = 0; i < sheet->rows; i++)
        fields_free(&sheet->row[i]);
    free(sheet->row);
    fields_free(&sheet->names);
}

void layout_free(struct layout *layout)
{
    buffer_free(&layout->header);
    buffer_free(&layout->inferred);
}

static bool splits(struct span line, char separator)
{
    bool quoted = false;
    for (size_t i = 0; i < line.length; i++) {
        quoted ^= line.text[i] == '"';
        if (!quoted && line.text[i] == separator)
            return true;
    }
    return false;
}

char separator_of_rows(const struct span *line, size_t lines)
{
    const char *separator = separators;
    while (separator[1] && !(splits(line[0], *separator) && (lines < 2 || splits(line[1], *separator) ||
                                                             splits(line[lines - 1], *separator))))
        separator++;
    return *separator;
}

struct census {
    size_t numbers, dates, words, known, times;
};

static struct census census_of(struct span line, char separator, const struct reading_options *options)
{
    struct census census = {0};
    struct fields fields = {0};
    fields_split(&fields, line, separator);
    for (size_t i = 0; i < fields.count; i++) {
        const struct span *field = &fields.of[i];
        double value = 0;
        const enum numeral kind =
            numeral_is_number(*field) ? NUMERAL_NUMBER : numeral_read(*field, MARK_POINT, &value);
        census.numbers += kind == NUMERAL_NUMBER;
        census.dates += kind == NUMERAL_DATE;
        if (kind != NUMERAL_TEXT)
            continue;
        const enum role role = meaning_of_name(*field).role;
        const char *named = options ? options->column[ROLE_TIME] : NULL;
        census.words += status_word_of(*field) == WORD_UNKNOWN;
        census.known += role != ROLES;
        census.times += role == ROLE_TIME || role == ROLE_LOWER || (named && span_is_any_case(*field, named));
    }
    fields_free(&fields);
    return census;
}

bool line_is_header(struct span line)
{
    const struct census census = census_of(line, separator_of_rows(&line, 1), NULL);
    return census.numbers + census.dates == 0 && census.times > 0 && census.known > 1;
}

static bool starts_like_number(struct span line)
{
    line = field_trim(line);
    const struct span item = list_item(&line, true);
    double value = 0;
    return item.text && (numeral_is_number(item) || numeral_read(item, MARK_POINT, &value) != NUMERAL_TEXT ||
                         is_digit(item.text[0]));
}

/* Whether the first line names the columns of the rest. Unless `surely`, unknown names will do. */
static bool is_header(const struct span *line, size_t lines, bool surely,
                      const struct reading_options *options)
{
    const char separator = separator_of_rows(line, lines);
    const struct census names = census_of(line[0], separator, options);
    if (names.numbers + names.dates > 0 || (surely ? names.times : names.words + names.known) == 0)
        return false;
    const struct census next = lines > 1 ? census_of(line[1], separator, options) : (struct census){0};
    if (lines > 1 && next.numbers + next.dates == 0 && !starts_like_number(line[1]))
        return names.times > 0 && names.known > 1 && next.times == 0;
    /* A title may hold a word such as "times", but is not cut as the rows are. */
    const char of_rows = (char)(lines > 1 ? separator_of_rows(line + 1, lines - 1) : separator);
    return separator != SEPARATOR_BLANKS || of_rows == SEPARATOR_BLANKS || of_rows == '\t' ||
           (of_rows == ',' && next.words == 0);
}

/* "Time (h)" and "Hours to failure" are one name each. */
static void join_words(struct fields *names)
{
    size_t kept = 0;
    bool joins = false;
    for (size_t i = 0; i < names->count; i++) {
        const struct span word = names->of[i];
        const bool link = i + 1 < names->count && span_among(word, "to of in at on until till /");
        if (kept > 0 && (joins || link || span_starts(word, "(") || span_starts(word, "[")))
            names->of[kept - 1] = span_between(names->of[kept - 1].text, word.text + word.length);
        else
            names->of[kept++] = word;
        joins = link || span_count(names->of[kept - 1], '(') > span_count(names->of[kept - 1], ')');
    }
    names->count = kept;
}

/* Names that single spaces part are one, where wider gaps part the columns. */
static void join_close_words(struct fields *names)
{
    size_t kept = 0;
    for (size_t i = 0; i < names->count; i++) {
        struct span *last = kept ? &names->of[kept - 1] : NULL;
        if (last && last->text + last->length + 1 == names->of[i].text && last->text[last->length] == ' ')
            last->length += 1 + names->of[i].length;
        else
            names->of[kept++] = names->of[i];
    }
    names->count = kept;
}

static size_t widest_row(const struct sheet *sheet)
{
    size_t widest = 0;
    for (size_t i = 0; i < sheet->rows; i++)
        widest = sheet->row[i].count > widest ? sheet->row[i].count : widest;
    return widest;
}

/* Returns whether every row has one field for each name. */
static bool cut_sheet(struct sheet *sheet, struct span header, const struct span *line, size_t lines,
                      char separator)
{
    sheet_split(sheet, line, lines, separator);
    fields_split(&sheet->names, header, separator);
    const size_t width = widest_row(sheet);
    if (separator == SEPARATOR_BLANKS && width > 0 && sheet->names.count > width) {
        join_close_words(&sheet->names);
        if (sheet->names.count != width) {
            fields_split(&sheet->names, header, separator);
            join_words(&sheet->names);
        }
    }
    for (size_t i = 0; i < lines; i++)
        if (sheet->row[i].count != sheet->names.count)
            return false;
    return true;
}

/* R leaves its row names without a header. */
static bool has_row_names(const struct sheet *sheet, const struct span *line)
{
    for (size_t i = 0; i < sheet->rows; i++) {
        double number = 0;
        numeral_read(fields_get(&sheet->row[i], 0), MARK_POINT, &number);
        if (sheet->row[i].count != sheet->names.count + 1 ||
            !(span_starts(line[i], "\"") || number == (double)i + 1))
            return false;
    }
    return sheet->rows > 0;
}

static char cut_under_header(struct sheet *sheet, struct span header, const struct span *line, size_t lines,
                             char given)
{
    const struct span sample[] = {header, lines ? line[0] : header, lines ? line[lines - 1] : header};
    const char separator = (char)(given ? given : separator_of_rows(sample, COUNT_OF(sample)));
    if (cut_sheet(sheet, header, line, lines, separator))
        return separator;
    if (separator == '\t' && cut_sheet(sheet, header, line, lines, SEPARATOR_TABS))
        return SEPARATOR_TABS;
    if (separator == '\t' && cut_sheet(sheet, header, line, lines, SEPARATOR_BLANKS))
        return SEPARATOR_BLANKS;
    cut_sheet(sheet, header, line, lines, separator);
    if (has_row_names(sheet, line)) {
        fields_split(&sheet->names, header, separator);
        struct fields *names = &sheet->names;
        names->of = memory_grow(names->of, &names->capacity, names->count + 1, sizeof *names->of);
        memmove(names->of + 1, names->of, names->count++ * sizeof *names->of);
        names->of[0] = span_of("");
    }
    return separator;
}

enum outcome { LAYOUT_FAILED, LAYOUT_FOUND, LAYOUT_ONLY_TITLE };

static enum outcome under_header(struct layout *layout, struct span header, const struct span *line,
                                 size_t lines, char given, const struct reading_options *options,
                                 struct error *error)
{
    struct sheet sheet = {0};
    layout->separator = cut_under_header(&sheet, header, line, lines, given);
    const size_t width = widest_row(&sheet);
    size_t known = 0;
    for (size_t i = 0; i < sheet.names.count; i++) {
        const enum role role = meaning_of_name(sheet.names.of[i]).role;
        known += role != ROLES && role != ROLE_TIME &&
                 !span_among(sheet.names.of[i], "to from failure fail failed");
    }
    const bool only_title =
        layout->separator == SEPARATOR_BLANKS && lines > 0 && sheet.names.count != width && known == 0;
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
    for (int surely = 1; surely >= 0; surely--)
        for (size_t i = 0; i < head->count && i < MAX_TITLE_LINES; i++) {
            if (is_header(head->line + i, head->count - i, surely, options))
                return i;
            const struct census census = census_of(head->line[i], separator_of_rows(head->line + i, 1), NULL);
            if (census.numbers > 0 && census.words == 0)
                break;
        }
    return head->count;
}

/* A header written as a comment, as NumPy and gnuplot have it; else empty. */
static struct span commented_header(const struct head *head)
{
    if (head->comment.length == 0)
        return head->comment;
    const struct span text = span_trim(span_from(head->comment, 1));
    const struct span both[] = {text, head->line[0]};
    struct sheet sheet = {0};
    const char separator = separator_of_rows(both, 2);
    const bool fits = line_is_header(text) && cut_sheet(&sheet, text, head->line, 1, separator);
    size_t known = 0;
    for (size_t i = 0; fits && i < sheet.names.count; i++)
        known += meaning_of_name(sheet.names.of[i]).role != ROLES;
    sheet_free(&sheet);
    return known > 1 ? text : span_of("");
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
    *used = found < head->count ? found + 1 : 0;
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
