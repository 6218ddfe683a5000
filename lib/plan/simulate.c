#include "plan/simulate.h"

#include "num/logspace.h"
#include "num/order_statistics.h"
#include "num/vector.h"
#include "plan/apply.h"
#include "plan/cells.h"
#include "sample/rank_history.h"

enum { FIRST_BATCH = 64, MOST_TABLES = 1000 };

/* Later cohorts' keys start here, past those of the first one's cells. It settles what a seed gives. */
enum { COHORT_KEYS = 1000 };
_Static_assert(MAX_GROUPS <= COHORT_KEYS, "a further group needs a key that no cohort has");

struct lifetimes {
    double *time;
    uint32_t *cell;
    uint32_t *causes; /* NULL unless they have lives of their own */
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
static struct lifetimes draw_in_order(const struct cohort *cohort, const struct life *life, size_t units,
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
        life_times(life, time + drawn, batch);
        drawn += batch;
        if (!vector_rises(time, drawn)) /* by rounding */
            for (size_t i = 1; i < drawn; i++)
                time[i] = larger(time[i], time[i - 1]);
    }
    return (struct lifetimes){time, .count = drawn};
}

/* Each cause offers the time at which it would strike the first of the units that are left, and the earliest
 * does. The others have got that far, and start afresh, which holds under any load. */
static struct lifetimes draw_with_causes(const struct experiment *experiment, const struct cohort *cohort,
                                         size_t cell, size_t units, uint64_t key, struct arena *arena)
{
    const struct plan *plan = cohort->plan;
    const struct masking *masking =
        experiment->masking_of_cell ? &experiment->masking_of_cell[cell] : &experiment->masking;
    struct random random = random_start(key), hiding = random_start(random_key(key, 1));
    struct lifetimes drawn = {arena_doubles(arena, units),
                              .causes = arena_take(arena, units, sizeof(uint32_t))};
    double cumhaz[MAX_CAUSES] = {0}, time = -INFINITY;
    for (size_t i = 0;
         i < units && !(i > 0 && plan->kind->is_over && plan->kind->is_over(plan, (double)i, time)); i++) {
        const double rate = (double)(units - i) * load_after(cohort->load, (double)i);
        double earliest = INFINITY, reached = 0;
        size_t first = 0;
        for (size_t j = 0; j < experiment->causes && time < INFINITY; j++) {
            const struct life *own = &experiment->life[j * experiment->cells + cell];
            if (own->steps == 0)
                continue;
            if (i > 0)
                cumhaz[j] = fmax(cumhaz[j], life_cumhaz(own, time));
            const double needed = cumhaz[j] - log(random_uniform(&random)) / rate,
                         offer = life_time(own, needed);
            if (offer < earliest) {
                earliest = offer;
                reached = needed;
                first = j;
            }
        }
        cumhaz[first] = reached;
        drawn.time[i] = time = larger(time, earliest);
        drawn.causes[drawn.count++] =
            frame_cause_set(&experiment->frame, masking_draw(masking, first, &hiding));
    }
    return drawn;
}

static struct lifetimes draw_cell(const struct experiment *experiment, const struct cohort *cohort,
                                  size_t cell, uint64_t key, struct arena *arena)
{
    const size_t units = (size_t)cohort->units[cell], number = cohort->first_cell + cell;
    return experiment->causes ? draw_with_causes(experiment, cohort, number, units, key, arena)
                              : draw_in_order(cohort, &experiment->life[number], units, key, arena);
}

static struct lifetimes merge(struct lifetimes a, struct lifetimes b, struct arena *arena)
{
    const size_t count = a.count + b.count;
    const struct lifetimes both = {arena_doubles(arena, count), arena_take(arena, count, sizeof(uint32_t)),
                                   a.causes ? arena_take(arena, count, sizeof(uint32_t)) : NULL, count};
    for (size_t i = 0, j = 0; i + j < count;) {
        const bool from_a = j == b.count || (i < a.count && a.time[i] <= b.time[j]);
        both.time[i + j] = from_a ? a.time[i] : b.time[j];
        both.cell[i + j] = from_a ? a.cell[i] : b.cell[j];
        if (both.causes)
            both.causes[i + j] = from_a ? a.causes[i] : b.causes[j];
        *(from_a ? &i : &j) += 1;
    }
    return both;
}

static struct lifetimes draw_cells(const struct experiment *experiment, const struct cohort *cohort,
                                   size_t first, size_t count, uint64_t key, struct arena *arena)
{
    if (count > 1) {
        const struct lifetimes lower = draw_cells(experiment, cohort, first, count / 2, key, arena);
        return merge(lower, draw_cells(experiment, cohort, first + count / 2, count - count / 2, key, arena),
                     arena);
    }
    struct lifetimes drawn = draw_cell(experiment, cohort, first, random_key(key, 1 + first), arena);
    if (cohort->cells > 1) {
        drawn.cell = arena_take(arena, drawn.count, sizeof *drawn.cell);
        for (size_t i = 0; i < drawn.count; i++)
            drawn.cell[i] = (uint32_t)first;
    }
    return drawn;
}

/* Where nearly every unit has covariates of its own, one sort needs less memory than merging. */
static struct lifetimes draw_many_cells(const struct experiment *experiment, const struct cohort *cohort,
                                        uint64_t key, struct arena *arena)
{
    const size_t units = (size_t)vector_sum(cohort->units, cohort->cells);
    struct lifetimes all = {arena_doubles(arena, units), arena_take(arena, units, sizeof(uint32_t)),
                            experiment->causes ? arena_take(arena, units, sizeof(uint32_t)) : NULL, 0};
    double *unit = arena_doubles(arena, units);
    for (size_t c = 0; c < cohort->cells; c++) {
        const struct arena_mark mark = arena_mark(arena);
        const struct lifetimes own =
            draw_cell(experiment, cohort, c, random_key(random_key(key, 1), c), arena);
        for (size_t i = 0; i < own.count; i++) {
            all.time[all.count] = own.time[i];
            unit[all.count++] = unit_key(c, own.causes ? own.causes[i] : ANY_CAUSE);
        }
        arena_release(arena, mark);
    }
    order_sort(all.time, unit, all.count, arena);
    for (size_t i = 0; i < all.count; i++) {
        all.cell[i] = unit_key_cell(unit[i]);
        if (all.causes)
            all.causes[i] = unit_key_causes(unit[i]);
    }
    return all;
}

/* A table of quantiles is worth its cost for a cell that is one of few, or as the one before. */
static void tabulate(struct member *member, const struct member *before, bool are_few, struct arena *arena)
{
    if (before &&
        memcmp(member->coordinate, before->coordinate, member->law->parameters * sizeof(double)) == 0)
        member->table = before->table;
    else if (!before || are_few)
        member_tabulate(member, arena);
}

void experiment_set_lives(struct experiment *experiment,
                          bool (*equation_of)(const void *context, size_t group, size_t cause,
                                              struct equation *equation),
                          const void *context, struct arena *arena)
{
    const size_t cells = experiment->cells;
    experiment->life = arena_take(arena, experiment_lives(experiment) * cells, sizeof *experiment->life);
    for (size_t cause = 0; cause < experiment_lives(experiment); cause++) {
        struct life *life = experiment->life + cause * cells;
        const struct member *before = NULL;
        struct equation equation;
        bool strikes = false;
        for (size_t c = 0; c < cells; c++) {
            const struct cell *cell = &experiment->cell[c];
            if (c == 0 || cell->group != cell[-1].group)
                strikes = equation_of(context, cell->group, cause, &equation);
            else if (cell->condition == cell[-1].condition) {
                life[c] = life[c - 1];
                continue;
            }
            life[c] = strikes ? life_of(&equation, cell->condition, arena) : (struct life){0};
            const bool are_few =
                !experiment->frame.covariates || cells * (life->steps ? life->steps : 1) <= MOST_TABLES;
            for (size_t i = 0; i < life[c].steps; before = &life[c].step[i++].member)
                tabulate(&life[c].step[i].member, before, are_few, arena);
        }
    }
}

struct model_point {
    const struct model *model;
    const double *point;
};

static bool equation_of_row(const void *context, size_t row, size_t cause, struct equation *equation)
{
    const struct model_point *at = context;
    struct equation whole;
    const bool has_causes = law_causes(at->model->law) > 0;
    model_equation(at->model, at->point, row, has_causes ? &whole : equation);
    return !has_causes || equation_of_cause(&whole, cause, equation);
}

void experiment_set_law(struct experiment *experiment, const struct model *model, const double *point,
                        struct arena *arena)
{
    experiment->causes = law_causes(model->law);
    experiment_set_lives(experiment, equation_of_row, &(struct model_point){model, point}, arena);
}

bool experiment_run(const struct experiment *experiment, uint64_t key, struct sample *sample,
                    struct arena *arena)
{
    sample_clear(sample);
    sample->frame = experiment->frame;
    bool ends = true;
    for (size_t i = 0; i < experiment->cohorts; i++) {
        const struct arena_mark mark = arena_mark(arena);
        const struct cohort *cohort = &experiment->cohort[i];
        const uint64_t cohort_key = i == 0 ? key : random_key(key, COHORT_KEYS + i);
        const struct lifetimes drawn =
            cohort->cells > MAX_GROUPS ? draw_many_cells(experiment, cohort, cohort_key, arena)
                                       : draw_cells(experiment, cohort, 0, cohort->cells, cohort_key, arena);
        struct random random = random_start(cohort_key);
        struct test test = {.time = drawn.time,
                            .cell_of = drawn.cell,
                            .causes = drawn.causes,
                            .listed = drawn.count,
                            .cells = cohort->cells,
                            .on_test = arena_copy(arena, cohort->units, cohort->cells),
                            .cell = experiment->cell + cohort->first_cell,
                            .system = (uint32_t)i,
                            .random = &random,
                            .sample = sample,
                            .arena = arena};
        cohort->plan->kind->run(cohort->plan, &test);
        ends = ends && !test.is_endless;
        arena_release(arena, mark);
    }
    return ends;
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
    struct cell *cell = arena_take(arena, sample->rows, sizeof *cell);
    *experiment = (struct experiment){*frame, cell, .cohort = cohort, .cohorts = cohorts};
    if (!plan_can_give(sample, error) || !plan_suits_systems(frame->plan, frame->systems, error))
        return false;
    struct masking *masking = frame->causes > 1 ? arena_take(arena, sample->rows, sizeof *masking) : NULL;
    experiment->masking_of_cell = masking;
    const struct rows *rows = sample_split(sample,
                                           pooled           ? POOLED
                                           : frame->systems ? BY_SYSTEM
                                                            : BY_GROUP,
                                           arena);
    for (size_t i = 0; i < cohorts; i++) {
        const struct cells cells = cells_of_rows(rows[i], frame, arena);
        const struct number_list *load = frame->systems ? frame->system[i].load : NULL;
        cohort[i] =
            (struct cohort){own_ranks ? plan_of_own_ranks(rows[i], arena, error) : plan_of_system(frame, i),
                            load, experiment->cells, cells.count, cells.units};
        memcpy(cell + experiment->cells, cells.of, cells.count * sizeof *cell);
        if (masking)
            maskings_like(rows[i], &cells, frame, masking + experiment->cells, arena);
        experiment->cells += cells.count;
        if (!cohort[i].plan || !plan_suits(cohort[i].plan, rows_units(rows[i]), load, error))
            return false;
    }
    return true;
}
