#include "bayes/sampling/normalising_map.h"

#include "bayes/mode/conditional_modes.h"
#include "num/logspace.h"
#include "num/special.h"

enum { KNOTS_A_SIDE = 48, MOST_TO_BEND = 40 }; /* with more coefficients, the first is as good as normal */

#define DEEPEST_DROP 13.0

/* The map is straight between knots, and beyond the last. */
struct map_knot {
    double z, height;
    double *middle, *log_width;
    double log_slope; /* of coefficient 0 along the axis, up to the next knot */
};

static struct map_knot knot_at(const struct mode_ridge *ridge, const double *unit, double top,
                               struct arena *arena)
{
    const struct map_knot knot = {0, ridge->height - top, arena_copy(arena, ridge->last, ridge->size),
                                  arena_doubles(arena, ridge->size), 0};
    for (size_t i = 0; i < ridge->size; i++)
        knot.log_width[i] = log(ridge->unit[i] / unit[i]);
    return knot;
}

/* Fills the places that follow or precede the mode's, and returns their number. */
static size_t add_side(const struct posterior *posterior, int direction, struct map_knot *mode,
                       struct arena *arena)
{
    struct mode_ridge ridge;
    if (!ridge_start(&ridge, posterior, 0, posterior->mode, arena))
        return 0;
    const double top = ridge.height, *unit = arena_copy(arena, ridge.unit, ridge.size);
    double step = 0.3 * smaller(posterior->spread[0], 3 * posterior->model->unit[0]), drop = 0;
    *mode = knot_at(&ridge, unit, top, arena);
    size_t count = 0;
    while (count < KNOTS_A_SIDE && drop < DEEPEST_DROP + log1p(step / posterior->spread[0]) &&
           ridge_move(&ridge, ridge.last[0] + direction * step)) {
        mode[direction * (ptrdiff_t)++count] = knot_at(&ridge, unit, top, arena);
        const double aimed = 0.1 + 0.3 * sqrt(2 * larger(0, drop)), fall = top - ridge.height - drop;
        step *= clamp(aimed / fabs(fall), 0.5, count < 3 ? 1.1 : 1.5);
        drop += fall;
    }
    return count;
}

static double log_mass_between(const struct map_knot *low, const struct map_knot *high)
{
    const double fall = larger(1e-9, fabs(high->height - low->height));
    return larger(low->height, high->height) + log((high->middle[0] - low->middle[0]) * -expm1(-fall) / fall);
}

/* Puts each knot at the normal score of the mass before it; the end pieces stand for the tails too. */
static void set_scores(const struct normalising_map *map)
{
    struct map_knot *knot = map->knot;
    const size_t last = map->knots - 1;
    double below = log_mass_between(&knot[0], &knot[1]) - 1;
    double above = log_mass_between(&knot[last - 1], &knot[last]) - 1;
    for (size_t k = 0; k <= last; k++) {
        knot[k].z = below;
        below = k < last ? log_add(below, log_mass_between(&knot[k], &knot[k + 1])) : below;
    }
    const double total = log_add(below, above);
    for (size_t k = last + 1; k-- > 0;) {
        knot[k].z = knot[k].z < above ? normal_quantile_of_log(knot[k].z - total)
                                      : -normal_quantile_of_log(above - total);
        above = k > 0 ? log_add(above, log_mass_between(&knot[k - 1], &knot[k])) : above;
    }
    for (size_t k = 1; k <= last; k++) /* a valley between peaks has little mass, but must have some room */
        knot[k].z = larger(knot[k - 1].z + 1e-3, knot[k].z);
}

static void straighten(struct normalising_map *map, struct arena *arena)
{
    const struct posterior *posterior = map->posterior;
    const size_t size = posterior->size;
    map->knots = 2;
    for (size_t k = 0; k < 2; k++) {
        map->knot[k] = (struct map_knot){(double)k, 0, arena_copy(arena, posterior->mode, size),
                                         arena_zeroed(arena, size, sizeof(double)), 0};
        for (size_t i = 0; i < size; i++)
            map->knot[k].middle[i] += (double)k * posterior->root[i * size];
    }
}

struct normalising_map normalising_map_new(const struct posterior *posterior, struct arena *arena)
{
    struct normalising_map map = {posterior, 0,
                                  arena_take(arena, 2 * KNOTS_A_SIDE + 1, sizeof(struct map_knot))};
    struct map_knot *mode = map.knot + KNOTS_A_SIDE;
    const bool may_bend = posterior->size > 0 && posterior->size <= MOST_TO_BEND && !posterior->quadratic;
    const size_t before = may_bend ? add_side(posterior, -1, mode, arena) : 0;
    const size_t after = before > 2 ? add_side(posterior, 1, mode, arena) : 0;
    if (after <= 2) {
        straighten(&map, arena);
        return map;
    }
    map.knot = mode - before;
    map.knots = before + 1 + after;
    set_scores(&map);
    for (struct map_knot *knot = map.knot; knot < mode + after; knot++)
        knot->log_slope = log((knot[1].middle[0] - knot->middle[0]) / (knot[1].z - knot->z));
    return map;
}

struct map_slice map_slice_new(size_t size, struct arena *arena)
{
    return (struct map_slice){arena_doubles(arena, size), arena_zeroed(arena, size, sizeof(double)), 0};
}

void normalising_map_slice(const struct normalising_map *map, double z, struct map_slice *slice)
{
    const struct map_knot *low = map->knot;
    for (size_t pieces = map->knots - 1; pieces > 1; pieces -= pieces / 2)
        low += low[pieces / 2].z <= z ? pieces / 2 : 0;
    const double share = (z - low->z) / (low[1].z - low->z), within = clamp(share, 0, 1);
    slice->log_slope = low->log_slope;
    for (size_t i = 0; i < map->posterior->size; i++)
        slice->middle[i] = low->middle[i] + share * (low[1].middle[i] - low->middle[i]);
    for (size_t i = 1; i < map->posterior->size; i++) {
        const double log_width = low->log_width[i] + within * (low[1].log_width[i] - low->log_width[i]);
        slice->width[i] = exp(log_width);
        slice->log_slope += log_width;
    }
}

double normalising_map_point(const struct normalising_map *map, const double *z, double *point,
                             struct arena *arena)
{
    const size_t size = map->posterior->size;
    const struct arena_mark mark = arena_mark(arena);
    struct map_slice slice = map_slice_new(size, arena);
    normalising_map_slice(map, size > 0 ? z[0] : 0, &slice);
    for (size_t i = size; i-- > 0;) { /* downwards, so that `point` may be `z` */
        double offset = 0;
        for (size_t j = 1; j <= i; j++)
            offset += map->posterior->root[i * size + j] * z[j];
        point[i] = slice.middle[i] + slice.width[i] * offset;
    }
    arena_release(arena, mark);
    return slice.log_slope;
}
