/* Whether a sample could have come from the plan that is claimed for it. */
#include "plan/apply.h"

/* The units of each status, and the sum of their times. */
struct status_totals {
    double units[STATUSES], time[STATUSES];
};

static struct status_totals totals_of(const struct sample *sample)
{
    struct status_totals totals = {0};
    for (size_t i = 0; i < sample->rows; i++) {
        totals.units[sample->status[i]] += sample->count[i];
        totals.time[sample->status[i]] += sample->count[i] * fabs(sample->time[i]);
    }
    return totals;
}

/* Runs the plan on the failures that were seen, with the groups and conditions pooled. */
static bool replay(const struct sample *sample, struct status_totals *totals, bool *tied, struct arena *arena,
                   struct error *error)
{
    const size_t tests = sample->frame.systems ? sample->frame.systems : 1;
    const struct application application = {
        sample->frame.plan, {arena_zeroed(arena, tests, sizeof(double)), tests}, 0};
    struct sample seen = {.frame = sample->frame}, again = {0};
    seen.frame.groups = sample->frame.systems ? sample->frame.groups : 1;
    for (size_t i = 0; i < sample->rows; i++) {
        struct row row = sample_row(sample, i);
        application.sizes.item[sample->frame.systems ? row.system : 0] += row.count;
        row.group = sample->frame.systems ? row.group : 0;
        row.condition = 0;
        if (row.status != STATUS_FAIL)
            continue;
        *tied = *tied || row.count > 1 || (seen.rows > 0 && seen.time[seen.rows - 1] == row.time);
        sample_add(&seen, &row);
    }
    const bool good = plan_apply(&application, &seen, &again, arena, error);
    *totals = totals_of(&again);
    sample_free(&seen);
    sample_free(&again);
    return good;
}

static bool mismatch(const struct plan *plan, const char *why, struct error *error)
{
    return bad_usage(error, "the sample cannot have come from plan %.100s: %s; check -s", plan->text, why);
}

static bool each_system_agrees(const struct sample *sample, struct arena *arena, struct error *error)
{
    const struct rows *rows = sample_split(sample, BY_SYSTEM, arena);
    bool good = true;
    for (size_t s = 0; good && s < sample->frame.systems; s++) {
        struct sample own = {.frame = {1, .plan = plan_of_system(&sample->frame, s)}};
        for (size_t i = 0; i < rows[s].count; i++)
            sample_add(&own, &rows[s].row[i]);
        good = plan_agrees(&own, arena, error);
        sample_free(&own);
    }
    return good;
}

bool plan_agrees(const struct sample *sample, struct arena *arena, struct error *error)
{
    const struct plan *plan = sample->frame.plan;
    if (!plan_can_give(sample, error))
        return false;
    if (plan->parts > 0)
        return plan_suits_systems(plan, sample->frame.systems, error) &&
               each_system_agrees(sample, arena, error);
    const struct status_totals found = totals_of(sample);
    if (plan_is(plan, PLAN_INSPECTS))
        return found.units[STATUS_FAIL] == 0 || mismatch(plan, "it has failures at known times", error);
    if (plan_is(plan, PLAN_NO_END))
        return found.units[STATUS_LEFT] + found.units[STATUS_INTERVAL] == 0 ||
               mismatch(plan, "it has failures at unknown times", error);
    if (found.units[STATUS_FAIL] > MAX_ROWS) /* too many to run the plan on */
        return true;
    struct status_totals expected;
    bool tied = false;
    const bool ran = replay(sample, &expected, &tied, arena, error);
    if (tied && plan->kind == &plan_multiply) /* failures missed between tied ones read as seen */
        return true;
    if (!ran) {
        error->status = EXIT_USAGE;
        error_append(error, "; check -s");
        return false;
    }
    for (size_t status = 0; status < STATUSES; status++)
        if (found.units[status] != expected.units[status] ||
            fabs(found.time[status] - expected.time[status]) > 1e-5 * expected.time[status])
            return mismatch(plan, "its units were censored at other times than the plan would have set",
                            error);
    return true;
}
