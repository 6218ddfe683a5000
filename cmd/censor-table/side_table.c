#include "side_table.h"

#include "io/text/label.h"

#include <stdlib.h>

static void keep_line(struct side_table *side, size_t line, const struct fields *fields)
{
    side->cell = memory_grow(side->cell, &side->capacity, (line + 1) * side->columns, sizeof *side->cell);
    for (size_t i = 0; i < side->columns; i++)
        side->cell[line * side->columns + i] = span_kept(fields->of[i], &side->arena);
}

static enum reading read_row(struct side_table *side, struct table_reader *reader, struct error *error)
{
    const enum reading reading = table_read(reader, error);
    if (reading != READ_ONE)
        return reading;
    if (reader->new_header && side->rows > 0) {
        error_set(error, EXIT_DATA, "the columns change here; give one table");
        error_at(error, reader->position);
        return READ_FAILED;
    }
    side->columns = reader->names.count;
    if (reader->new_header)
        keep_line(side, 0, &reader->names);
    reader->new_header = false;
    keep_line(side, ++side->rows, &reader->row);
    return READ_ONE;
}

bool side_table_read(struct side_table *side, const char *path, struct error *error)
{
    *side = (struct side_table){.path = path};
    struct input input;
    struct table_reader reader;
    input_init(&input, &side->path, 1);
    table_reader_init(&reader, &input);
    enum reading reading;
    do
        reading = read_row(side, &reader, error);
    while (reading == READ_ONE);
    table_reader_free(&reader);
    input_free(&input);
    side->used = arena_zeroed(&side->arena, side->rows, sizeof *side->used);
    side->shared = arena_take(&side->arena, side->columns, sizeof *side->shared);
    return reading == READ_END && (side->rows > 0 || bad_data(error, "%.300s: the table has no rows", path));
}

/* Of one of its own rows, or of the other table's. */
static struct span key_of(struct side_table *side, const struct span *field, bool is_own)
{
    side->key.length = 0;
    for (size_t i = 0; i < side->columns; i++)
        if (side->shared[i] != SIZE_MAX) {
            label_encode(&side->key, field[is_own ? i : side->shared[i]]);
            buffer_put(&side->key, ' ');
        }
    return buffer_span(&side->key);
}

bool side_table_write_names(struct side_table *side, const struct table_reader *other, struct output *output,
                            struct error *error)
{
    size_t shared = 0;
    for (size_t i = 0; i < side->columns; i++) {
        side->shared[i] = table_column(other, side->cell[i].text);
        shared += side->shared[i] != SIZE_MAX;
        if (side->shared[i] == SIZE_MAX)
            output_label(output, side->cell[i]);
    }
    if (shared == 0 || shared == side->columns)
        return bad_data(
            error,
            "%.300s: it needs some columns that the input has, to match rows by, and some that are new",
            side->path);
    name_set_clear(&side->keys);
    for (size_t row = 0; row < side->rows; row++)
        if (name_set_add(&side->keys, key_of(side, side->cell + (row + 1) * side->columns, true)) != row)
            return bad_data(error,
                            "%.300s: two rows start %.*sin the columns that the input has; add a column that "
                            "tells them apart",
                            side->path, SPAN_SHOWN(buffer_span(&side->key)));
    return true;
}

void side_table_write_values(struct side_table *side, const struct table_reader *other, struct output *output)
{
    const size_t row = name_set_find(&side->keys, key_of(side, other->row.of, false));
    if (row < side->rows)
        side->used[row] = true;
    for (size_t i = 0; i < side->columns; i++)
        if (side->shared[i] == SIZE_MAX)
            output_label(output,
                         row < side->rows ? side->cell[(row + 1) * side->columns + i] : span_of("NA"));
}

size_t side_table_unused(const struct side_table *side)
{
    size_t unused = 0;
    for (size_t row = 0; row < side->rows; row++)
        unused += !side->used[row];
    return unused;
}

void side_table_free(struct side_table *side)
{
    arena_free(&side->arena);
    free(side->cell);
    name_set_free(&side->keys);
    buffer_free(&side->key);
}
