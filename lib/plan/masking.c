#include "plan/masking.h"

#include "base/name_set.h"
#include "plan/plan.h"

enum { EM_STEPS = 200 };

struct masking masking_by_chance(size_t causes, double chance, struct arena *arena)
{
    struct reported_set *set = arena_take(arena, causes + 1, sizeof *set);
    for (size_t i = 0; i < causes; i++)
        set[i] = (struct reported_set){UINT32_C(1) << i, 1 - chance};
    set[causes] = (struct reported_set){all_of_causes(causes), chance};
    return (struct masking){causes + 1, set};
}

/* The weights are the failures. */
static size_t count_sets(struct rows rows, const struct frame *frame, struct reported_set *set)
{
    struct name_set met = {0};
    for (size_t i = 0; i < rows.count; i++) {
        const struct row row = rows.row[i];
        if (row.status == STATUS_RIGHT ||
            (row.status != STATUS_FAIL && !plan_is(plan_of_system(frame, row.system), PLAN_INSPECTS)))
            continue;
        const size_t number = name_set_add(&met, (struct span){(const char *)&row.causes, sizeof row.causes});
        set[number].causes = row.causes == ANY_CAUSE ? all_of_causes(frame->causes) : row.causes;
        set[number].weight += row.count;
    }
    const size_t sets = met.count;
    name_set_free(&met);
    return sets;
}

static double sum_over(uint32_t causes, const double *failures)
{
    double sum = 0;
    for (; causes; causes &= causes - 1)
        sum += failures[__builtin_ctz(causes)];
    return sum;
}

/* A set's weight is its part of all the failures from its causes. Those are found by sharing each set's out
 * among its causes until the shares settle (EM). */
static struct masking masking_like(struct rows rows, const struct frame *frame, struct arena *arena)
{
    const size_t causes = frame->causes;
    struct reported_set *set = arena_zeroed(arena, rows.count, sizeof *set);
    const size_t sets = count_sets(rows, frame, set);
    double failures[MAX_CAUSES];
    for (size_t j = 0; j < causes; j++)
        failures[j] = 1;
    for (int step = 0; step < EM_STEPS; step++) {
        double factor[MAX_CAUSES] = {0};
        for (size_t s = 0; s < sets; s++) {
            const double part = set[s].weight / sum_over(set[s].causes, failures);
            for (uint32_t rest = set[s].causes; rest; rest &= rest - 1)
                factor[__builtin_ctz(rest)] += part;
        }
        for (size_t j = 0; j < causes; j++)
            failures[j] *= factor[j];
    }
    for (size_t s = 0; s < sets; s++)
        set[s].weight /= sum_over(set[s].causes, failures);
    return (struct masking){sets, set};
}

void maskings_like(struct rows rows, const struct cells *cells, const struct frame *frame,
                   struct masking *masking, struct arena *arena)
{
    struct rows *own = arena_zeroed(arena, cells->count, sizeof *own);
    for (size_t i = 0; i < rows.count; i++)
        own[cells->of_row[i]].count++;
    for (size_t c = 0; c < cells->count; c++)
        own[c] = (struct rows){arena_take(arena, own[c].count, sizeof(struct row)), 0};
    for (size_t i = 0; i < rows.count; i++) {
        struct rows *its = &own[cells->of_row[i]];
        its->row[its->count++] = rows.row[i];
    }
    const struct masking all = masking_like(rows, frame, arena);
    for (size_t c = 0; c < cells->count; c++) {
        masking[c] = masking_like(own[c], frame, arena);
        masking[c] = masking[c].sets > 0 ? masking[c] : all;
    }
}

uint32_t masking_draw(const struct masking *masking, size_t cause, struct random *random)
{
    const uint32_t own = UINT32_C(1) << cause;
    double rest = 0;
    for (size_t s = 0; s < masking->sets; s++)
        rest += masking->set[s].causes & own ? masking->set[s].weight : 0;
    rest *= random_uniform(random);
    for (size_t s = 0; s < masking->sets; s++)
        if (masking->set[s].causes & own && (rest -= masking->set[s].weight) < 0)
            return masking->set[s].causes;
    return own;
}
