#include "fit/estimators/em_expectation.h"

#include "fit/estimators/unseen_lifetime.h"
#include "num/hypoexponential.h"
#include "num/logspace.h"
#include "num/quadrature.h"
#include "num/vector.h"

#include <stdlib.h>

struct observations *observations_of(const struct sample *sample, struct arena *arena)
{
    const struct frame *frame = &sample->frame;
    struct observations *observed = arena_zeroed(arena, frame->groups, sizeof *observed);
    const struct rows *by_group = sample_split(sample, BY_GROUP, arena);
    const bool loaded = sample_has_load(sample);
    for (size_t g = 0; g < frame->groups; g++) {
        struct rows *plain = &observed[g].plain;
        plain->row = by_group[g].row;
        for (size_t i = 0; i < by_group[g].count; i++)
            if (!loaded || !frame->system[plain->row[i].system].load)
                plain->row[plain->count++] = plain->row[i];
    }
    const struct rows *by_system = loaded ? sample_split(sample, BY_SYSTEM, arena) : NULL;
    struct history *next = arena_take(arena, frame->systems, sizeof *next);
    for (size_t i = 0; loaded && i < frame->systems; i++) { /* systems are in order of group */
        struct observations *own = &observed[frame->system[i].group];
        if (!frame->system[i].load || history_read(by_system[i], frame->system[i].load, next, arena))
            continue;
        own->loaded = own->systems++ ? own->loaded : next;
        next++;
    }
    return observed;
}

/* A lifetime enters as weight * ln f + extra * ln S, where `extra` comes of loads. */
struct lifetime {
    double at; /* a time if seen, else a cumulative hazard */
    double weight, extra;
    bool seen;
};

struct expected_lifetimes {
    struct lifetime *of;
    size_t count, capacity;
};

static void add(struct expected_lifetimes *lifetimes, struct lifetime lifetime)
{
    lifetimes->of = memory_grow(lifetimes->of, &lifetimes->capacity, lifetimes->count + 1, sizeof lifetime);
    if (lifetime.weight > 0)
        lifetimes->of[lifetimes->count++] = lifetime;
}

/* Units whose hazard is `load` times the model's. */
static void add_unseen(struct expected_lifetimes *lifetimes, struct hazard_range range, double count,
                       double load)
{
    double cumhaz[CONDITIONAL_NODES], weight[CONDITIONAL_NODES];
    const size_t nodes = conditional_nodes(range.before * load, range.rise * load, cumhaz, weight);
    for (size_t i = 0; i < nodes; i++)
        add(lifetimes,
            (struct lifetime){cumhaz[i] / load, count * weight[i], count * weight[i] * (load - 1), false});
}

/* Survivors share nodes: those still expected alive are carried from one censoring time to the next. */
static void add_plain_rows(struct expected_lifetimes *lifetimes, struct rows rows,
                           const struct member *member)
{
    double alive = 0, since = -INFINITY;
    for (const struct row *row = rows.row; row < rows.row + rows.count; row++) {
        if (row->status == STATUS_FAIL) {
            add(lifetimes, (struct lifetime){row->time, row->count, 0, true});
        } else if (row->status == STATUS_RIGHT) {
            if (alive > 0 && row->time > since) {
                const struct hazard_range range = hazard_range(member, since, row->time);
                add_unseen(lifetimes, range, -alive * expm1(-range.rise), 1);
                alive *= exp(-range.rise);
            }
            alive += row->count;
            since = row->time;
        } else {
            add_unseen(lifetimes, hazard_range(member, row_earliest(row), row_latest(row)), row->count, 1);
        }
    }
    if (alive > 0)
        add_unseen(lifetimes, hazard_range(member, since, INFINITY), alive, 1);
}

/* In a complete system, failure j has ln h - (g_j - g_(j+1)) H. This is that factor less 1. */
static double extra_of_rank(const struct history *history, const struct spacing *spacing, double i)
{
    return spacing_rate(history, spacing, i) -
           (spacing->on_test - i > 1 ? spacing_rate(history, spacing, i + 1) : 0) - 1;
}

/* A missed failure splits its spacing's rise into two hypoexponential parts. */
static void add_missed_ranks(struct expected_lifetimes *lifetimes, const struct history *history,
                             const struct spacing *spacing, const struct member *member, struct arena *arena)
{
    const struct arena_mark mark = arena_mark(arena);
    const struct hazard_range range = hazard_range(member, spacing->from, spacing->to);
    const size_t missed = (size_t)spacing->missed,
                 nodes = CONDITIONAL_NODES * (1 + (size_t)sqrt(spacing->missed / 4));
    double *rate = arena_doubles(arena, missed + 1);
    for (size_t i = 0; i <= missed; i++)
        rate[i] = spacing_rate(history, spacing, (double)i);
    const double log_whole = hypoexponential_log_density(rate, missed + 1, log(range.rise));
    for (size_t k = 0; k < nodes; k++) {
        const struct unit_node node = tanh_sinh_node(k, nodes);
        struct lifetime lifetime = {.at = range.before + range.rise * node.from_start};
        for (size_t i = 1; i <= missed; i++) {
            const double weight =
                node.weight * range.rise *
                exp(hypoexponential_log_density(rate, i, log(range.rise * node.from_start)) +
                    hypoexponential_log_density(rate + i, missed + 1 - i, log(range.rise * node.from_end)) -
                    log_whole);
            lifetime.weight += weight;
            lifetime.extra += weight * extra_of_rank(history, spacing, (double)i - 1);
        }
        add(lifetimes, lifetime);
    }
    arena_release(arena, mark);
}

/* The survivors are completed as independent units under the load that they had when the test stopped. */
static void add_system(struct expected_lifetimes *lifetimes, const struct history *history,
                       const struct member *member, struct arena *arena)
{
    for (const struct spacing *spacing = history->spacing; spacing < history->spacing + history->spacings;
         spacing++) {
        if (spacing->missed > 0)
            add_missed_ranks(lifetimes, history, spacing, member, arena);
        for (size_t i = 0; i < (size_t)spacing->seen; i++)
            add(lifetimes,
                (struct lifetime){spacing->to, 1,
                                  extra_of_rank(history, spacing, spacing->missed + (double)i), true});
    }
    if (history->survivors > 0)
        add_unseen(lifetimes, hazard_range(member, history->stop, INFINITY), history->survivors,
                   load_after(history->load, history->failures));
}

void expected_stratum(const struct observations *observed, const struct stratum *seen,
                      const struct member *member, struct stratum *expected, struct arena *arena)
{
    struct expected_lifetimes lifetimes = {0};
    add_plain_rows(&lifetimes, observed->plain, member);
    for (size_t i = 0; i < observed->systems; i++)
        add_system(&lifetimes, &observed->loaded[i], member, arena);
    *expected = (struct stratum){.fail = points_new(lifetimes.count, arena),
                                 .right = points_new(observed->systems ? lifetimes.count : 0, arena),
                                 .entry = seen->entry,
                                 .units = seen->units,
                                 .failures = seen->units,
                                 .whole_line = seen->whole_line};
    double *time = arena_doubles(arena, padded(lifetimes.count));
    for (size_t i = 0; i < padded(lifetimes.count); i++)
        time[i] = i < lifetimes.count && !lifetimes.of[i].seen ? lifetimes.of[i].at : 1;
    member_times(member, time, lifetimes.count);
    for (size_t i = 0; i < lifetimes.count; i++) {
        const struct lifetime *lifetime = &lifetimes.of[i];
        const double t =
            clamp(lifetime->seen ? lifetime->at : time[i], seen->whole_line ? -1e300 : NEAR_ZERO, 1e300);
        points_add(&expected->fail, t, lifetime->weight);
        if (lifetime->extra != 0)
            points_add(&expected->right, t, lifetime->extra);
    }
    points_finish(&expected->fail, seen->whole_line);
    points_finish(&expected->right, seen->whole_line);
    free(lifetimes.of);
}
