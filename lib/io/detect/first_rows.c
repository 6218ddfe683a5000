#include "io/detect/first_rows.h"

#include "io/text/numeral.h"

#include <stdlib.h>

static const char separators[] = {'\t', ';', SEPARATOR_ARABIC, '|', ',', SEPARATOR_BLANKS, '\0'};

void first_rows_split(struct first_rows *rows, struct span header, const struct span *line, size_t lines,
                      char separator)
{
    if (header.text)
        fields_split(&rows->names, header, separator);
    if (!rows->of)
        rows->of = memory_zeroed(lines + 1, sizeof *rows->of);
    rows->count = lines;
    rows->width = 0;
    for (size_t i = 0; i < lines; i++) {
        fields_split(&rows->of[i], line[i], separator);
        rows->width = rows->of[i].count > rows->width ? rows->of[i].count : rows->width;
    }
}

void first_rows_free(struct first_rows *rows)
{
    for (size_t i = 0; i < rows->count; i++)
        fields_free(&rows->of[i]);
    free(rows->of);
    fields_free(&rows->names);
}

static bool splits(struct span line, char separator)
{
    const char single[] = {separator, '\0'},
               *mark = separator == SEPARATOR_ARABIC ? ARABIC_SEMICOLON : single;
    bool quoted = false;
    for (size_t i = row_index_length(line); i < line.length; i++) {
        quoted ^= line.text[i] == '"';
        if (!quoted && line.text[i] == *mark && span_starts(span_from(line, i), mark))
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

/* "Time (h)", "Hours to failure", "Failure time" and "Unit ID" are one name each. */
static void join_words(struct fields *names)
{
    size_t kept = 0;
    bool joins = false;
    for (size_t i = 0; i < names->count; i++) {
        const struct span word = names->of[i];
        const bool link = i + 1 < names->count && span_among(word, "to of in at on until till /");
        if (kept > 0 && (joins || link || span_among(word, "id no. bound limit") || span_starts(word, "(") ||
                         span_starts(word, "[")))
            names->of[kept - 1] = span_between(names->of[kept - 1].text, word.text + word.length);
        else
            names->of[kept++] = word;
        joins = link || (!joins && span_among(word, "failure survival operating running elapsed test")) ||
                span_count(names->of[kept - 1], '(') > span_count(names->of[kept - 1], ')');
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

bool first_rows_cut(struct first_rows *rows, struct span header, const struct span *line, size_t lines,
                    char separator)
{
    first_rows_split(rows, header, line, lines, separator);
    if (separator == SEPARATOR_BLANKS && rows->width > 0 && rows->names.count > rows->width) {
        join_close_words(&rows->names);
        if (rows->names.count != rows->width) {
            fields_split(&rows->names, header, separator);
            join_words(&rows->names);
        }
    }
    for (size_t i = 0; i < lines; i++)
        if (rows->of[i].count != rows->names.count)
            return false;
    return true;
}

/* R and pandas leave their row names without a header, which they indent past them when they print. */
static bool has_row_names(const struct first_rows *rows, struct span header, const struct span *line)
{
    const size_t indent = (size_t)(span_trim(header).text - header.text);
    for (size_t i = 0; i < rows->count; i++) {
        if (rows->of[i].count != rows->names.count + 1)
            return false;
        const struct span name = rows->of[i].of[0];
        double number = 0;
        numeral_read(name, MARK_POINT, &number);
        if (!span_starts(line[i], "\"") && number != (double)i + 1 &&
            (size_t)(name.text - line[i].text) + name.length >= indent)
            return false;
    }
    return rows->count > 0;
}

char first_rows_cut_under_header(struct first_rows *rows, struct span header, const struct span *line,
                                 size_t lines, char given)
{
    const struct span sample[] = {header, lines ? line[0] : header, lines ? line[lines - 1] : header};
    const char separator = (char)(given ? given : separator_of_rows(sample, COUNT_OF(sample)));
    if (first_rows_cut(rows, header, line, lines, separator))
        return separator;
    if (separator == '\t' && first_rows_cut(rows, header, line, lines, SEPARATOR_TABS))
        return SEPARATOR_TABS;
    if (separator == '\t' && first_rows_cut(rows, header, line, lines, SEPARATOR_BLANKS))
        return SEPARATOR_BLANKS;
    first_rows_cut(rows, header, line, lines, separator);
    if (has_row_names(rows, header, line)) {
        struct fields *names = &rows->names;
        fields_split(names, header, separator);
        names->of = memory_grow(names->of, &names->capacity, names->count + 1, sizeof *names->of);
        memmove(names->of + 1, names->of, names->count++ * sizeof *names->of);
        names->of[0] = span_of("");
    }
    return separator;
}
