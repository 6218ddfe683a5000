/* The product-limit estimate, for failures and survivors. */
#include "nonparametric/empirical.h"

#include "num/order_statistics.h"
#include "sample/rank_history.h"

/* Those who came under watch late, in order of entry. */
struct arrivals {
    double *age, *count;
    size_t size, next;
};

struct system_state {
    double on_test, failures;
};

/* Long, since counts may sum to more than a double holds exactly. */
struct risk_set {
    long double weight;
    struct arrivals arrivals;
    const struct frame *loads;
    struct system_state *system;
};

static double system_weight(const struct risk_set *risk, size_t system)
{
    const struct system_state *state = &risk->system[system];
    return state->on_test > 0 ? state->on_test * load_after(risk->loads->system[system].load, state->failures)
                              : 0;
}

static void change_units(struct risk_set *risk, const struct row *row, double units, double failures)
{
    if (!risk->loads) {
        risk->weight += units;
        return;
    }
    risk->weight -= system_weight(risk, row->system);
    risk->system[row->system].on_test += units;
    risk->system[row->system].failures += failures;
    risk->weight += system_weight(risk, row->system);
}

static struct risk_set risk_set_new(struct rows rows, const struct frame *loads, struct arena *arena)
{
    struct risk_set risk = {.loads = loads};
    struct arrivals *late = &risk.arrivals;
    if (loads)
        risk.system = arena_zeroed(arena, loads->systems, sizeof *risk.system);
    for (const struct row *row = rows.row; row < rows.row + rows.count; row++) {
        if (row->entry == NO_ENTRY) {
            change_units(&risk, row, row->count, 0);
            continue;
        }
        if (!late->age)
            *late =
                (struct arrivals){arena_doubles(arena, rows.count), arena_doubles(arena, rows.count), 0, 0};
        /* A unit that fails as it enters was at risk then. */
        const bool fails_at_entry = row->status == STATUS_FAIL && row->entry == row->time;
        late->age[late->size] = fails_at_entry ? nextafter(row->entry, -INFINITY) : row->entry;
        late->count[late->size++] = row->count;
    }
    if (late->size > 0)
        order_sort(late->age, late->count, late->size, arena);
    return risk;
}

static void admit_before(struct risk_set *risk, double time)
{
    struct arrivals *late = &risk->arrivals;
    while (late->next < late->size && late->age[late->next] < time)
        risk->weight += late->count[late->next++];
}

void kaplan_meier(struct rows rows, const struct frame *loads, struct empirical *empirical,
                  struct arena *arena)
{
    const struct arena_mark mark = arena_mark(arena);
    struct risk_set risk = risk_set_new(rows, loads, arena);
    long double cumhaz = 0, variance = 0;
    for (size_t i = 0; i < rows.count && isfinite(cumhaz);) {
        const double time = rows.row[i].time;
        admit_before(&risk, time);
        const long double at_risk = risk.weight;
        long double failures = 0;
        for (; i < rows.count && rows.row[i].time == time; i++) {
            const struct row *row = &rows.row[i];
            const double failed_here = row->status == STATUS_FAIL ? row->count : 0;
            failures += failed_here;
            change_units(&risk, row, -row->count, failed_here);
        }
        if (failures > 0) {
            cumhaz += at_risk > failures ? log1p((double)(failures / (at_risk - failures))) : INFINITY;
            variance += failures / (at_risk * (at_risk - failures));
            empirical->fall[empirical->falls++] = (struct fall){time, time, (double)cumhaz, (double)variance};
        }
    }
    arena_release(arena, mark);
}
