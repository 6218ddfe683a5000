#include "plan/life_test.h"

#include "num/order_statistics.h"
#include "num/vector.h"

#include <float.h>

/* The listed units still on test, for drawing one at random in constant time. */
struct risk_pool {
    uint32_t *unit, *place;
    size_t size;
};

/* The units that have left since rows were last written for such. */
struct losses {
    double *count; /* by cell */
    double *cell;  /* those that have some */
    size_t cells;
};

enum { GONE = INT32_MAX };

static const char *const TOO_FEW = "the plan would have let more failures be seen";
static const char *const UNKNOWN_GROUPS =
    "the groups or conditions of the units that it withdraws or misses are unknown";

static void write_row(struct test *test, struct row row, size_t cell)
{
    struct sample *sample = test->sample;
    row.group = test->cell[cell].group;
    row.condition = test->cell[cell].condition;
    row.system = test->system;
    if (row.time > DBL_MAX) { /* all that can be written of a lifetime beyond the doubles */
        test->is_endless = true;
        row.time = DBL_MAX;
        row.causes = ANY_CAUSE;
        row.status = row.status == STATUS_LEFT ? STATUS_LEFT : STATUS_RIGHT;
    } else if (row.status == STATUS_INTERVAL && row.upper > DBL_MAX) {
        row.status = STATUS_RIGHT;
    }
    if (sample->rows > 0 && sample->time[sample->rows - 1] == row.time && row.status != STATUS_INTERVAL) {
        const struct row last = sample_row(sample, sample->rows - 1);
        if (last.status == row.status && last.group == row.group && last.condition == row.condition &&
            last.system == row.system && last.causes == row.causes) {
            sample->count[sample->rows - 1] += row.count;
            return;
        }
    }
    sample_add(sample, &row);
}

static size_t cell_of(const struct test *test, size_t unit)
{
    return test->cell_of ? test->cell_of[unit] : 0;
}

static uint32_t causes_of(const struct test *test, size_t unit)
{
    return test->causes ? test->causes[unit] : ANY_CAUSE;
}

static void leave_pool(struct risk_pool *pool, size_t unit)
{
    const uint32_t last = pool->unit[--pool->size];
    pool->unit[pool->place[unit]] = last;
    pool->place[last] = pool->place[unit];
    pool->place[unit] = GONE;
}

double test_peek(struct test *test)
{
    while (test->pool && test->next < test->listed && test->pool->place[test->next] == GONE)
        test->next++;
    return test->next < test->listed ? test->time[test->next] : INFINITY;
}

/* Takes the next unit to fail off test and returns its cell; the number of cells if there is none. */
static size_t take_next(struct test *test)
{
    test_peek(test);
    if (test->next == test->listed) {
        test->fault = TOO_FEW;
        return test->cells;
    }
    if (test->pool)
        leave_pool(test->pool, test->next);
    const size_t cell = cell_of(test, test->next++);
    test->on_test[cell]--;
    return cell;
}

double test_failures_by(const struct test *test, double time)
{
    size_t by = test->next;
    for (size_t step = test->listed - by; step > 0; step /= 2)
        while (by + step <= test->listed && test->time[by + step - 1] <= time)
            by += step;
    return (double)(by - test->next);
}

/* Distinct, finite failures of one group, as simulation gives them, are copied in one go. */
static bool see_plainly(struct test *test, size_t count)
{
    struct sample *sample = test->sample;
    if (test->pool || test->cell_of || test->causes || test->cell->group || test->cell->condition ||
        test->system || sample->rows > 0 || count > test->listed - test->next)
        return false;
    const double *time = test->time + test->next;
    if (!vector_rises(time, count) || time[count - 1] > DBL_MAX)
        return false;
    sample_reserve(sample, count + 1);
    memcpy(sample->time, time, count * sizeof *time);
    memset(sample->status, STATUS_FAIL, count);
    double *ones = sample->count;
#pragma omp simd
    for (size_t i = 0; i < count; i++)
        ones[i] = 1;
    sample->rows = count;
    test->next += count;
    test->on_test[0] -= (double)count;
    return true;
}

double test_see(struct test *test, double count)
{
    if (count > 1 && see_plainly(test, (size_t)count))
        return test->time[test->next - 1];
    double time = -INFINITY;
    for (size_t i = 0; i < (size_t)count && !test->fault; i++) {
        time = test_peek(test);
        const size_t cell = take_next(test);
        if (cell == test->cells)
            break;
        struct row row = row_at(time, STATUS_FAIL, 1);
        row.causes = causes_of(test, test->next - 1);
        write_row(test, row, cell);
    }
    return time;
}

static void note_loss(struct test *test, size_t cell, double count)
{
    if (!test->losses) {
        test->losses = arena_take(test->arena, 1, sizeof *test->losses);
        *test->losses = (struct losses){arena_zeroed(test->arena, test->cells, sizeof(double)),
                                        arena_doubles(test->arena, test->cells), 0};
    }
    struct losses *losses = test->losses;
    if (cell == test->cells)
        return;
    if (losses->count[cell] == 0)
        losses->cell[losses->cells++] = (double)cell;
    losses->count[cell] += count;
}

/* Writes a row for each cell that has lost units. */
static void write_losses(struct test *test, struct row row)
{
    struct losses *losses = test->losses;
    if (!losses)
        return;
    if (losses->cells > 1)
        order_sort(losses->cell, NULL, losses->cells, test->arena);
    for (size_t i = 0; i < losses->cells; i++) {
        const size_t cell = (size_t)losses->cell[i];
        row.count = losses->count[cell];
        losses->count[cell] = 0;
        write_row(test, row, cell);
    }
    losses->cells = 0;
}

static struct row failed_between(double since, double time)
{
    struct row row = row_at(since, since == time ? STATUS_FAIL : STATUS_INTERVAL, 0);
    row.upper = since == time ? NAN : time;
    return since == -INFINITY ? row_at(time, STATUS_LEFT, 0) : row;
}

static void lose_unlisted(struct test *test, double count)
{
    if (test->cells > 1)
        test->fault = UNKNOWN_GROUPS;
    test->on_test[0] -= count;
    note_loss(test, 0, count);
}

void test_miss(struct test *test, double count, double since)
{
    if (count == 0)
        return;
    if (test->seen_only)
        lose_unlisted(test, count);
    else
        for (size_t i = 0; i < (size_t)count; i++)
            note_loss(test, take_next(test), 1);
    write_losses(test, failed_between(since, test_peek(test)));
}

/* Writes a row for each cell and set of causes among the next failures. */
static void find_causes(struct test *test, struct row row, size_t count)
{
    const struct arena_mark mark = arena_mark(test->arena);
    double *key = arena_doubles(test->arena, count);
    for (size_t i = 0; i < count; i++) {
        const size_t cell = take_next(test);
        key[i] = unit_key(cell, causes_of(test, test->next - 1));
    }
    order_sort(key, NULL, count, test->arena);
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && key[end] == key[first])
            end++;
        row.count = (double)(end - first);
        row.causes = unit_key_causes(key[first]);
        write_row(test, row, unit_key_cell(key[first]));
    }
    arena_release(test->arena, mark);
}

void test_inspect(struct test *test, double since, double time)
{
    if (test->causes) {
        find_causes(test, failed_between(since, time), (size_t)test_failures_by(test, time));
        return;
    }
    while (test_peek(test) <= time)
        note_loss(test, take_next(test), 1);
    write_losses(test, failed_between(since, time));
}

static struct risk_pool *pool_new(const struct test *test)
{
    struct risk_pool *pool = arena_take(test->arena, 1, sizeof *pool);
    *pool = (struct risk_pool){arena_take(test->arena, test->listed, sizeof(uint32_t)),
                               arena_take(test->arena, test->listed, sizeof(uint32_t)), 0};
    for (size_t unit = test->next; unit < test->listed; unit++) {
        pool->place[unit] = (uint32_t)pool->size;
        pool->unit[pool->size++] = (uint32_t)unit;
    }
    return pool;
}

void test_withdraw(struct test *test, double count, double time)
{
    if (count == 0)
        return;
    if (test->seen_only) {
        lose_unlisted(test, count);
    } else {
        struct risk_pool *pool = test->pool = test->pool ? test->pool : pool_new(test);
        for (size_t i = 0; i < (size_t)count && pool->size > 0; i++) {
            const size_t unit = pool->unit[random_below(test->random, pool->size)];
            leave_pool(pool, unit);
            test->on_test[cell_of(test, unit)]--;
            note_loss(test, cell_of(test, unit), 1);
        }
    }
    write_losses(test, row_at(time, STATUS_RIGHT, 0));
}

void test_withdraw_next(struct test *test, double time)
{
    const size_t cell = take_next(test);
    if (cell < test->cells)
        write_row(test, row_at(time, STATUS_RIGHT, 1), cell);
}

void test_stop(struct test *test, double time)
{
    if (test->seen_only && !test->fault && test->next < test->listed)
        test->fault = "the plan would have stopped the test before the last of them";
    for (size_t cell = 0; cell < test->cells; cell++) {
        if (test->on_test[cell] < 0)
            test->fault = "they are more than the units on test";
        if (test->on_test[cell] > 0)
            write_row(test, row_at(time, STATUS_RIGHT, test->on_test[cell]), cell);
        test->on_test[cell] = 0;
    }
}
