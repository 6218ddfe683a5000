#include "plan/simulate.h"

#include "num/logspace.h"
#include "num/vector.h"
#include "sample/rank_history.h"

enum { FIRST_BATCH = 64 };

/* Later cohorts' keys start here, past those of the first one's groups. It settles what a seed gives. */
enum { COHORT_KEYS = 1000 };
_Static_assert(MAX_GROUPS <= COHORT_KEYS, "a further group needs a key that no cohort has");

struct lifetimes {
    double *time;
    uint32_t *group;
    size_t count;
};

/* Enough for a plan that waits for a rank, and then ever more. A whole number of vectors, so that the
 * batches leave no mark on the random stream. */
static size_t next_batch(const struct plan *plan, size_t drawn, size_t units)
{
    size_t batch = drawn > FIRST_BATCH ? drawn : FIRST_BATCH;
    if (drawn == 0 && plan->r > 0 && plan->t2 == INFINITY)
        batch = padded((size_t)plan->r);
    return !plan->kind->is_over || batch > units - drawn ? units - drawn : batch;
}

/* Order statistics come in order from their spacings (Renyi 1953), so there is no sorting, and no
 * drawing of lifetimes beyond the end of the test. */
static struct lifetimes draw_group(const struct cohort *cohort, const struct member *member, size_t units,
                                   uint64_t key, struct arena *arena)
{
    const struct plan *plan = cohort->plan;
    struct random random = random_start(key);
    double *time = NULL, cumhaz = 0;
    size_t drawn = 0;
    while (drawn < units && !(drawn > 0 && plan->kind->is_over(plan, (double)drawn, time[drawn - 1]))) {
        const size_t batch = next_batch(plan, drawn, units);
        double *longer = arena_doubles(arena, padded(drawn + batch));
        time = drawn > 0 ? memcpy(longer, time, drawn * sizeof *time) : longer;
        random_exponentials(&random, time + drawn, batch);
        for (size_t i = drawn; i < drawn + batch; i++)
            time[i] = cumhaz +=
                time[i] / ((double)(int64_t)(units - i) * (cohort->load ? cohort->load->item[i] : 1));
        member_times(member, time + drawn, batch);
        drawn += batch;
        if (!vector_rises(time, drawn)) /* by rounding */
            for (size_t i = 1; i < drawn; i++)
                time[i] = larger(time[i], time[i - 1]);
    }
    return (struct lifetimes){time, NULL, drawn};
}

static struct lifetimes merge(struct lifetimes a, struct lifetimes b, struct arena *arena)
{
    const size_t count = a.count + b.count;
    const struct lifetimes both = {arena_doubles(arena, count), arena_take(arena, count, sizeof(uint32_t)),
                                   count};
    for (size_t i = 0, j = 0; i + j < count;) {
        const bool from_a = j == b.count || (i < a.count && a.time[i] <= b.time[j]);
        both.time[i + j] = from_a ? a.time[i] : b.time[j];
        both.group[i + j] = from_a ? a.group[i] : b.group[j];
        *(from_a ? &i : &j) += 1;
    }
    return both;
}

static struct lifetimes draw_groups(const struct cohort *cohort, const struct member *member, size_t first,
                                    size_t count, uint64_t key, struct arena *arena)
{
    if (count > 1) {
        const struct lifetimes lower = draw_groups(cohort, member, first, count / 2, key, arena);
        return merge(lower, draw_groups(cohort, member, first + count / 2, count - count / 2, key, arena),
                     arena);
    }
    struct lifetimes drawn = draw_group(cohort, &member[cohort->first_group + first],
                                        (size_t)cohort->units[first], random_key(key, 1 + first), arena);
    if (cohort->groups > 1) {
        drawn.group = arena_take(arena, drawn.count, sizeof *drawn.group);
        for (size_t i = 0; i < drawn.count; i++)
            drawn.group[i] = (uint32_t)first;
    }
    return drawn;
}

void experiment_set_law(struct experiment *experiment, const struct model *model, const double *point,
                        struct arena *arena)
{
    struct member *member = arena_take(arena, model->strata, sizeof *member);
    for (size_t row = 0; row < model->strata; row++) {
        member[row] = model_at(model, point, row);
        bool is_as_before = row > 0;
        for (size_t i = 0; i < model->law->parameters; i++)
            is_as_before = is_as_before && member[row].coordinate[i] == member[row - 1].coordinate[i];
        if (is_as_before)
            member[row].table = member[row - 1].table;
        else
            member_tabulate(&member[row], arena);
    }
    experiment->member = member;
}

void experiment_run(const struct experiment *experiment, uint64_t key, struct sample *sample,
                    struct arena *arena)
{
    sample_clear(sample);
    sample->frame = experiment->frame;
    for (size_t i = 0; i < experiment->cohorts; i++) {
        const struct arena_mark mark = arena_mark(arena);
        const struct cohort *cohort = &experiment->cohort[i];
        const uint64_t cohort_key = i == 0 ? key : random_key(key, COHORT_KEYS + i);
        const struct lifetimes drawn =
            draw_groups(cohort, experiment->member, 0, cohort->groups, cohort_key, arena);
        struct random random = random_start(cohort_key);
        struct test test = {.time = drawn.time,
                            .group = drawn.group,
                            .listed = drawn.count,
                            .groups = cohort->groups,
                            .on_test = arena_copy(arena, cohort->units, cohort->groups),
                            .first_group = (uint32_t)cohort->first_group,
                            .system = (uint32_t)i,
                            .random = &random,
                            .sample = sample,
                            .arena = arena};
        cohort->plan->kind->run(cohort->plan, &test);
        arena_release(arena, mark);
    }
}

static const struct plan *plan_of_own_ranks(struct rows rows, struct arena *arena, struct error *error)
{
    struct history history;
    const char *fault = history_read(rows, NULL, &history, arena);
    if (fault || history.withdrawals || !history_ends_at_failure(&history)) {
        error_set(error, EXIT_DATA, "the plan is own-ranks, but %s",
                  fault ? fault : "the rows are not those of a test stopped at a failure");
        return NULL;
    }
    struct plan *plan = arena_zeroed(arena, 1, sizeof *plan);
    *plan =
        (struct plan){.kind = &plan_multiply, .list.item = arena_doubles(arena, (size_t)history.failures)};
    for (const struct spacing *spacing = history.spacing; spacing < history.spacing + history.spacings;
         spacing++)
        for (size_t i = 1; i <= (size_t)spacing->seen; i++)
            plan->list.item[plan->list.count++] = spacing->rank + spacing->missed + (double)i;
    return plan;
}

bool experiment_like(const struct sample *sample, struct experiment *experiment, struct arena *arena,
                     struct error *error)
{
    const struct frame *frame = &sample->frame;
    const double *units = sample_units(sample, arena), total = vector_sum(units, frame->groups);
    if (total > MAX_ROWS)
        return bad_usage(error, "%.0f units are too many to simulate; the limit is 10^8", total);
    if (sample_has_entry(sample))
        return bad_usage(error, "no plan can repeat a sample with entry ages; leave the plan out");
    const bool own_ranks = frame->plan->kind == &plan_own_ranks, pooled = !frame->systems && !own_ranks;
    const size_t cohorts = pooled ? 1 : frame->systems ? frame->systems : frame->groups;
    struct cohort *cohort = arena_take(arena, cohorts, sizeof *cohort);
    *experiment = (struct experiment){*frame, NULL, cohort, cohorts};
    if (pooled) {
        *cohort = (struct cohort){frame->plan, NULL, 0, frame->groups, units};
        return plan_suits(frame->plan, total, NULL, error);
    }
    const struct rows *rows = sample_split(sample, frame->systems ? BY_SYSTEM : BY_GROUP, arena);
    for (size_t i = 0; i < cohorts; i++) {
        const double size = rows_units(rows[i]);
        const struct system system = frame->systems ? frame->system[i] : (struct system){.group = i};
        cohort[i] = (struct cohort){own_ranks ? plan_of_own_ranks(rows[i], arena, error) : frame->plan,
                                    system.load, system.group, 1, arena_copy(arena, &size, 1)};
        if (!cohort[i].plan || !plan_suits(cohort[i].plan, size, system.load, error))
            return false;
    }
    return true;
}
