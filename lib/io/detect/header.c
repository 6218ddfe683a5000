#include "io/detect/header.h"

#include "io/detect/name_hints.h"
#include "io/detect/title_lines.h"

struct line_summary {
    size_t numbers, dates, words, statuses;
    size_t known, times; /* names, which count only on a line with no number or date */
};

static struct line_summary summary_of(struct span line, char separator, const struct reading_options *options)
{
    const char *named = options ? options->column[ROLE_TIME] : NULL;
    struct line_summary summary = {0};
    struct fields fields = {0};
    fields_split(&fields, line, separator);
    for (size_t i = 0; i < fields.count; i++) {
        const enum numeral kind = numeral_kind(fields.of[i]);
        summary.numbers += kind == NUMERAL_NUMBER;
        summary.dates += kind == NUMERAL_DATE;
        const bool is_status = kind == NUMERAL_TEXT && status_word_of(fields.of[i]) != WORD_UNKNOWN;
        summary.statuses += is_status;
        summary.words += kind == NUMERAL_TEXT && !is_status;
    }
    for (size_t i = 0; i < fields.count && summary.numbers + summary.dates == 0; i++) {
        const struct meaning meaning = meaning_of_name(fields.of[i]);
        const enum role role = meaning.certainty > DOUBTFUL ? meaning.role : ROLES;
        summary.known += role != ROLES;
        summary.times +=
            role == ROLE_TIME || role == ROLE_LOWER || (named && span_is_any_case(fields.of[i], named));
    }
    fields_free(&fields);
    return summary;
}

bool line_is_header(struct span line)
{
    const struct line_summary summary = summary_of(line, separator_of_rows(&line, 1), NULL);
    return summary.times > 0 && summary.known > 1;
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

bool has_line_of_units(const struct span *line, size_t lines)
{
    const char separator = separator_of_rows(line, lines);
    struct first_rows rows = {0};
    bool units = lines > 2 && first_rows_cut(&rows, line[0], line + 1, 1, separator) && rows.names.count > 1;
    for (size_t i = 0; units && i < rows.names.count; i++)
        units = could_be_unit(fields_get(rows.of, i), meaning_of_name(rows.names.of[i]).role, separator);
    first_rows_free(&rows);
    return units && line_is_header(line[0]);
}

/* Such as "Month,Quantity,1,2,3". Its words must leave no doubt, as a row has numbers too. */
static bool is_header_with_numbers(const struct span *line, size_t lines,
                                   const struct reading_options *options)
{
    if (lines < 2)
        return false;
    struct first_rows rows = {0};
    const char separator = separator_of_rows(line + 1, lines - 1);
    first_rows_split(&rows, line[0], line + 1, 1, separator);
    size_t times = 0, others = 0, over_numbers = 0, numerals = 0;
    for (size_t i = 0; i < rows.names.count; i++) {
        const struct span name = rows.names.of[i];
        const enum numeral kind = numeral_kind(name);
        numerals += kind == NUMERAL_NUMBER || kind == NUMERAL_DATE;
        if (kind != NUMERAL_TEXT)
            continue;
        const struct meaning meaning = meaning_of_name(name);
        if (meaning.certainty <= DOUBTFUL && counted_by_name(name) == COUNTS_NOTHING)
            continue;
        times += meaning.role == ROLE_TIME;
        others += meaning.role != ROLE_TIME;
        over_numbers += status_word_of(name) == WORD_UNKNOWN && numeral_is_number(fields_get(rows.of, i));
    }
    const bool fits = rows.names.count == rows.of->count && !line_is_phrase(line[0], separator);
    first_rows_free(&rows);
    return fits && numerals > 0 && over_numbers > 0 &&
           (options->column[ROLE_TIME] || (others > 0 && times + numerals > 1));
}

/* Whether the first line, whose summary this is, names the columns of the rest. */
static bool is_header(const struct span *line, size_t lines, char separator, struct line_summary names,
                      const struct reading_options *options)
{
    if (names.numbers + names.dates > 0 || names.words + names.known + names.times == 0 ||
        line_is_garbled_time(line[0]))
        return false;
    if (has_line_of_units(line, lines))
        return true;
    const struct line_summary next =
        lines > 1 ? summary_of(line[1], separator, options) : (struct line_summary){0};
    if (lines > 1 && next.numbers + next.dates == 0 && !line_starts_like_row(line[1]))
        return names.times > 0 && names.known > 1 && next.times == 0;
    /* A title may hold a word such as "times", but is not cut as the rows are. */
    const char of_rows = (char)(lines > 1 ? separator_of_rows(line + 1, lines - 1) : separator);
    const bool has_cause_sets = of_rows == '|' && next.numbers > 0 &&
                                (options->column[ROLE_CAUSE] || text_holds_word(line[0], "cause")) &&
                                !memmem(line[1].text, line[1].length, " | ", 3);
    return separator != SEPARATOR_BLANKS || has_cause_sets || of_rows == SEPARATOR_BLANKS ||
           of_rows == '\t' || (of_rows == ',' && next.words == 0);
}

/* Numbers for names, and nothing over the index. Blanks could be an indent, unless the index starts under
 * them. */
static bool is_header_from_pandas(const struct first_lines *lines)
{
    const struct span line = lines->of[0];
    const char separator = line.text[0];
    if (separator == ',' || separator == ';')
        return line_numbers_columns(span_from(line, 1), separator);
    return is_blank(separator) && lines->count > 1 && line_numbers_columns(line, SEPARATOR_BLANKS) &&
           (span_starts(lines->of[1], "0 ") || span_starts(lines->of[1], "0\t"));
}

size_t find_header(const struct first_lines *lines, const struct reading_options *options)
{
    if (is_header_from_pandas(lines))
        return 0;
    size_t unsure = lines->count; /* the first with no name for the times, which will do if none has one */
    /* Above a sure header, one number alone is a title, such as a year. */
    for (size_t i = 0, numbers = 0; i < lines->count && i < MAX_TITLE_LINES && numbers < 2; i++) {
        const struct span *line = lines->of + i;
        const char separator = separator_of_rows(line, lines->count - i), own = separator_of_rows(line, 1);
        const struct line_summary names = summary_of(*line, separator, options);
        if (numbers == 0 && is_header_with_numbers(line, lines->count - i, options))
            return i;
        if ((names.times > 0 || (unsure == lines->count && numbers == 0)) &&
            is_header(line, lines->count - i, separator, names, options)) {
            if (names.times > 0) /* but a title such as "Returns by month,,," is cut as the rows are */
                return i + (names.words == 1 && names.known == 1 &&
                            is_header_with_numbers(line + 1, lines->count - i - 1, options));
            unsure = i;
        }
        const struct line_summary alone = own == separator ? names : summary_of(*line, own, NULL);
        numbers += alone.words == 0 && alone.numbers > 0 ? alone.numbers + alone.statuses
                                                         : line_is_garbled_time(*line);
    }
    return unsure;
}

/* Whether the text is a header with a name for each field of the row. */
static bool names_fields_of(struct span text, struct span row)
{
    const struct span both[] = {text, row};
    struct first_rows rows = {0};
    const bool fits =
        line_is_header(text) && first_rows_cut(&rows, text, &row, 1, separator_of_rows(both, 2));
    size_t known = 0;
    for (size_t i = 0; fits && i < rows.names.count; i++)
        known += meaning_of_name(rows.names.of[i]).role != ROLES;
    first_rows_free(&rows);
    return known > 1;
}

struct span commented_header(const struct first_lines *lines)
{
    struct span header = span_of("");
    for (struct span rest = lines->comments; rest.length > 0;) {
        const struct span line = span_trim(span_cut(&rest, '\n'));
        if (!span_starts(line, "#") || span_starts(line, "#:"))
            continue;
        const struct span text = span_trim(span_from(line, 1));
        header = names_fields_of(text, lines->of[0])   ? text
                 : names_fields_of(line, lines->of[0]) ? line
                                                       : header;
    }
    return header;
}
