/* Chooses between a table under a header and input that has none. */
#include "io/detect/header.h"
#include "io/detect/title_lines.h"

void layout_free(struct layout *layout)
{
    buffer_free(&layout->header);
    buffer_free(&layout->inferred);
    buffer_free(&layout->warnings);
}

enum outcome { LAYOUT_FAILED, LAYOUT_FOUND, LAYOUT_ONLY_TITLE };

static enum outcome under_header(struct layout *layout, struct span header, const struct span *line,
                                 size_t lines, char given, const struct reading_options *options,
                                 struct error *error)
{
    struct first_rows rows = {0};
    layout->separator = first_rows_cut_under_header(&rows, header, line, lines, given);
    const size_t width = first_rows_width(&rows);
    size_t known = 0;
    for (size_t i = 0; i < rows.names.count; i++) {
        const struct meaning meaning = meaning_of_name(rows.names.of[i]);
        known += meaning.certainty > DOUBTFUL && meaning.role != ROLE_TIME &&
                 !span_among(rows.names.of[i], "to from failure fail failed min running");
    }
    const bool is_phrase = width > 2 && (span_among(fields_get(&rows.names, 1), "to of") ||
                                         text_holds_word(header, "for the")),
               only_title = layout->separator == SEPARATOR_BLANKS && lines > 0 &&
                            (rows.names.count != width || is_phrase) && known == 0;
    if (layout->separator == SEPARATOR_BLANKS && width == 1 && rows.names.count > 1 && known == 0) {
        rows.names.count = 1;
        rows.names.of[0] = field_trim(header);
    }
    enum outcome outcome = LAYOUT_ONLY_TITLE;
    if (!only_title || width == 1) {
        /* Under one name, a blank inside a number can only group thousands. */
        if (rows.names.count == 1 && width == 1)
            layout->separator = SEPARATOR_TABS;
        buffer_add(&layout->header, header);
        outcome = layout_assign_roles(layout, &rows, options, error) ? LAYOUT_FOUND : LAYOUT_FAILED;
    }
    first_rows_free(&rows);
    return outcome;
}

static bool rows_continue(const struct layout *layout, struct span line)
{
    struct fields fields = {0};
    fields_split(&fields, line, layout->separator);
    const bool alike = layout->header.length > 0 && layout->columns > 1 && fields.count == layout->columns;
    fields_free(&fields);
    return alike;
}

bool layout_detect(struct layout *layout, const struct first_lines *lines,
                   const struct reading_options *options, size_t *used, bool *continues, struct error *error)
{
    const size_t found = options->list ? lines->count : find_header(lines, options);
    const struct span header = found < lines->count ? lines->of[found]
                               : options->list      ? span_of("")
                                                    : commented_header(lines);
    *used = found < lines->count ? found + 1 + has_line_of_units(lines->of + found, lines->count - found) : 0;
    *continues = header.length == 0 && rows_continue(layout, lines->of[0]);
    if (*continues)
        return true;
    layout_free(layout);
    *layout = (struct layout){.mark = options->mark, .second_status = NO_COLUMN, .may_be_dates = true};
    for (size_t role = 0; role < ROLES; role++)
        layout->column[role] = NO_COLUMN;
    size_t end = *used;
    while (end < lines->count && (is_digit(lines->of[end].text[0]) || !line_is_header(lines->of[end])))
        end++;
    enum outcome outcome = header.length == 0 ? LAYOUT_ONLY_TITLE
                                              : under_header(layout, header, lines->of + *used, end - *used,
                                                             lines->separator, options, error);
    size_t titles = *used ? found : 0, blamed = titles;
    if (outcome == LAYOUT_ONLY_TITLE) {
        if (!count_titles(lines, end, options, used, error))
            return false;
        blamed = titles = *used;
        outcome =
            layout_without_header(layout, lines->of + titles, end > titles ? end - titles : 1, options, error)
                ? LAYOUT_FOUND
                : LAYOUT_FAILED;
    }
    if (titles > 0)
        buffer_printf(&layout->inferred, "%s%zu line%s of title skipped", layout->inferred.length ? ", " : "",
                      titles, titles > 1 ? "s" : "");
    return outcome == LAYOUT_FOUND || error_at(error, first_lines_position(lines, blamed));
}
