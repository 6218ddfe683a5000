/* Chooses between a table under a header and input that has none. */
#include "io/detect/header.h"
#include "io/detect/title_lines.h"

#include <stdlib.h>

void layout_free(struct layout *layout)
{
    free(layout->is_covariate);
    buffer_free(&layout->names);
    buffer_free(&layout->header);
    buffer_free(&layout->inferred);
    notes_free(&layout->warnings);
}

/* Whether blanks part the words of a title here, with no name among them that only a column would have. */
static bool may_be_title(const struct fields *names, char separator)
{
    for (size_t i = 0; i < names->count; i++) {
        const struct meaning meaning = meaning_of_name(names->of[i]);
        if (meaning.certainty > DOUBTFUL && meaning.role != ROLE_TIME &&
            !span_among(names->of[i], "to from failure fail failed min running"))
            return false;
    }
    return separator == SEPARATOR_BLANKS;
}

/* Cuts the rows and settles the separator. False if the header is only a title. */
static bool take_header(struct layout *layout, struct first_rows *rows, struct span header,
                        const struct span *line, size_t lines, char given)
{
    layout->separator = first_rows_cut_under_header(rows, header, line, lines, given);
    struct fields *names = &rows->names;
    if (lines > 0 && may_be_title(names, layout->separator)) {
        const bool is_phrase = rows->width > 2 && (span_among(fields_get(names, 1), "to of") ||
                                                   text_holds_word(header, "for the"));
        if (rows->width != 1 && (names->count != rows->width || is_phrase))
            return false;
        if (rows->width == 1 && names->count > 1) {
            names->count = 1;
            names->of[0] = field_trim(header);
        }
    }
    /* Under one name, a blank inside a number can only group thousands. */
    if (names->count == 1 && rows->width == 1)
        layout->separator = SEPARATOR_TABS;
    buffer_add(&layout->header, header);
    return true;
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
                   const struct reading_options *options, struct wanted_columns wanted, size_t *used,
                   bool *continues, struct error *error)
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
    *layout = (struct layout){.options = options,
                              .mark = options->mark,
                              .second_status = NO_COLUMN,
                              .may_be_dates = true,
                              .wanted = wanted};
    for (size_t role = 0; role < ROLES; role++)
        layout->column[role] = NO_COLUMN;
    size_t end = *used;
    while (end < lines->count && (is_digit(lines->of[end].text[0]) || !line_is_header(lines->of[end])))
        end++;
    struct first_rows rows = {0};
    const bool has_header = header.length > 0 && take_header(layout, &rows, header, lines->of + *used,
                                                             end - *used, lines->separator);
    bool good = has_header && layout_assign_roles(layout, &rows, error);
    first_rows_free(&rows);
    size_t titles = *used ? found : 0;
    if (!has_header) {
        if (!count_titles(lines, end, options, used, error))
            return false;
        titles = *used;
        good = layout_without_header(layout, lines->of + titles, end > titles ? end - titles : 1, error);
    }
    if (titles > 0)
        buffer_printf(&layout->inferred, "%s%zu line%s of title skipped", layout->inferred.length ? ", " : "",
                      titles, titles > 1 ? "s" : "");
    return good || error_at(error, first_lines_position(lines, titles));
}
