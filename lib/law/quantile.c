/* Quantiles, by formula where the family has one, and else by solving for ln H along the axis. */
#include "law/member.h"

#include "law/combined/combined.h"
#include "law/family.h"
#include "law/support.h"
#include "num/logspace.h"
#include "num/root.h"
#include "num/vector.h"

enum { TABLE = 512 };

#define TABLE_FIRST (-12.0) /* of ln h */
#define TABLE_STEP 0.03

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

/* Within a support the search runs on a coordinate for the place, along which ln H is nearly straight. It
 * ends early where a step no longer moves the place. */
static double step_within(const struct range *support, struct root_search *search, double *at, double miss,
                          double slope)
{
    const struct taylor here = range_taylor(support, *at);
    const double low = range_value(support, search->low), high = range_value(support, search->high);
    *at = root_search_next(search, *at, miss, slope * here.first);
    const double next = range_value(support, *at), grain = 4e-16 * fabs(here.value);
    search->done = search->done || high - low < 2 * grain || (fabs(miss / slope) < grain && fabs(miss) < 1);
    return next;
}

static void search_batch(const struct member *member, const double *log_cumhaz, double *place, size_t count)
{
    const struct law *law = member->law;
    struct root_search search[BLOCK];
    double t[BLOCK], x[BLOCK], found[2 * BLOCK];
    size_t open[BLOCK], opened = count;
    double at[BLOCK];
    const struct range support =
        law->family->support ? range_between(member_end(member, END_EARLY), member_end(member, END_LATE))
                             : (struct range)RANGE_REAL;
    const bool has_end = support.link != LINK_IDENTITY;
    for (size_t i = 0; i < count; i++) {
        search[i] = root_search_new(-INFINITY, INFINITY, law->whole_line ? 1e307 : 1e9);
        place[i] = first_guess(member->table, log_cumhaz[i]);
        if (has_end) {
            at[i] = member->table ? range_coordinate(&support, place[i]) : 0;
            at[i] = isfinite(at[i]) ? at[i] : 0;
            place[i] = range_value(&support, at[i]);
        }
        open[i] = i;
    }
    for (int step = 0; step < MOST_ROOT_STEPS && opened > 0; step++) {
        for (size_t j = 0; j < opened; j++)
            t[j] = x[j] = place[open[j]];
        vector_pad(t, opened);
        if (!law->whole_line)
            vector_exp(t, t, opened);
        const struct points points = {.count = opened, .t = t, .x = x};
        program_map(law->cumhaz_slope, member->coordinate, &points, found);
        opened = 0;
        for (size_t j = 0; j < points.count; j++) {
            const size_t i = open[j];
            const double miss = log_cumhaz[i] - found[j], slope = found[points.count + j];
            place[i] = has_end ? step_within(&support, &search[i], &at[i], miss, slope)
                               : root_search_next(&search[i], x[j], miss, slope);
            if (!search[i].done)
                open[opened++] = i;
        }
    }
    for (size_t j = 0; j < opened; j++)
        place[open[j]] = NAN;
}

void member_places(const struct member *member, double *values, size_t count)
{
    const bool is_done = member->law->parts > 0 && combined_places(member, values, count, member_places);
    for (size_t first = 0; first < count && !is_done; first += BLOCK) {
        const size_t length = block_length(first, count);
        double log_cumhaz[BLOCK], *batch = values + first;
        vector_log(log_cumhaz, batch, length);
        if (member->law->quantile)
            program_map(member->law->quantile, member->coordinate,
                        &(struct points){.count = length, .t = batch, .x = log_cumhaz}, batch);
        else
            search_batch(member, log_cumhaz, batch, length);
    }
    vector_pad(values, count);
}

void member_times(const struct member *member, double *values, size_t count)
{
    const struct family *family = member->law->family;
    const struct law *law = member->law;
    if (family->times && law->time == NO_PARAMETER && law->hazard == NO_PARAMETER &&
        family->times(member->coordinate, values, count))
        return;
    member_places(member, values, count);
    if (!member->law->whole_line)
        vector_exp(values, values, count);
}

void member_tabulate(struct member *member, struct arena *arena)
{
    if (law_has_closed_quantile(member->law))
        return;
    double *table = arena_doubles(arena, TABLE);
    for (int i = 0; i < TABLE; i++)
        table[i] = exp(TABLE_FIRST + TABLE_STEP * i);
    member_places(member, table, TABLE);
    member->table = table;
}

double member_place(const struct member *member, double cumhaz)
{
    const double log_cumhaz = log(cumhaz);
    double place = 0;
    if (member->law->quantile)
        program_run(member->law->quantile, member->coordinate, cumhaz, log_cumhaz, &place);
    else if (combined_places(member, &cumhaz, 1, member_places))
        place = cumhaz;
    else
        search_batch(member, &log_cumhaz, &place, 1);
    return place;
}

void member_place_jet(const struct member *member, double cumhaz, enum order order, struct jet *place)
{
    member_place_jet_at(member, member_place(member, cumhaz), order, place);
}

/* ln H(place, coordinates) is constant, so its derivatives give those of the place. */
void member_place_jet_at(const struct member *member, double x, enum order order, struct jet *place)
{
    const struct law *law = member->law;
    const size_t axis = law_variables(law, order);
    jet_constant(place, axis, x);
    if (order == VALUE_ONLY)
        return;
    for (size_t i = 0; i < axis; i++) /* it may round to an end of the support, where ln H is infinite */
        if ((i == law->threshold && x == member->coordinate[i]) ||
            (law->own_family && law->parameter[i].is_place &&
             fabs(x - member->coordinate[i]) <= 1e-15 * fabs(x))) {
            place->part[1 + i] = 1;
            return;
        }
    struct jet level;
    level.variables = axis + 1;
    program_run(law->cumhaz_jet, member->coordinate, law_time(law, x), x, level.part);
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
