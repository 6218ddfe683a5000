#include "bayes/sampling/normalising_map.h"

#include "bayes/mode/conditional_modes.h"
#include "num/logspace.h"
#include "num/special.h"

enum { STATIONS_A_SIDE = 48, MOST_TO_BEND = 40 }; /* with more coefficients, the first is as good as normal */

#define DEEPEST_DROP 13.0

/* The chart is straight between stations, and beyond the last. */
struct station {
    double z, height;
    double *middle, *log_width;
    double log_slope; /* of coefficient 0 along the axis, up to the next station */
};

static struct station station_at(const struct ridge *ridge, const double *unit, double top,
                                 struct arena *arena)
{
    const struct station station = {0, ridge->height - top, arena_copy(arena, ridge->last, ridge->size),
                                    arena_doubles(arena, ridge->size), 0};
    for (size_t i = 0; i < ridge->size; i++)
        station.log_width[i] = log(ridge->unit[i] / unit[i]);
    return station;
}

/* Fills the places that follow or precede the mode's, and returns their number. */
static size_t walk_side(const struct posterior *posterior, int direction, struct station *mode,
                        struct arena *arena)
{
    struct ridge ridge;
    if (!ridge_start(&ridge, posterior, 0, posterior->mode, arena))
        return 0;
    const double top = ridge.height, *unit = arena_copy(arena, ridge.unit, ridge.size);
    double step = 0.3 * smaller(posterior->spread[0], 3 * posterior->model->unit[0]), drop = 0;
    *mode = station_at(&ridge, unit, top, arena);
    size_t count = 0;
    while (count < STATIONS_A_SIDE && drop < DEEPEST_DROP + log1p(step / posterior->spread[0]) &&
           ridge_walk(&ridge, ridge.last[0] + direction * step)) {
        mode[direction * (ptrdiff_t)++count] = station_at(&ridge, unit, top, arena);
        const double aimed = 0.1 + 0.3 * sqrt(2 * larger(0, drop)), fall = top - ridge.height - drop;
        step *= clamp(aimed / fabs(fall), 0.5, count < 3 ? 1.1 : 1.5);
        drop += fall;
    }
    return count;
}

static double log_mass_between(const struct station *low, const struct station *high)
{
    const double fall = larger(1e-9, fabs(high->height - low->height));
    return larger(low->height, high->height) + log((high->middle[0] - low->middle[0]) * -expm1(-fall) / fall);
}

/* Puts each station at the normal score of the mass before it; the end cells stand for the tails too. */
static void set_scores(const struct chart *chart)
{
    struct station *station = chart->station;
    const size_t last = chart->stations - 1;
    double below = log_mass_between(&station[0], &station[1]) - 1;
    double above = log_mass_between(&station[last - 1], &station[last]) - 1;
    for (size_t k = 0; k <= last; k++) {
        station[k].z = below;
        below = k < last ? log_add(below, log_mass_between(&station[k], &station[k + 1])) : below;
    }
    const double total = log_add(below, above);
    for (size_t k = last + 1; k-- > 0;) {
        station[k].z = station[k].z < above ? normal_quantile_of_log(station[k].z - total)
                                            : -normal_quantile_of_log(above - total);
        above = k > 0 ? log_add(above, log_mass_between(&station[k - 1], &station[k])) : above;
    }
    for (size_t k = 1; k <= last; k++) /* a valley between peaks has little mass, but must have some room */
        station[k].z = larger(station[k - 1].z + 1e-3, station[k].z);
}

static void straighten(struct chart *chart, struct arena *arena)
{
    const struct posterior *posterior = chart->posterior;
    const size_t size = posterior->size;
    chart->stations = 2;
    for (size_t k = 0; k < 2; k++) {
        chart->station[k] = (struct station){(double)k, 0, arena_copy(arena, posterior->mode, size),
                                             arena_zeroed(arena, size, sizeof(double)), 0};
        for (size_t i = 0; i < size; i++)
            chart->station[k].middle[i] += (double)k * posterior->root[i * size];
    }
}

struct chart chart_new(const struct posterior *posterior, struct arena *arena)
{
    struct chart chart = {posterior, 0, arena_take(arena, 2 * STATIONS_A_SIDE + 1, sizeof(struct station))};
    struct station *mode = chart.station + STATIONS_A_SIDE;
    const bool may_bend = posterior->size > 0 && posterior->size <= MOST_TO_BEND && !posterior->quadratic;
    const size_t before = may_bend ? walk_side(posterior, -1, mode, arena) : 0;
    const size_t after = before > 2 ? walk_side(posterior, 1, mode, arena) : 0;
    if (after <= 2) {
        straighten(&chart, arena);
        return chart;
    }
    chart.station = mode - before;
    chart.stations = before + 1 + after;
    set_scores(&chart);
    for (struct station *station = chart.station; station < mode + after; station++)
        station->log_slope = log((station[1].middle[0] - station->middle[0]) / (station[1].z - station->z));
    return chart;
}

struct section section_new(size_t size, struct arena *arena)
{
    return (struct section){arena_doubles(arena, size), arena_zeroed(arena, size, sizeof(double)), 0};
}

void chart_section(const struct chart *chart, double z, struct section *section)
{
    const struct station *low = chart->station;
    for (size_t cells = chart->stations - 1; cells > 1; cells -= cells / 2)
        low += low[cells / 2].z <= z ? cells / 2 : 0;
    const double share = (z - low->z) / (low[1].z - low->z), within = clamp(share, 0, 1);
    section->log_slope = low->log_slope;
    for (size_t i = 0; i < chart->posterior->size; i++)
        section->middle[i] = low->middle[i] + share * (low[1].middle[i] - low->middle[i]);
    for (size_t i = 1; i < chart->posterior->size; i++) {
        const double log_width = low->log_width[i] + within * (low[1].log_width[i] - low->log_width[i]);
        section->width[i] = exp(log_width);
        section->log_slope += log_width;
    }
}

double chart_point(const struct chart *chart, const double *z, double *point, struct arena *arena)
{
    const size_t size = chart->posterior->size;
    const struct arena_mark mark = arena_mark(arena);
    struct section section = section_new(size, arena);
    chart_section(chart, size > 0 ? z[0] : 0, &section);
    for (size_t i = size; i-- > 0;) { /* downwards, so that `point` may be `z` */
        double offset = 0;
        for (size_t j = 1; j <= i; j++)
            offset += chart->posterior->root[i * size + j] * z[j];
        point[i] = section.middle[i] + section.width[i] * offset;
    }
    arena_release(arena, mark);
    return section.log_slope;
}
