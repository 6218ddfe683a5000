#include "io/detect/title_lines.h"

#include "base/number_text.h"

bool text_is_below_limit(struct span text)
{
    return text_spells(text, "nd bdl bql blq nondetect notdetected") ||
           ((span_starts(text, "<") || span_starts(text, "\u2264")) &&
            text_spells(text, "lod loq lloq dl mdl ql rl"));
}

bool line_is_garbled_time(struct span line)
{
    line = field_trim(line);
    if (text_is_below_limit(line) || span_among(line, "doa missing unknown"))
        return true;
    size_t start = 0, end = line.length;
    while (start < end && !is_digit(line.text[start]))
        start++;
    while (end > start && !is_digit(line.text[end - 1]))
        end--;
    const struct span before = {line.text, start}, after = span_from(line, end);
    const bool is_hedged =
        span_starts(before, "\u2248") ||
        text_holds_only(before, "about approx ca circa under over less more than below above "
                                "before after at least most");
    return is_hedged && !span_has(before, '#') && text_holds_only(after, "h hr hrs d s km") &&
           numeral_is_number((struct span){line.text + start, end - start}) && !numeral_is_number(line);
}

bool line_starts_like_row(struct span line)
{
    struct span rest = field_trim(span_from(line, row_index_length(line)));
    const struct span item = list_take_item(&rest, true);
    return item.text && (is_digit(item.text[0]) || numeral_kind(item) != NUMERAL_TEXT ||
                         text_is_below_limit(item) || line_is_garbled_time(line));
}

bool line_is_phrase(struct span line, char separator)
{
    return separator == SEPARATOR_BLANKS && text_holds_word(line, "to of for the in at from");
}

bool line_numbers_columns(struct span line, char separator)
{
    struct fields fields = {0};
    fields_split(&fields, line, separator);
    bool counts = fields.count > 0;
    for (size_t i = 0; counts && i < fields.count; i++) {
        uint64_t number = 0;
        counts = !span_has(fields.of[i], '.') && number_read_whole(fields.of[i], &number) && number == i;
    }
    fields_free(&fields);
    return counts;
}

/* As in "Lot A: 12 15 19". A date such as "March 20, 2024" has only two. */
static bool ends_in_list(struct span line)
{
    size_t run = 0;
    for (struct span item; (item = list_take_item(&line, true)).text;)
        run = numeral_is_number(item) ? run + 1 : 0;
    return run > 2;
}

/* Whether it is cut as the rows are. Any title is cut by blanks, so then its words must speak too. */
static bool could_be_header(struct span line, const struct span *row, size_t count)
{
    const char separator = separator_of_rows(row, count);
    struct first_rows rows = {0};
    first_rows_split(&rows, line, row, count, separator);
    const size_t width = rows.width, names = rows.names.count;
    size_t values = 0;
    for (size_t i = 0; i < names; i++)
        values += numeral_is_number(rows.names.of[i]) || status_word_of(rows.names.of[i]) != WORD_UNKNOWN;
    const bool has_several = fields_used(&rows.names) > 1;
    first_rows_free(&rows);
    if (separator != SEPARATOR_BLANKS)
        return names == width && has_several;
    return width > 1 && count > 1 && names >= width && !line_is_phrase(line, separator) &&
           ((names == width && values > 1) ||
            (values != 1 &&
             text_holds_word(line, "shipped sold returns claims rejects cumulative quantity qty size")));
}

/* Whether it has a number in the column that --time gives. */
static bool has_time_at(struct span line, char separator, const struct reading_options *options)
{
    uint64_t column = 0;
    if (!options->column[ROLE_TIME] || !number_read_whole(span_of(options->column[ROLE_TIME]), &column))
        return false;
    struct fields fields = {0};
    fields_split(&fields, line, separator);
    const bool has = numeral_is_number(fields_get(&fields, (size_t)column - 1));
    fields_free(&fields);
    return has;
}

/* With labels in front of the times, a row is known by its time, and by a next line that is like it. */
static bool starts_labelled_rows(const struct span *line, size_t lines, const struct reading_options *options)
{
    const char separator = separator_of_rows(line, lines);
    return lines > 1 && !line_starts_like_row(line[1]) && has_time_at(line[0], separator, options) &&
           has_time_at(line[1], separator, options);
}

bool count_titles(const struct first_lines *lines, size_t end, const struct reading_options *options,
                  size_t *titles, struct error *error)
{
    size_t first = *titles;
    while (first < end && first < MAX_TITLE_LINES && !line_starts_like_row(lines->of[first]) &&
           !starts_labelled_rows(lines->of + first, end - first, options))
        first++;
    *titles = first < end && first < MAX_TITLE_LINES ? first : 0;
    for (size_t i = 0; i < *titles; i++) {
        const struct span line = lines->of[i], *row = lines->of + first;
        if (ends_in_list(line) || has_time_at(line, separator_of_rows(row, end - first), options) ||
            (!options->list && could_be_header(line, row, end - first)))
            return bad_data_at(
                error, first_lines_position(lines, i),
                "this line could be a row or a header, but cannot be read as either; give the rows a "
                "header such as 'time status count' and that shape, or put # before it if it is a title");
    }
    return true;
}
