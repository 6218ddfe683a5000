#include "plan/apply.h"

#include "num/order_statistics.h"
#include "num/vector.h"
#include "plan/cells.h"

#include <stdlib.h>

bool size_from_list(const struct number_list *sizes, const struct frame *frame, size_t group, size_t system,
                    double *size, struct error *error)
{
    const bool for_all = sizes->count == 1 && (frame->groups == 1 || frame->systems > 0);
    if (!for_all && sizes->count != frame->groups && sizes->count != frame->systems)
        return bad_usage(error, "-n gives %zu size%s for %zu groups and %zu systems; give one for each",
                         sizes->count, sizes->count == 1 ? "" : "s", frame->groups, frame->systems);
    *size = sizes->item[for_all ? 0 : sizes->count == frame->groups ? group : system];
    return true;
}

/* Tied failures come sorted by cause. Each cause's are spread evenly among them, so that a plan that stops
 * within the tie favours none. */
static void spread_causes(uint32_t *causes, size_t tied, struct arena *arena)
{
    const struct arena_mark mark = arena_mark(arena);
    double *place = arena_doubles(arena, tied), *own = arena_doubles(arena, tied);
    for (size_t first = 0, end = 0; first < tied; first = end) {
        while (end < tied && causes[end] == causes[first])
            end++;
        for (size_t i = first; i < end; i++) {
            place[i] = ((double)(i - first) + 0.5) / (double)(end - first);
            own[i] = causes[i];
        }
    }
    order_sort(place, own, tied, arena);
    for (size_t i = 0; i < tied; i++)
        causes[i] = (uint32_t)own[i];
    arena_release(arena, mark);
}

/* Lists the rows' lifetimes one by one. */
static bool list_lifetimes(struct rows rows, struct test *test, struct error *error)
{
    const double total = rows_units(rows);
    if (total > MAX_ROWS)
        return bad_data(error, "%.0f lifetimes are too many to run a plan on; the limit is 10^8", total);
    const struct cells cells = cells_of_rows(rows, &test->sample->frame, test->arena);
    double *time = arena_doubles(test->arena, (size_t)total);
    uint32_t *cell_of = cells.count > 1 ? arena_take(test->arena, (size_t)total, sizeof *cell_of) : NULL;
    uint32_t *causes =
        test->sample->frame.causes ? arena_take(test->arena, (size_t)total, sizeof *causes) : NULL;
    for (size_t r = 0; r < rows.count; r++)
        for (size_t i = 0; i < (size_t)rows.row[r].count; i++, test->listed++) {
            time[test->listed] = rows.row[r].time;
            if (cell_of)
                cell_of[test->listed] = cells.of_row[r];
            if (causes)
                causes[test->listed] = rows.row[r].causes;
        }
    for (size_t first = 0, end = 0; causes && first < test->listed; first = end) {
        while (end < test->listed && time[end] == time[first] && (!cell_of || cell_of[end] == cell_of[first]))
            end++;
        spread_causes(causes + first, end - first, test->arena);
    }
    test->time = time;
    test->cell_of = cell_of;
    test->causes = causes;
    if (cells.count > 0) {
        test->cells = cells.count;
        test->cell = cells.of;
        test->on_test = cells.units;
    }
    return true;
}

static bool run_on_rows(const struct application *application, struct rows rows, struct test *test,
                        struct error *error)
{
    const struct frame *frame = &test->sample->frame;
    test->seen_only = application->sizes.count > 0;
    if (!list_lifetimes(rows, test, error))
        return false;
    for (size_t c = 0; test->seen_only && c < test->cells; c++) {
        if (c > 0 && test->cell[c].group == test->cell[c - 1].group)
            return bad_usage(error, "-n cannot tell which conditions the other units were under; add --each "
                                    "if each condition was a test of its own, or give the survivors rows");
        if (!size_from_list(&application->sizes, frame, test->cell[c].group, test->system, &test->on_test[c],
                            error))
            return false;
    }
    const struct plan *plan = plan_of_system(frame, test->system);
    if (!plan_suits(plan, vector_sum(test->on_test, test->cells),
                    frame->systems ? frame->system[test->system].load : NULL, error))
        return false;
    if (rows.count > 0 && rows.row[0].time >= 0 && !plan_has_positive_times(plan, error))
        return false;
    plan->kind->run(plan, test);
    return !test->fault || bad_data(error, "the %zu failures given do not fit plan %s: %s", test->listed,
                                    plan->kind->name, test->fault);
}

bool plan_can_give(const struct sample *sample, struct error *error)
{
    return !sample_has_horizon(sample) ||
           bad_usage(
               error,
               "horizons cannot go with a plan, for which all the units on test must be known; leave out -s");
}

bool plan_apply(const struct application *application, const struct sample *lifetimes,
                struct sample *censored, struct arena *arena, struct error *error)
{
    if (!plan_can_give(lifetimes, error))
        return false;
    if (!sample_is_complete(lifetimes))
        return bad_data(error, "the sample is censored already; a plan needs failure times alone");
    const struct frame *frame = &lifetimes->frame;
    sample_clear(censored);
    censored->frame = *frame;
    censored->frame.plan = application->plan;
    if (!plan_suits_systems(application->plan, frame->systems, error))
        return false;
    const struct rows *rows = sample_split(lifetimes, frame->systems ? BY_SYSTEM : POOLED, arena);
    for (size_t i = 0; i < (frame->systems ? frame->systems : 1); i++) {
        struct random random = random_start(random_key(application->key, i));
        struct test test = {.cells = 1, /* which stands if no failure was seen */
                            .cell = &(struct cell){frame->systems ? (uint32_t)frame->system[i].group : 0, 0},
                            .on_test = &(double){0},
                            .system = (uint32_t)i,
                            .random = &random,
                            .sample = censored,
                            .arena = arena};
        if (!run_on_rows(application, rows[i], &test, error))
            return false;
    }
    return true;
}

static int by_rank(const void *first, const void *second)
{
    const struct row *a = first, *b = second;
    return (a->count > b->count) - (a->count < b->count);
}

bool ranks_to_rows(struct rows ranked, double units, struct sample *sample, struct arena *arena,
                   struct error *error)
{
    qsort(ranked.row, ranked.count, sizeof *ranked.row, by_rank);
    double *time = arena_doubles(arena, ranked.count);
    uint32_t *causes = arena_take(arena, ranked.count, sizeof *causes);
    const struct plan plan = {.kind = &plan_multiply,
                              .list = {arena_doubles(arena, ranked.count), ranked.count}};
    for (size_t i = 0; i < ranked.count; i++) {
        time[i] = ranked.row[i].time;
        causes[i] = ranked.row[i].causes;
        plan.list.item[i] = ranked.row[i].count;
        if (i > 0 && plan.list.item[i] == plan.list.item[i - 1])
            return bad_data(error, "rank %.0f is given twice in one system", plan.list.item[i]);
        if (i > 0 && time[i] < time[i - 1])
            return bad_data(
                error,
                "rank %.0f has time %g, which is before the %g of rank %.0f; times must rise with rank",
                plan.list.item[i], time[i], time[i - 1], plan.list.item[i - 1]);
        if (ranked.row[i].condition != ranked.row->condition)
            return bad_data(error, "ranks cannot tell which conditions the other units were under; give each "
                                   "condition a system of its own");
        if (plan.list.item[i] > units)
            return bad_data(error, "rank %.0f is more than the %.0f units on test; check -n",
                            plan.list.item[i], units);
    }
    struct test test = {.time = time,
                        .causes = causes,
                        .listed = ranked.count,
                        .seen_only = true,
                        .cells = 1,
                        .cell = &(struct cell){ranked.row->group, ranked.row->condition},
                        .on_test = &units,
                        .system = ranked.row->system,
                        .sample = sample,
                        .arena = arena};
    plan.kind->run(&plan, &test);
    return true;
}
