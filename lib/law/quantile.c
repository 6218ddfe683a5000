#include "law/quantile.h"

#include "num/logspace.h"
#include "num/vector.h"

enum { BATCH = 64, TABLE = 512, MOST_NEWTON_STEPS = 60, MOST_STEPS = 300 };

#define TABLE_FIRST (-12.0) /* of ln h */
#define TABLE_STEP 0.03

/* Newton's method on ln H along the axis, inside a bracket that first grows and then shrinks. */
struct search {
    double target, low, high, reach;
    double last_step;
    int steps;
    bool done;
    bool seen[2]; /* a value beyond the target, and one short of it */
};

static double leap(struct search *search, double x, bool upwards)
{
    if (isfinite(search->low) && isfinite(search->high))
        return search->low / 2 + search->high / 2;
    search->reach *= search->reach < 64 ? 2 : 16;
    return upwards ? x + search->reach : x - search->reach;
}

static double next_place(struct search *search, double x, double log_cumhaz, double slope, double farthest)
{
    const double miss = search->target - log_cumhaz;
    if (isnan(miss) && !search->seen[0] && !search->seen[1]) { /* look ever further to each side in turn */
        search->reach *= 2;
        search->done = search->reach > farthest;
        return search->done ? NAN : x > 0 ? -search->reach : search->reach;
    }
    /* Where the formula overflows, the answer lies towards the places where it did not. */
    const bool upwards = isnan(miss) ? search->seen[0] : miss > 0;
    search->seen[upwards] = search->seen[upwards] || !isnan(miss);
    *(upwards ? &search->low : &search->high) = x;
    const double step = miss / slope;
    if (fabs(miss) < 1e-7 && fabs(step) < 1e-7 * (1 + fabs(x))) {
        search->done = true;
        return x + step;
    }
    double next = x + step;
    const double width = search->high - search->low;
    /* Where ln H is itself an exponential, or is level from rounding, Newton's steps are all of one small
     * size. */
    const bool crawls =
        (fabs(miss) > 10 && step / search->last_step > 0.9) || ++search->steps > MOST_NEWTON_STEPS;
    search->last_step = step;
    if (!(next > search->low && next < search->high) || crawls ||
        fabs(step) > (isfinite(width) ? 0.75 * width : 4 * search->reach))
        next = leap(search, x, upwards);
    search->done = !(next > search->low && next < search->high) || fabs(next) > farthest;
    return fabs(next) > farthest ? copysign(INFINITY, next) : next;
}

static double first_guess(const double *table, double log_cumhaz)
{
    if (!table)
        return 0;
    const double at = clamp((log_cumhaz - TABLE_FIRST) / TABLE_STEP, 1, TABLE - 2.001);
    const double *near = table + (size_t)at, s = at - floor(at);
    const double cubic = (s + 1) * (s - 2) * ((s - 1) * near[0] - s * near[1]) / 2 +
                         s * (s - 1) * ((s + 1) * near[2] - (s - 2) * near[-1]) / 6;
    return isfinite(cubic) ? cubic : 0;
}

static void search_batch(const struct inverse *inverse, const double *log_cumhaz, double *place, size_t count)
{
    const struct law *law = inverse->law;
    struct search search[BATCH];
    double t[BATCH], x[BATCH], found[2 * BATCH];
    size_t open[BATCH], opened = count;
    for (size_t i = 0; i < count; i++) {
        search[i] = (struct search){log_cumhaz[i], -INFINITY, INFINITY, .reach = 1, .last_step = INFINITY};
        place[i] = first_guess(inverse->table, log_cumhaz[i]);
        open[i] = i;
    }
    for (int step = 0; step < MOST_STEPS && opened > 0; step++) {
        for (size_t j = 0; j < opened; j++)
            t[j] = x[j] = place[open[j]];
        vector_pad(t, opened);
        if (!law->whole_line)
            vector_exp(t, t, opened);
        const struct points points = {.count = opened, .t = t, .x = x};
        program_map(law->cumhaz_slope, inverse->coordinate, &points, found);
        opened = 0;
        for (size_t j = 0; j < points.count; j++) {
            const size_t i = open[j];
            place[i] = next_place(&search[i], x[j], found[j], found[points.count + j],
                                  law->whole_line ? 1e307 : 1e9);
            if (!search[i].done)
                open[opened++] = i;
        }
    }
    for (size_t j = 0; j < opened; j++)
        place[open[j]] = NAN;
}

void inverse_places(const struct inverse *inverse, double *values, size_t count)
{
    for (size_t first = 0; first < count; first += BATCH) {
        const size_t length = count - first < BATCH ? count - first : BATCH;
        double log_cumhaz[BATCH], *batch = values + first;
        vector_log(log_cumhaz, batch, length);
        if (inverse->law->quantile)
            program_map(inverse->law->quantile, inverse->coordinate,
                        &(struct points){.count = length, .t = batch, .x = log_cumhaz}, batch);
        else
            search_batch(inverse, log_cumhaz, batch, length);
    }
    vector_pad(values, count);
}

void inverse_times(const struct inverse *inverse, double *values, size_t count)
{
    const struct family *family = inverse->law->family;
    if (family->times && family->times(inverse->coordinate, values, count))
        return;
    inverse_places(inverse, values, count);
    if (!inverse->law->whole_line)
        vector_exp(values, values, count);
}

struct inverse inverse_of(const struct law *law, const double *coordinate)
{
    struct inverse inverse = {.law = law};
    memcpy(inverse.coordinate, coordinate, law->parameters * sizeof *coordinate);
    return inverse;
}

void inverse_tabulate(struct inverse *inverse, struct arena *arena)
{
    if (inverse->law->quantile)
        return;
    double *table = arena_doubles(arena, TABLE);
    for (int i = 0; i < TABLE; i++)
        table[i] = exp(TABLE_FIRST + TABLE_STEP * i);
    inverse_places(inverse, table, TABLE);
    inverse->table = table;
}

double law_place(const struct law *law, const double *coordinate, double cumhaz)
{
    const double log_cumhaz = log(cumhaz);
    double place = 0;
    if (law->quantile) {
        program_run(law->quantile, coordinate, cumhaz, log_cumhaz, &place);
    } else {
        const struct inverse inverse = inverse_of(law, coordinate);
        search_batch(&inverse, &log_cumhaz, &place, 1);
    }
    return place;
}

/* ln H(place, coordinates) is constant, so its derivatives give those of the place. */
void law_place_jet(const struct law *law, const double *coordinate, double cumhaz, enum order order,
                   struct jet *place)
{
    const double x = law_place(law, coordinate, cumhaz);
    const size_t axis = law_variables(law, order);
    jet_constant(place, axis, x);
    if (order == VALUE_ONLY)
        return;
    const size_t threshold = law_parameter_of_kind(law, PARAMETER_EARLIEST);
    if (threshold < axis && x == coordinate[threshold]) { /* it rounds to the threshold, where ln H is -inf */
        place->part[1 + threshold] = 1;
        return;
    }
    struct jet level;
    level.variables = axis + 1;
    program_run(law->cumhaz_jet, coordinate, law_time(law, x), x, level.part);
    const double slope = jet_first(&level, axis);
    for (size_t i = 0; i < axis; i++) {
        const double by_i = place->part[1 + i] = -jet_first(&level, i) / slope;
        for (size_t j = 0; j <= i; j++) {
            const double by_j = jet_first(place, j);
            place->part[jet_second_index(axis, i, j)] =
                -(jet_second(&level, i, j) + jet_second(&level, axis, i) * by_j +
                  jet_second(&level, axis, j) * by_i + jet_second(&level, axis, axis) * by_i * by_j) /
                slope;
        }
    }
}
