#include "gof/empirical.h"

#include "gof/kaplan_meier.h"
#include "gof/turnbull.h"
#include "num/logspace.h"
#include "plan/plan.h"

static bool has_loaded_row(const struct frame *frame, struct rows rows)
{
    for (size_t i = 0; frame->systems && i < rows.count; i++)
        if (frame->system[rows.row[i].system].load)
            return true;
    return false;
}

static struct empirical of_group(const struct frame *frame, struct rows rows, struct arena *arena)
{
    struct empirical empirical = {.method = KAPLAN_MEIER, .origin = INFINITY, .end = -INFINITY};
    size_t most_falls = 0;
    for (const struct row *row = rows.row; row < rows.row + rows.count; row++) {
        empirical.origin = smaller(empirical.origin, row->entry);
        if (row->status != STATUS_LEFT)
            empirical.end = larger(empirical.end, row->time);
        if (row->status == STATUS_LEFT || row->status == STATUS_INTERVAL)
            empirical.method = TURNBULL;
        empirical.units += row->count;
        empirical.failures += row->status != STATUS_RIGHT ? row->count : 0;
        most_falls += (size_t)(row->status != STATUS_RIGHT) + (row->entry != NO_ENTRY);
    }
    const bool loaded = has_loaded_row(frame, rows);
    empirical.fall = arena_take(arena, most_falls + 1, sizeof *empirical.fall);
    if (rows.count == 0)
        empirical.fault = "a group has no units";
    else if (empirical.method == KAPLAN_MEIER)
        kaplan_meier(rows, loaded ? frame : NULL, &empirical, arena);
    else if (loaded)
        empirical.fault =
            "systems under a load have no Kaplan-Meier or Turnbull estimate when failures were missed";
    else
        turnbull(rows, frame->plan && plan_is(frame->plan, PLAN_MISSES), &empirical, arena);
    return empirical;
}

struct empirical *empirical_of_sample(const struct sample *sample, struct arena *arena)
{
    struct empirical *empirical = arena_take(arena, sample->frame.groups, sizeof *empirical);
    const struct rows *rows = sample_split(sample, BY_GROUP, arena);
    for (size_t g = 0; g < sample->frame.groups; g++)
        empirical[g] = of_group(&sample->frame, rows[g], arena);
    return empirical;
}

const char *empirical_doubt(const struct empirical *empirical, struct arena *arena)
{
    const struct fall *last = empirical->falls ? &empirical->fall[empirical->falls - 1] : NULL;
    if (!last || isfinite(last->cumhaz) || last->to >= empirical->end)
        return NULL;
    return arena_printf(arena,
                        "every unit under watch had failed by age %g, so the estimate of survival is 0 from "
                        "there on, whatever came later; raise the earliest entry ages",
                        last->to);
}
