#include "fit/residuals.h"

#include "model/life.h"
#include "num/logspace.h"

#include <float.h>

/* `last` is the cumulative hazard at the horizon. */
static double residual_at(const struct life *life, double last, double t)
{
    const double cumhaz = life_cumhaz(life, t);
    if (last == INFINITY)
        return smaller(DBL_MAX, cumhaz);
    return cumhaz >= last ? DBL_MAX
                          : -log_one_minus_exp(log_one_minus_exp(-cumhaz) - log_one_minus_exp(-last));
}

/* An interval or a watch that starts where nothing can have failed has no start, and a span that reaches the
 * horizon has no end. */
static void transform(struct row *row, const struct life *life)
{
    const double last = row->horizon == NO_HORIZON ? INFINITY : life_cumhaz(life, row->horizon);
    if (row->status != STATUS_RIGHT && row_latest(row) >= row->horizon) {
        row->time = row_earliest(row);
        row->status = STATUS_RIGHT;
    }
    row->horizon = NO_HORIZON;
    row->time = row->time == -INFINITY ? 0 : residual_at(life, last, row->time);
    row->entry = row->entry == NO_ENTRY || residual_at(life, last, row->entry) == 0
                     ? NO_ENTRY
                     : residual_at(life, last, row->entry);
    if (row->status != STATUS_INTERVAL)
        return;
    row->upper = residual_at(life, last, row->upper);
    if (row->time > 0 && row->upper > row->time)
        return;
    row->status = row->upper > row->time ? STATUS_LEFT : STATUS_FAIL;
    row->time = row->upper;
    row->upper = NAN;
}

void residuals_find(const struct analysis *analysis, const struct fit *fits, const struct sample *sample,
                    size_t cause, struct sample *residuals, struct arena *arena)
{
    const struct arena_mark start = arena_mark(arena);
    const double *point = fits_point(analysis, fits, arena);
    struct equation equation, own;
    sample_clear(residuals);
    residuals->frame = sample->frame;
    for (size_t i = 0, group = SIZE_MAX; i < sample->rows; i++) {
        const struct arena_mark mark = arena_mark(arena);
        struct row row = sample_row(sample, i);
        if (row.group != group)
            model_equation(&analysis->model[analysis->parts], point, group = row.group, &equation);
        if (flag_has_estimate(fits[analysis->part_of[group]].flag) &&
            (cause == ALL_CAUSES || equation_of_cause(&equation, cause, &own))) {
            const struct life life = life_of(cause == ALL_CAUSES ? &equation : &own, row.condition, arena);
            transform(&row, &life);
        }
        sample_add(residuals, &row);
        arena_release(arena, mark);
    }
    arena_release(arena, start);
}
