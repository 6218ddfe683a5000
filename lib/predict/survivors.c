#include "predict/survivors.h"

#include "num/logspace.h"
#include "plan/plan.h"
#include "sample/rank_history.h"

#include <stdlib.h>

int cohorts_compare(const void *first, const void *second)
{
    const struct age_cohort *a = first, *b = second;
    return a->age != b->age ? (a->age > b->age) - (a->age < b->age)
                            : (a->condition > b->condition) - (a->condition < b->condition);
}

double cohorts_units(struct age_cohorts cohorts)
{
    double units = 0;
    for (size_t i = 0; i < cohorts.count; i++)
        units += cohorts.of[i].count;
    return units;
}

static void merge_equals(struct age_cohorts *cohorts)
{
    size_t kept = 0;
    for (size_t i = 0; i < cohorts->count; i++)
        if (kept > 0 && cohorts_compare(&cohorts->of[kept - 1], &cohorts->of[i]) == 0)
            cohorts->of[kept - 1].count += cohorts->of[i].count;
        else
            cohorts->of[kept++] = cohorts->of[i];
    cohorts->count = kept;
}

/* Units that share a load have one condition, though it may be listed more than once. */
static void gather(struct rows rows, bool is_regression, struct survivors *survivors, struct arena *arena)
{
    struct age_cohorts *all = &survivors->all;
    all->of = arena_take(arena, rows.count, sizeof *all->of);
    survivors->stop = -INFINITY;
    for (size_t i = 0; i < rows.count; i++) {
        const struct row *row = &rows.row[i];
        survivors->stop = larger(survivors->stop, row->status == STATUS_INTERVAL ? row->upper : row->time);
        if (row->status != STATUS_RIGHT)
            survivors->failures += row->count;
        else if (row->count > 0)
            all->of[all->count++] = (struct age_cohort){
                row->time, row->count, is_regression ? (survivors->load ? rows.row : row)->condition : 0};
    }
    if (is_regression)
        qsort(all->of, all->count, sizeof *all->of, cohorts_compare);
    merge_equals(all);
    survivors->total = cohorts_units(*all);
}

struct survivors *survivors_of_sample(const struct sample *sample, size_t *count, struct arena *arena)
{
    const struct frame *frame = &sample->frame;
    const bool is_regression = frame->covariates && frame->covariates->terms; /* or else they are only kept */
    const bool withdraws =
        frame->plan && plan_is(frame->plan, PLAN_WITHDRAWS) && !plan_is(frame->plan, PLAN_NO_END);
    const struct rows *rows = sample_split(sample, frame->systems ? BY_SYSTEM : BY_GROUP, arena);
    *count = frame->systems ? frame->systems : frame->groups;
    struct survivors *all = arena_zeroed(arena, *count, sizeof *all);
    double joint_stop = -INFINITY;
    for (size_t i = 0; i < *count; i++) {
        const struct system *system = frame->systems ? &frame->system[i] : NULL;
        all[i] = (struct survivors){system ? system->group : i, system, .load = system ? system->load : NULL};
        gather(rows[i], is_regression, &all[i], arena);
        joint_stop = larger(joint_stop, all[i].stop);
    }
    for (struct survivors *own = all; own < all + *count; own++) {
        own->stop = withdraws && !own->system ? joint_stop : own->stop;
        const struct age_cohorts every = own->all;
        own->is_ragged = every.count > 1 && every.of->age != every.of[every.count - 1].age && !withdraws;
        size_t first = every.count;
        while (first > 0 && every.of[first - 1].age == own->stop)
            first--;
        own->last = (struct age_cohorts){every.of + first, every.count - first};
        own->on_test = cohorts_units(own->last);
    }
    return all;
}

double survivors_rate(const struct survivors *survivors, double more)
{
    return (survivors->on_test - more) * load_after(survivors->load, survivors->failures + more);
}
