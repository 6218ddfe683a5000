/* Each run of neighbouring times is replaced by its middle one, with their whole weight. The runs shorten
 * towards both ends, so a threshold meets the same failures, and a small part in a tail still shows. */
#include "fit/thinning.h"

#include "num/logspace.h"

#include <stdlib.h>

enum { KEPT = 400, RUNS_IN_TAIL = 16 };

static size_t run_length(size_t first, size_t count)
{
    const size_t to_end = first < count - first ? first : count - first - 1, most = count / KEPT;
    return 1 + (to_end / RUNS_IN_TAIL < most ? to_end / RUNS_IN_TAIL : most);
}

static int by_place(const void *first, const void *second)
{
    const struct gap *a = first, *b = second;
    return a->to != b->to       ? (a->to > b->to) - (a->to < b->to)
           : a->from != b->from ? (a->from > b->from) - (a->from < b->from)
                                : (a->condition > b->condition) - (a->condition < b->condition);
}

/* Returns how many are left. */
static size_t thin(struct gap *row, size_t count)
{
    size_t kept = 0;
    qsort(row, count, sizeof *row, by_place);
    for (size_t first = 0, length = 0; first < count; first += length) {
        length = run_length(first, count);
        struct gap middle = row[first + length / 2];
        middle.weight = 0;
        for (size_t i = first; i < first + length; i++)
            middle.weight += row[i].weight;
        row[kept++] = middle;
    }
    return kept;
}

static void thin_points(struct points *points, bool whole_line, struct arena *arena)
{
    if (points->count <= KEPT)
        return;
    struct gap *row = memory_zeroed(points->count, sizeof *row);
    for (size_t i = 0; i < points->count; i++)
        row[i] = (struct gap){
            .to = points->t[i], .weight = points->weight[i], .condition = points_condition(points, i)};
    const size_t kept = thin(row, points->count);
    *points = (points->condition ? points_with_conditions : points_new)(kept, arena);
    for (size_t i = 0; i < kept; i++)
        points_add_in(points, row[i].to, row[i].weight, row[i].condition);
    points_finish(points, whole_line);
    free(row);
}

static bool has_missed_ranks(const struct stratum *stratum)
{
    for (size_t i = 0; i < stratum->gaps; i++)
        if (stratum->gap[i].rates)
            return true;
    return false;
}

static void thin_stratum(struct stratum *stratum, struct arena *arena)
{
    thin_points(&stratum->fail, stratum->whole_line, arena);
    thin_points(&stratum->right, stratum->whole_line, arena);
    thin_points(&stratum->left, stratum->whole_line, arena);
    thin_points(&stratum->entry, stratum->whole_line, arena);
    thin_points(&stratum->horizon, stratum->whole_line, arena);
    if (stratum->gaps <= KEPT || has_missed_ranks(stratum))
        return;
    stratum->gap = arena_duplicate(arena, stratum->gap, stratum->gaps, sizeof *stratum->gap);
    stratum->gaps = thin(stratum->gap, stratum->gaps);
}

const struct model *model_thinned(const struct model *model, struct arena *arena)
{
    size_t rows = 0;
    for (const struct stratum *own = model->stratum; own < model->stratum + model->strata; own++) {
        /* Under covariates, a unit's entry or horizon would be parted from its end. */
        if (own->causes || (model->covariates && (own->entry.count > 0 || stratum_has_horizon(own))))
            return NULL;
        rows += own->fail.count + own->right.count + own->left.count + own->entry.count + own->gaps;
    }
    if (rows < model->strata * 8 * KEPT)
        return NULL;
    struct stratum *stratum = arena_take(arena, model->strata, sizeof *stratum);
    for (size_t row = 0; row < model->strata; row++) {
        stratum[row] = model->stratum[row];
        thin_stratum(&stratum[row], arena);
    }
    struct model *thinned = arena_take(arena, 1, sizeof *thinned);
    *thinned = model_with_strata(model, stratum);
    return thinned;
}
