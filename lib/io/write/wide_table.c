#include "io/write/wide_table.h"

#include "base/name_set.h"

#include <stdint.h>

enum { MAX_CELLS = 10000000 };

bool header_find(struct span header, struct span name, size_t *column, struct error *error)
{
    *column = 0;
    for (struct span rest = header; rest.text; ++*column)
        if (span_equal(span_cut(&rest, '\t'), name))
            return true;
    error_set(error, EXIT_USAGE, "unknown column '%.*s'; use one of:", SPAN_SHOWN(name));
    for (const char *comma = ""; header.text; comma = ",") {
        const struct span known = span_cut(&header, '\t');
        error_append(error, "%s %.*s", comma, SPAN_SHOWN(known));
    }
    return false;
}

struct pivot {
    bool *is_across;
    size_t keys, values; /* how many columns lie up to the last across, and after it */
    struct name_set down, across;
    struct buffer down_key, across_key;
};

static bool mark_across(struct pivot *pivot, struct span header, const char *across, struct error *error)
{
    for (struct span rest = span_of(*across ? across : "group,system,quantity,method"); rest.text;) {
        size_t column = 0;
        if (header_find(header, span_cut(&rest, ','), &column, error)) {
            pivot->is_across[column] = true;
            pivot->keys = column < pivot->keys ? pivot->keys : column + 1;
        } else if (*across) {
            return false;
        }
    }
    pivot->values = span_count(header, '\t') + 1 - pivot->keys;
    return (pivot->keys > 0 && pivot->values > 0) ||
           bad_usage(
               error,
               "--wide needs a column to go across, such as quantity, and after it one of values; check -c");
}

/* Sets the keys, and returns the values. */
static struct span split_line(struct pivot *pivot, struct span line)
{
    pivot->down_key.length = pivot->across_key.length = 0;
    for (size_t i = 0; i < pivot->keys; i++) {
        struct buffer *key = pivot->is_across[i] ? &pivot->across_key : &pivot->down_key;
        buffer_add(key, span_cut(&line, '\t'));
        buffer_put(key, pivot->is_across[i] ? '.' : '\t');
    }
    return line;
}

static void put_header(struct pivot *pivot, struct span header, struct buffer *wide)
{
    const struct span values = split_line(pivot, header);
    buffer_add(wide, buffer_span(&pivot->down_key));
    for (size_t a = 0; a < pivot->across.count; a++)
        for (struct span rest = values; rest.text;) {
            const struct span name = span_cut(&rest, '\t');
            buffer_add(wide, name_set_get(&pivot->across, a));
            if (pivot->values > 1)
                buffer_add(wide, name);
            else
                wide->length--;
            buffer_put(wide, '\t');
        }
    wide->bytes[wide->length - 1] = '\n';
}

static void put_rows(const struct pivot *pivot, const struct span *cell, struct buffer *wide)
{
    for (size_t d = 0; d < pivot->down.count; d++) {
        buffer_add(wide, name_set_get(&pivot->down, d));
        for (size_t a = 0; a < pivot->across.count; a++, cell++) {
            buffer_add(wide, *cell);
            for (size_t v = 0; !cell->text && v < pivot->values; v++)
                buffer_puts(wide, v ? "\tNA" : "NA");
            buffer_put(wide, a + 1 < pivot->across.count ? '\t' : '\n');
        }
    }
}

static bool spread(struct pivot *pivot, struct span header, struct span rows, struct buffer *wide,
                   struct arena *arena, struct error *error)
{
    for (struct span rest = rows; rest.length > 0;) {
        split_line(pivot, span_cut(&rest, '\n'));
        name_set_add(&pivot->down, buffer_span(&pivot->down_key));
        name_set_add(&pivot->across, buffer_span(&pivot->across_key));
    }
    if (pivot->down.count == 0 || pivot->across.count * pivot->values > MAX_CELLS / pivot->down.count)
        return bad_usage(error, "--wide needs from 1 to 10^7 cells");
    struct span *cell = arena_zeroed(arena, pivot->down.count * pivot->across.count, sizeof *cell);
    for (struct span rest = rows; rest.length > 0;) {
        const struct span values = split_line(pivot, span_cut(&rest, '\n')),
                          name = buffer_span(&pivot->across_key);
        struct span *position =
            &cell[name_set_find(&pivot->down, buffer_span(&pivot->down_key)) * pivot->across.count +
                  name_set_find(&pivot->across, name)];
        if (position->text)
            return bad_usage(error,
                             "--wide would put two rows in one cell, under %.*s Keep the column that tells "
                             "them apart, and put it first",
                             SPAN_SHOWN(name));
        *position = values;
    }
    put_header(pivot, header, wide);
    put_rows(pivot, cell, wide);
    return true;
}

bool table_widen(struct span table, const char *across, struct buffer *wide, struct error *error)
{
    const struct span header = span_cut(&table, '\n');
    struct arena arena = {0};
    struct pivot pivot = {.is_across = arena_zeroed(&arena, span_count(header, '\t') + 1, sizeof(bool))};
    const bool good =
        mark_across(&pivot, header, across, error) && spread(&pivot, header, table, wide, &arena, error);
    name_set_free(&pivot.down);
    name_set_free(&pivot.across);
    buffer_free(&pivot.down_key);
    buffer_free(&pivot.across_key);
    arena_free(&arena);
    return good;
}
