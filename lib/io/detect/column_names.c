/* A layout's columns, by the names that its header gives them. */
#include "base/number_text.h"
#include "io/detect/layout.h"
#include "io/text/label.h"

size_t layout_find_column(const struct layout *layout, struct span name)
{
    struct buffer decoded = {0};
    size_t found = NO_COLUMN;
    struct span rest = buffer_span(&layout->names);
    for (size_t column = 0; rest.length > 0 && found == NO_COLUMN; column++) {
        const struct span header = span_cut(&rest, '\n');
        decoded.length = 0;
        label_decode(&decoded, header);
        found = name.length > 0 && (span_equal_any_case(header, name) ||
                                    span_equal_any_case(buffer_span(&decoded), name))
                    ? column
                    : found;
    }
    buffer_free(&decoded);
    uint64_t number = 0;
    const bool is_number = number_read_whole(span_from(name, span_starts(name, "$")), &number) &&
                           number >= 1 && number <= layout->columns;
    return found == NO_COLUMN && is_number ? (size_t)number - 1 : found;
}

void layout_offer_columns(const struct layout *layout, struct error *error)
{
    struct span rest = buffer_span(&layout->names);
    for (size_t i = 0; rest.length > 0 && i < 40; i++) {
        const struct span name = span_cut(&rest, '\n');
        error_append(error, "%s '%.*s'", i ? "," : "; the columns are", SPAN_SHOWN(name));
    }
}
