#include "nonparametric/empirical.h"

#include "num/logspace.h"
#include "plan/plan.h"

enum { MOST_RESTARTS = 10 };

static bool has_loaded_row(const struct frame *frame, struct rows rows)
{
    for (size_t i = 0; frame->systems && i < rows.count; i++)
        if (frame->system[rows.row[i].system].load)
            return true;
    return false;
}

static struct empirical of_group(const struct frame *frame, struct rows rows, struct arena *arena)
{
    struct empirical empirical = {
        .method = KAPLAN_MEIER, .origin = INFINITY, .horizon = INFINITY, .end = -INFINITY};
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
        turnbull(rows, frame->plan && !plan_is(frame->plan, PLAN_INSPECTS), &empirical, arena);
    return empirical;
}

static bool dies_early(const struct empirical *empirical)
{
    const struct fall *last = empirical->falls ? &empirical->fall[empirical->falls - 1] : NULL;
    return last && isinf(last->cumhaz) && last->to < empirical->end;
}

static struct rows entered_from(struct rows rows, double age)
{
    size_t kept = 0;
    for (size_t i = 0; i < rows.count; i++)
        if (rows.row[i].entry >= age && rows.row[i].time > age)
            rows.row[kept++] = rows.row[i];
    return (struct rows){rows.row, kept};
}

static struct empirical past_early_ends(const struct frame *frame, struct rows rows, int restarts,
                                        struct arena *arena)
{
    const struct arena_mark mark = arena_mark(arena);
    struct empirical own = of_group(frame, rows, arena);
    const double units = own.units, failures = own.failures;
    for (int i = 0; i < restarts && dies_early(&own); i++) {
        const struct rows later = entered_from(rows, own.fall[own.falls - 1].to);
        arena_release(arena, mark);
        own = of_group(frame, rows = later, arena);
    }
    own.left_out = units - own.units;
    own.units = units;
    own.failures = failures;
    return own;
}

static struct empirical under_horizons(const struct frame *frame, struct rows rows, struct arena *arena)
{
    struct empirical own = {TURNBULL, .units = rows_units(rows), .origin = -INFINITY, .horizon = INFINITY,
                            .end = -INFINITY};
    bool has_entry = false, is_timed = true;
    for (const struct row *row = rows.row; row < rows.row + rows.count; row++) {
        has_entry = has_entry || row->entry != NO_ENTRY;
        is_timed = is_timed && row->status == STATUS_FAIL;
        own.failures += row->status != STATUS_RIGHT || row->horizon != NO_HORIZON ? row->count : 0;
        own.end = larger(own.end, row->time);
    }
    if (has_entry || has_loaded_row(frame, rows)) {
        own.fault = "the data have no estimate of their own where horizons come with entry ages or loads; "
                    "kind residuals checks the fit";
        return own;
    }
    rows_reverse(rows);
    struct empirical found = past_early_ends(&(struct frame){0}, rows, MOST_RESTARTS, arena);
    if (found.fault || dies_early(&found)) {
        own.fault =
            "the horizons overlap the failures too little for the data to have an estimate of their own";
        return own;
    }
    found.method = is_timed ? LYNDEN_BELL : TURNBULL;
    found.failures = own.failures;
    found.is_reversed = true;
    empirical_reverse(&found);
    return found;
}

static bool has_horizon(struct rows rows)
{
    for (size_t i = 0; i < rows.count; i++)
        if (rows.row[i].horizon != NO_HORIZON)
            return true;
    return false;
}

static struct empirical *of_sample(const struct sample *sample, int restarts, struct arena *arena)
{
    struct empirical *empirical = arena_take(arena, sample->frame.groups, sizeof *empirical);
    struct rows *rows = sample_split(sample, BY_GROUP, arena);
    for (size_t g = 0; g < sample->frame.groups; g++)
        empirical[g] = sample->detailed && has_horizon(rows[g])
                           ? under_horizons(&sample->frame, rows[g], arena)
                           : past_early_ends(&sample->frame, rows[g], restarts, arena);
    return empirical;
}

struct empirical *empirical_of_sample(const struct sample *sample, struct arena *arena)
{
    return of_sample(sample, 0, arena);
}

struct empirical *empirical_past_early_ends(const struct sample *sample, struct arena *arena)
{
    return of_sample(sample, MOST_RESTARTS, arena);
}

size_t empirical_falls_by(const struct empirical *empirical, double time)
{
    size_t low = 0;
    for (size_t high = empirical->falls; low < high;) {
        const size_t middle = (low + high) / 2;
        if (empirical->fall[middle].to <= time)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

void empirical_pass_horizon(struct empirical *empirical, double cumhaz)
{
    for (struct fall *fall = empirical->fall; fall < empirical->fall + empirical->falls; fall++)
        fall->cumhaz = -log_one_minus_exp(log_one_minus_exp(-fall->cumhaz) + log_one_minus_exp(-cumhaz));
    empirical->end = empirical->horizon;
    empirical->horizon = INFINITY;
}

const char *empirical_doubt(const struct empirical *empirical, struct arena *arena)
{
    if (dies_early(empirical))
        return arena_printf(arena,
                            "every unit under watch had failed by age %g, so the data's own estimate of "
                            "survival is 0 from there on, whatever came later",
                            empirical->fall[empirical->falls - 1].to);
    if (empirical->left_out > 0 && empirical->is_reversed)
        return arena_printf(arena,
                            "no unit whose horizon is after age %g had failed by then, so the data's own "
                            "estimate ends there, without the %.0f units that might have failed later",
                            empirical->horizon, empirical->left_out);
    if (empirical->left_out > 0)
        return arena_printf(arena,
                            "nobody was left under watch before age %g, so the data's own estimate starts "
                            "there, without the %.0f units that had come and gone",
                            empirical->origin, empirical->left_out);
    return NULL;
}
