#include "plan/apply.h"

#include "num/vector.h"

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

/* Lists the rows' lifetimes one by one. */
static bool list_lifetimes(struct rows rows, struct test *test, struct error *error)
{
    const double total = rows_units(rows);
    if (total > MAX_ROWS)
        return bad_data(error, "%.0f lifetimes are too many to run a plan on; the limit is 10^8", total);
    double *time = arena_doubles(test->arena, (size_t)total);
    uint32_t *group = test->groups > 1 ? arena_take(test->arena, (size_t)total, sizeof *group) : NULL;
    for (const struct row *row = rows.row; row < rows.row + rows.count; row++) {
        test->on_test[row->group - test->first_group] += row->count;
        for (size_t i = 0; i < (size_t)row->count; i++, test->listed++) {
            time[test->listed] = row->time;
            if (group)
                group[test->listed] = row->group;
        }
    }
    test->time = time;
    test->group = group;
    return true;
}

static bool run_on_rows(const struct application *application, struct rows rows, struct test *test,
                        struct error *error)
{
    const struct frame *frame = &test->sample->frame;
    test->on_test = arena_zeroed(test->arena, test->groups, sizeof *test->on_test);
    test->seen_only = application->sizes.count > 0;
    if (!list_lifetimes(rows, test, error))
        return false;
    for (size_t g = 0; test->seen_only && g < test->groups; g++)
        if (!size_from_list(&application->sizes, frame, test->first_group + g, test->system,
                            &test->on_test[g], error))
            return false;
    const struct plan *plan = application->plan;
    if (!plan_suits(plan, vector_sum(test->on_test, test->groups),
                    frame->systems ? frame->system[test->system].load : NULL, error))
        return false;
    if (rows.count > 0 && rows.row[0].time >= 0 && !plan_has_positive_times(plan, error))
        return false;
    plan->kind->run(plan, test);
    return !test->fault || bad_data(error, "the %zu failures given do not fit plan %s: %s", test->listed,
                                    plan->kind->name, test->fault);
}

bool plan_apply(const struct application *application, const struct sample *lifetimes,
                struct sample *censored, struct arena *arena, struct error *error)
{
    if (!sample_is_complete(lifetimes))
        return bad_data(error, "the sample is censored already; a plan needs failure times alone");
    const struct frame *frame = &lifetimes->frame;
    sample_clear(censored);
    censored->frame = *frame;
    censored->frame.plan = application->plan;
    const struct rows *rows = sample_split(lifetimes, frame->systems ? BY_SYSTEM : POOLED, arena);
    for (size_t i = 0; i < (frame->systems ? frame->systems : 1); i++) {
        struct random random = random_start(random_key(application->key, i));
        struct test test = {.groups = frame->systems ? 1 : frame->groups,
                            .first_group = frame->systems ? (uint32_t)frame->system[i].group : 0,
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
    const struct plan plan = {.kind = &plan_multiply,
                              .list = {arena_doubles(arena, ranked.count), ranked.count}};
    for (size_t i = 0; i < ranked.count; i++) {
        time[i] = ranked.row[i].time;
        plan.list.item[i] = ranked.row[i].count;
        if (i > 0 && plan.list.item[i] == plan.list.item[i - 1])
            return bad_data(error, "rank %.0f is given twice in one system", plan.list.item[i]);
        if (i > 0 && time[i] < time[i - 1])
            return bad_data(
                error,
                "rank %.0f has time %g, which is before the %g of rank %.0f; times must rise with rank",
                plan.list.item[i], time[i], time[i - 1], plan.list.item[i - 1]);
        if (plan.list.item[i] > units)
            return bad_data(error, "rank %.0f is more than the %.0f units on test; check -n",
                            plan.list.item[i], units);
    }
    struct test test = {.time = time,
                        .listed = ranked.count,
                        .seen_only = true,
                        .groups = 1,
                        .on_test = &units,
                        .first_group = ranked.row->group,
                        .system = ranked.row->system,
                        .sample = sample,
                        .arena = arena};
    plan.kind->run(&plan, &test);
    return true;
}
