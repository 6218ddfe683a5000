#include "lookup_table.h"

#include "io/text/label.h"

#include <stdlib.h>

static void keep_line(struct lookup_table *lookup, size_t line, const struct fields *fields)
{
    lookup->cell =
        memory_grow(lookup->cell, &lookup->capacity, (line + 1) * lookup->columns, sizeof *lookup->cell);
    for (size_t i = 0; i < lookup->columns; i++)
        lookup->cell[line * lookup->columns + i] = span_kept(fields->of[i], &lookup->arena);
}

static enum reading read_row(struct lookup_table *lookup, struct table_reader *reader, struct error *error)
{
    const enum reading reading = table_read(reader, error);
    if (reading != READ_ONE)
        return reading;
    if (reader->new_header && lookup->rows > 0) {
        error_set(error, EXIT_DATA, "the columns change here; give one table");
        error_at(error, reader->position);
        return READ_FAILED;
    }
    lookup->columns = reader->names.count;
    if (reader->new_header)
        keep_line(lookup, 0, &reader->names);
    reader->new_header = false;
    keep_line(lookup, ++lookup->rows, &reader->row);
    return READ_ONE;
}

bool lookup_table_read(struct lookup_table *lookup, const char *path, struct error *error)
{
    *lookup = (struct lookup_table){.path = path};
    struct input input;
    struct table_reader reader;
    input_init(&input, &lookup->path, 1);
    table_reader_init(&reader, &input);
    enum reading reading;
    do
        reading = read_row(lookup, &reader, error);
    while (reading == READ_ONE);
    table_reader_free(&reader);
    input_free(&input);
    lookup->used = arena_zeroed(&lookup->arena, lookup->rows, sizeof *lookup->used);
    lookup->shared = arena_take(&lookup->arena, lookup->columns, sizeof *lookup->shared);
    return reading == READ_END &&
           (lookup->rows > 0 || bad_data(error, "%.300s: the table has no rows", path));
}

/* Of one of its own rows, or of the other table's. */
static struct span key_of(struct lookup_table *lookup, const struct span *field, bool is_own)
{
    lookup->key.length = 0;
    for (size_t i = 0; i < lookup->columns; i++)
        if (lookup->shared[i] != SIZE_MAX) {
            label_encode(&lookup->key, field[is_own ? i : lookup->shared[i]]);
            buffer_put(&lookup->key, ' ');
        }
    return buffer_span(&lookup->key);
}

bool lookup_table_write_names(struct lookup_table *lookup, const struct table_reader *other,
                              struct output *output, struct error *error)
{
    size_t shared = 0;
    for (size_t i = 0; i < lookup->columns; i++) {
        lookup->shared[i] = table_column(other, lookup->cell[i].text);
        shared += lookup->shared[i] != SIZE_MAX;
        if (lookup->shared[i] == SIZE_MAX)
            output_label(output, lookup->cell[i]);
    }
    if (shared == 0 || shared == lookup->columns)
        return bad_data(
            error,
            "%.300s: it needs some columns that the input has, to match rows by, and some that are new",
            lookup->path);
    name_set_clear(&lookup->keys);
    for (size_t row = 0; row < lookup->rows; row++)
        if (name_set_add(&lookup->keys, key_of(lookup, lookup->cell + (row + 1) * lookup->columns, true)) !=
            row)
            return bad_data(error,
                            "%.300s: two rows start %.*sin the columns that the input has; add a column that "
                            "tells them apart",
                            lookup->path, SPAN_SHOWN(buffer_span(&lookup->key)));
    return true;
}

void lookup_table_write_values(struct lookup_table *lookup, const struct table_reader *other,
                               struct output *output)
{
    const size_t row = name_set_find(&lookup->keys, key_of(lookup, other->row.of, false));
    if (row < lookup->rows)
        lookup->used[row] = true;
    for (size_t i = 0; i < lookup->columns; i++)
        if (lookup->shared[i] == SIZE_MAX)
            output_label(output,
                         row < lookup->rows ? lookup->cell[(row + 1) * lookup->columns + i] : span_of("NA"));
}

size_t lookup_table_unused(const struct lookup_table *lookup)
{
    size_t unused = 0;
    for (size_t row = 0; row < lookup->rows; row++)
        unused += !lookup->used[row];
    return unused;
}

void lookup_table_free(struct lookup_table *lookup)
{
    arena_free(&lookup->arena);
    free(lookup->cell);
    name_set_free(&lookup->keys);
    buffer_free(&lookup->key);
}
