#include "io/write/wide_table.h"

#include "base/name_set.h"

#include <stdint.h>

enum { MAX_CELLS = 10000000 };

static bool column_of(struct span header, struct span name, size_t *column)
{
    *column = 0;
    for (struct span rest = header; rest.text; ++*column)
        if (span_equal(span_cut(&rest, '\t'), name))
            return true;
    return false;
}

bool header_find(struct span header, struct span name, size_t *column, struct error *error)
{
    if (column_of(header, name, column))
        return true;
    error_set(error, EXIT_USAGE, "unknown column '%.*s'; use one of:", SPAN_SHOWN(name));
    for (const char *comma = ""; header.text; comma = ",") {
        const struct span known = span_cut(&header, '\t');
        error_append(error, "%s %.*s", comma, SPAN_SHOWN(known));
    }
    return false;
}

bool header_take(struct span header, struct span *list, size_t *column, struct error *error)
{
    const char *start = list->text;
    struct span name = span_trim(span_cut_item(list));
    for (struct span ahead = *list; ahead.text;) {
        const struct span item = span_cut_item(&ahead),
                          longer = span_trim(span_between(start, item.text + item.length));
        if (longer.length > header.length)
            break;
        if (column_of(header, longer, column)) {
            name = longer;
            *list = ahead;
        }
    }
    return header_find(header, name, column, error);
}

struct wide_table {
    bool *is_across;
    size_t keys, values; /* how many columns lie up to the last across, and after it */
    struct name_set down, across;
    struct buffer down_key, across_key;
};

static bool mark_across(struct wide_table *table, struct span header, const char *across, struct error *error)
{
    for (struct span rest = span_of(*across ? across : "group,cause,at,system,quantity,method"); rest.text;) {
        size_t column = 0;
        if (header_take(header, &rest, &column, error)) {
            table->is_across[column] = true;
            table->keys = column < table->keys ? table->keys : column + 1;
        } else if (*across) {
            return false;
        }
    }
    table->values = span_count(header, '\t') + 1 - table->keys;
    return (table->keys > 0 && table->values > 0) ||
           bad_usage(
               error,
               "--wide needs a column to go across, such as quantity, and after it one of values; check -c");
}

/* Sets the keys, and returns the values. */
static struct span split_line(struct wide_table *table, struct span line)
{
    table->down_key.length = table->across_key.length = 0;
    for (size_t i = 0; i < table->keys; i++) {
        struct buffer *key = table->is_across[i] ? &table->across_key : &table->down_key;
        buffer_add(key, span_cut(&line, '\t'));
        buffer_put(key, table->is_across[i] ? '.' : '\t');
    }
    return line;
}

static void put_header(struct wide_table *table, struct span header, struct buffer *wide)
{
    const struct span values = split_line(table, header);
    buffer_add(wide, buffer_span(&table->down_key));
    for (size_t a = 0; a < table->across.count; a++)
        for (struct span rest = values; rest.text;) {
            const struct span name = span_cut(&rest, '\t');
            buffer_add(wide, name_set_get(&table->across, a));
            if (table->values > 1)
                buffer_add(wide, name);
            else
                wide->length--;
            buffer_put(wide, '\t');
        }
    wide->bytes[wide->length - 1] = '\n';
}

static void put_rows(const struct wide_table *table, const struct span *cell, struct buffer *wide)
{
    for (size_t d = 0; d < table->down.count; d++) {
        buffer_add(wide, name_set_get(&table->down, d));
        for (size_t a = 0; a < table->across.count; a++, cell++) {
            buffer_add(wide, *cell);
            for (size_t v = 0; !cell->text && v < table->values; v++)
                buffer_puts(wide, v ? "\tNA" : "NA");
            buffer_put(wide, a + 1 < table->across.count ? '\t' : '\n');
        }
    }
}

static bool spread(struct wide_table *table, struct span header, struct span rows, struct buffer *wide,
                   struct arena *arena, struct error *error)
{
    for (struct span rest = rows; rest.length > 0;) {
        split_line(table, span_cut(&rest, '\n'));
        name_set_add(&table->down, buffer_span(&table->down_key));
        name_set_add(&table->across, buffer_span(&table->across_key));
    }
    if (table->down.count == 0 || table->across.count * table->values > MAX_CELLS / table->down.count)
        return bad_usage(error, "--wide needs from 1 to 10^7 cells");
    struct span *cells = arena_zeroed(arena, table->down.count * table->across.count, sizeof *cells);
    for (struct span rest = rows; rest.length > 0;) {
        const struct span values = split_line(table, span_cut(&rest, '\n')),
                          name = buffer_span(&table->across_key);
        struct span *cell =
            &cells[name_set_find(&table->down, buffer_span(&table->down_key)) * table->across.count +
                   name_set_find(&table->across, name)];
        if (cell->text)
            return bad_usage(error,
                             "--wide would put two rows in one cell, under %.*s Keep the column that tells "
                             "them apart, and put it first",
                             SPAN_SHOWN(name));
        *cell = values;
    }
    put_header(table, header, wide);
    put_rows(table, cells, wide);
    return true;
}

bool table_widen(struct span rows, const char *across, struct buffer *wide, struct error *error)
{
    const struct span header = span_cut(&rows, '\n');
    struct arena arena = {0};
    struct wide_table table = {.is_across = arena_zeroed(&arena, span_count(header, '\t') + 1, sizeof(bool))};
    const bool good =
        mark_across(&table, header, across, error) && spread(&table, header, rows, wide, &arena, error);
    name_set_free(&table.down);
    name_set_free(&table.across);
    buffer_free(&table.down_key);
    buffer_free(&table.across_key);
    arena_free(&arena);
    return good;
}
