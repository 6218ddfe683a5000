#include "plan/cells.h"

#include <stdlib.h>

struct placed_row {
    const struct conditions *conditions; /* NULL to go by their numbers */
    struct cell cell;
    size_t index;
};

static int by_cell(const void *first, const void *second)
{
    const struct placed_row *a = first, *b = second;
    if (a->cell.group != b->cell.group)
        return a->cell.group < b->cell.group ? -1 : 1;
    if (a->cell.condition == b->cell.condition || !a->conditions)
        return (a->cell.condition > b->cell.condition) - (a->cell.condition < b->cell.condition);
    return conditions_compare(a->conditions, a->cell.condition, b->cell.condition);
}

static struct cells cells_in_order(struct rows rows, const struct frame *frame,
                                   const struct conditions *by_value, struct arena *arena)
{
    struct cells cells = {0, arena_take(arena, rows.count, sizeof(struct cell)),
                          arena_zeroed(arena, rows.count, sizeof(double)),
                          arena_take(arena, rows.count, sizeof(uint32_t))};
    const struct arena_mark mark = arena_mark(arena);
    struct placed_row *placed = arena_take(arena, rows.count, sizeof *placed);
    for (size_t i = 0; i < rows.count; i++)
        placed[i] = (struct placed_row){by_value, {rows.row[i].group, rows.row[i].condition}, i};
    if (frame->covariates || frame->groups > 1)
        qsort(placed, rows.count, sizeof *placed, by_cell);
    for (size_t i = 0; i < rows.count; i++) {
        if (i == 0 || by_cell(&placed[i - 1], &placed[i]) != 0)
            cells.of[cells.count++] = placed[i].cell;
        cells.of_row[placed[i].index] = (uint32_t)cells.count - 1;
        cells.units[cells.count - 1] += rows.row[placed[i].index].count;
    }
    arena_release(arena, mark);
    return cells;
}

struct cells cells_of_rows(struct rows rows, const struct frame *frame, struct arena *arena)
{
    return cells_in_order(rows, frame,
                          frame->covariates && frame->covariates->conditions.count <= MAX_DISTINCT_CONDITIONS
                              ? &frame->covariates->conditions
                              : NULL,
                          arena);
}

bool sample_make_cells_systems(struct sample *sample, struct arena *arena, struct error *error)
{
    if (sample->frame.systems > 0)
        return bad_usage(error,
                         "--each: a plan acts on each of this sample's systems apart already; leave it out");
    const struct rows rows = {arena_take(arena, sample->rows, sizeof(struct row)), sample->rows};
    for (size_t i = 0; i < rows.count; i++)
        rows.row[i] = sample_row(sample, i);
    const struct conditions used = sample->frame.covariates
                                       ? covariates_in_use(sample->frame.covariates, arena)
                                       : (struct conditions){0};
    const struct cells cells = cells_in_order(rows, &sample->frame, &used, arena);
    struct system *system = arena_take(arena, cells.count, sizeof *system);
    for (size_t c = 0, number = 0; c < cells.count; c++) {
        number = c > 0 && cells.of[c].group == cells.of[c - 1].group ? number + 1 : 1;
        system[c] = (struct system){span_of(arena_printf(arena, "%zu", number)), cells.of[c].group, NULL};
    }
    for (size_t i = 0; i < rows.count; i++) {
        rows.row[i].system = cells.of_row[i];
        sample_set(sample, i, &rows.row[i]);
    }
    sample->frame.system = system;
    sample->frame.systems = cells.count;
    return true;
}
