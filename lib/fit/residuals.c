#include "fit/residuals.h"

#include "model/life.h"
#include "num/logspace.h"

#include <float.h>

static double residual_at(const struct life *life, double t)
{
    return smaller(DBL_MAX, life_cumhaz(life, t));
}

/* An interval or a watch that starts where nothing can have failed has no start. */
static void transform(struct row *row, const struct life *life)
{
    row->time = residual_at(life, row->time);
    row->entry = row->entry == NO_ENTRY || residual_at(life, row->entry) == 0 ? NO_ENTRY
                                                                              : residual_at(life, row->entry);
    if (row->status != STATUS_INTERVAL)
        return;
    row->upper = residual_at(life, row->upper);
    if (row->time > 0 && row->upper > row->time)
        return;
    row->status = row->upper > row->time ? STATUS_LEFT : STATUS_FAIL;
    row->time = row->upper;
    row->upper = NAN;
}

void residuals_find(const struct analysis *analysis, const struct fit *fits, struct sample *residuals,
                    struct arena *arena)
{
    const struct sample *sample = analysis->sample;
    const struct arena_mark start = arena_mark(arena);
    const double *point = fits_point(analysis, fits, arena);
    struct equation equation;
    sample_clear(residuals);
    residuals->frame = sample->frame;
    for (size_t i = 0, group = SIZE_MAX; i < sample->rows; i++) {
        const struct arena_mark mark = arena_mark(arena);
        struct row row = sample_row(sample, i);
        if (row.group != group)
            model_equation(&analysis->model[analysis->parts], point, group = row.group, &equation);
        if (flag_has_estimate(fits[analysis->part_of[group]].flag)) {
            const struct life life = life_of(&equation, row.condition, arena);
            transform(&row, &life);
        }
        sample_add(residuals, &row);
        arena_release(arena, mark);
    }
    arena_release(arena, start);
}
