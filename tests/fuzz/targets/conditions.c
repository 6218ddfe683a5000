/* Any text as conditions and as steps, both typed and in a file. Steps that are accepted must be the same
 * when they are read back from their directive. */
#include "../target.h"
#include "io/read/condition_table.h"
#include "io/text/label.h"

#include <math.h>

static void require_same_cell(const struct covariate *a, const struct covariate *b, size_t row)
{
    struct buffer name[2] = {{0}, {0}};
    label_encode(&name[0], a->name);
    label_encode(&name[1], b->name);
    require(span_equal(buffer_span(&name[0]), buffer_span(&name[1])) &&
            span_equal(a->label[(size_t)a->value[row]], b->label[(size_t)b->value[row]]));
    buffer_free(&name[0]);
    buffer_free(&name[1]);
}

static void read_steps(const char *text, struct arena *arena)
{
    struct error error;
    const struct steps *steps = steps_read(text, arena, &error);
    if (!steps)
        return;
    require(strchr(steps->text, '='));
    const struct steps *again = steps_read(steps->text, arena, &error);
    require(again && again->table.count == steps->table.count &&
            again->table.columns == steps->table.columns);
    for (size_t row = 0; row < steps->table.count; row++) {
        require(isfinite(steps->from[row]) && again->from[row] == steps->from[row]);
        for (size_t i = 0; i < steps->table.columns; i++)
            require_same_cell(&steps->table.column[i], &again->table.column[i], row);
    }
}

static void read_both_ways(const char *text, struct arena *arena)
{
    struct condition_table table;
    struct error error;
    const char *const twice[] = {text, text};
    if (condition_table_read(&table, twice, 2, arena, &error))
        for (size_t i = 0, half = table.conditions.count / 2; i < table.conditions.columns; i++)
            for (size_t row = 0; row < half; row++)
                require(table.conditions.column[i].value[row] ==
                        table.conditions.column[i].value[half + row]);
    read_steps(text, arena);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const struct span bytes = fuzz_text(data, size);
    struct arena arena = {0};
    const char *typed = span_kept(bytes, &arena).text;
    if (strchr(typed, '=')) /* anything else would be taken for the name of a file */
        read_both_ways(typed, &arena);
    read_both_ways(*file_of(bytes), &arena);
    arena_free(&arena);
    return 0;
}
