/* A layout's columns, by the names that its header gives them. */
#include "base/number_text.h"
#include "io/detect/layout.h"
#include "io/text/label.h"

/* How many headers are this name, and the first of them. */
static size_t count_headers(const struct layout *layout, struct span name,
                            bool (*equal)(struct span, struct span), size_t *first)
{
    struct buffer decoded = {0};
    size_t count = 0;
    struct span rest = buffer_span(&layout->names);
    for (size_t column = 0; rest.length > 0 && name.length > 0; column++) {
        const struct span header = span_cut(&rest, '\n');
        decoded.length = 0;
        label_decode(&decoded, header);
        if ((equal(header, name) || equal(buffer_span(&decoded), name)) && count++ == 0)
            *first = column;
    }
    buffer_free(&decoded);
    return count;
}

size_t layout_count_columns(const struct layout *layout, struct span name, size_t *first)
{
    const size_t exact = count_headers(layout, name, span_equal, first);
    return exact ? exact : count_headers(layout, name, span_equal_any_case, first);
}

size_t layout_find_column(const struct layout *layout, struct span name)
{
    size_t found = NO_COLUMN;
    layout_count_columns(layout, name, &found);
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
