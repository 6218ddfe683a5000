/* Newton's method where a threshold need not stop at the data: its density is 0 or unbounded there, or it
 * belongs to one part of a law, or it varies.
 *
 * One that the data bound is sought by the logarithm of its distance from them. That straightens both ridges
 * along which it may run off: into the first failure, and away to the law that the family tends to. */
#include "fit/edges/search.h"

#include "fit/admissible.h"
#include "law/combined/parts.h"
#include "num/logspace.h"

#define NEAREST 1e-7 /* of the way from the first failure to the next */
#define FARTHEST 1e5 /* units; beyond it the Hessian is mostly rounding */
#define TOUCHING 1e-6
#define SHARPENING 1e5 /* of the curvature since the start, at which a spike is suspected */

struct bounded {
    size_t coefficient;
    double bound, side, least, most; /* the last two are logarithms of distances */
};

/* The climb's coordinates are measured from its start, which is how it tells that it is running away. */
struct by_distance {
    const struct model *model;
    const double *origin, *unit;
    double *curvature; /* the greatest in any coordinate, at the first point and at the latest */
    struct arena *arena;
    struct bounded *of;
    size_t count;
    double *plain; /* scratch, for a point in the model's own coordinates */
};

int threshold_side(const struct model *model, size_t coefficient)
{
    size_t i = model_column(model, coefficient)->parameter;
    const struct law *owner = law_owner(model->law, &i);
    return model_column(model, coefficient)->x ? 0 : parameter_side(&owner->parameter[i]);
}

bool threshold_is_loose(const struct model *model, size_t coefficient)
{
    return threshold_side(model, coefficient) != 0 && model_parameter(model, coefficient)->edge == EDGE_NONE;
}

static bool is_bounded(const struct model *model, size_t coefficient)
{
    const struct parameter *parameter = model_parameter(model, coefficient);
    return parameter->is_gradual && parameter->edge != EDGE_NONE;
}

static struct bounded bounded_of(const struct model *model, size_t coefficient)
{
    const struct design_column *column = model_column(model, coefficient);
    const double bound = model_bound(model, coefficient), side = threshold_side(model, coefficient);
    double next = model->unit[coefficient];
    for (size_t row = column->first_row; row < column->end_row; row++)
        for (size_t i = 0; i < model->stratum[row].fail.count; i++) {
            const double length = side * (bound - model->stratum[row].fail.x[i]);
            next = length > 1e-14 * fabs(bound) ? smaller(next, length) : next;
        }
    return (struct bounded){coefficient, bound, side, log(larger(NEAREST * next, 1e-14 * fabs(bound))),
                            log(FARTHEST * model->unit[coefficient])};
}

enum threshold_course threshold_course(const struct model *model, const double *point, size_t coefficient,
                                       struct arena *arena)
{
    if (threshold_is_loose(model, coefficient) && touches_failure(model, point, coefficient, arena))
        return THRESHOLD_AT_DATA;
    if (!is_bounded(model, coefficient) || isinf(model_bound(model, coefficient)))
        return THRESHOLD_SETTLED;
    const struct bounded own = bounded_of(model, coefficient);
    const double log_distance = log(own.side * (point[coefficient] - own.bound));
    const double far =
        model->law->whole_line ? own.most - 5 : log(15); /* a factor of millions on the log axis */
    return !(log_distance > own.least + 3) ? THRESHOLD_AT_DATA
           : log_distance > far            ? THRESHOLD_FAR_OFF
                                           : THRESHOLD_SETTLED;
}

bool has_far_threshold(const struct model *model, const double *point)
{
    for (size_t c = 0; c < model->size; c++)
        if (is_bounded(model, c) && threshold_course(model, point, c, NULL) == THRESHOLD_FAR_OFF)
            return true;
    return false;
}

static void to_plain(const struct by_distance *map, const double *point, double *plain)
{
    for (size_t c = 0; c < map->model->size; c++)
        plain[c] = map->origin[c] + point[c];
    for (const struct bounded *own = map->of; own < map->of + map->count; own++)
        plain[own->coefficient] = own->bound + own->side * exp(plain[own->coefficient]);
}

static double evaluate(const void *context, const double *point, double *gradient, double *hessian)
{
    const struct by_distance *map = context;
    const size_t size = map->model->size;
    to_plain(map, point, map->plain);
    const double value = model_loglik(map->model, map->plain, gradient, hessian);
    for (const struct bounded *own = map->of; own < map->of + map->count; own++) {
        const size_t c = own->coefficient;
        const double slope = map->plain[c] - own->bound;
        if (slope == 0)
            return NAN;
        for (size_t i = 0; i < size; i++) {
            hessian[c * size + i] *= slope;
            hessian[i * size + c] *= slope;
        }
        gradient[c] *= slope;
        hessian[c * (size + 1)] += gradient[c];
    }
    map->curvature[1] = 0;
    for (size_t c = 0; c < size; c++)
        map->curvature[1] = larger(map->curvature[1], fabs(hessian[c * (size + 1)]) * square(map->unit[c]));
    map->curvature[0] = map->curvature[0] > 0 ? map->curvature[0] : map->curvature[1];
    return value;
}

/* A climb up one would take hundreds of steps to be stopped by rounding. */
static bool is_on_spike(const struct by_distance *map)
{
    if (!(map->curvature[1] > SHARPENING * map->curvature[0]))
        return false;
    for (size_t c = 0; c < map->model->size; c++)
        if (threshold_is_loose(map->model, c) && touches_failure(map->model, map->plain, c, map->arena))
            return true;
    return inadmissible_because(map->model, map->plain, map->arena);
}

static bool in_range(const void *context, const double *point)
{
    const struct by_distance *map = context;
    for (const struct bounded *own = map->of; own < map->of + map->count; own++) {
        const double log_distance = map->origin[own->coefficient] + point[own->coefficient];
        if (log_distance < own->least || log_distance > own->most)
            return false;
    }
    to_plain(map, point, map->plain);
    return map->model->is_unbounded || (model_in_range(map->model, map->plain) && !is_on_spike(map));
}

static void climb_by_distance(const struct search *search, const bool *was_held)
{
    const struct model *model = search->model;
    bool *held = arena_duplicate(search->arena, was_held, model->size, sizeof *held);
    struct optimum *optimum = search->optimum;
    double *origin = arena_copy(search->arena, optimum->point, model->size),
           *unit = arena_copy(search->arena, model->unit, model->size);
    struct by_distance map = {model,
                              origin,
                              unit,
                              (double[2]){0},
                              search->arena,
                              arena_take(search->arena, model->size, sizeof *map.of),
                              0,
                              arena_doubles(search->arena, model->size)};
    for (size_t c = 0; c < model->size; c++) {
        if (held[c] || !is_bounded(model, c))
            continue;
        const struct bounded own = bounded_of(model, c);
        if (!isfinite(own.bound)) /* its group has no failure */
            continue;
        const double log_distance = log(own.side * (optimum->point[c] - own.bound));
        if (log_distance > own.most && model->is_unbounded) { /* it stands for the limit */
            held[c] = true;
            continue;
        }
        origin[c] = log_distance > own.least ? log_distance : own.least + log(0.1 / NEAREST);
        unit[c] = 1;
        map.of[map.count++] = own;
    }
    memset(optimum->point, 0, model->size * sizeof(double));
    newton_climb(&(struct objective){model->size, evaluate, &map, unit, model->mass, in_range},
                 &(struct newton_options){held, search->tolerance, NULL}, optimum, search->arena);
    to_plain(&map, optimum->point, optimum->point);
    if (map.count > 0 && optimum->value > -INFINITY)
        optimum->value =
            larger(-INFINITY, model_loglik(model, optimum->point, optimum->gradient, optimum->hessian));
}

static void approach(double x, double place, double *nearest)
{
    *nearest = fabs(place - x) < fabs(*nearest - x) ? place : *nearest;
}

/* Of all the times that the rows name, as a place on the threshold's own axis. */
static double nearest_time(const struct model *model, size_t coefficient, double x)
{
    const struct design_column *column = model_column(model, coefficient);
    const struct law *owner = law_owner(model->law, &(size_t){column->parameter});
    double nearest = INFINITY;
    for (size_t row = column->first_row; row < column->end_row; row++) {
        const struct stratum *stratum = &model->stratum[row];
        const struct points *const set[] = {&stratum->fail, &stratum->right, &stratum->left, &stratum->entry};
        for (size_t k = 0; k < COUNT_OF(set); k++)
            for (size_t i = 0; i < set[k]->count; i++)
                approach(x,
                         owner->whole_line == stratum->whole_line ? set[k]->x[i]
                                                                  : law_axis(owner, set[k]->t[i]),
                         &nearest);
        for (size_t i = 0; i < stratum->gaps; i++) {
            approach(x, law_axis(owner, stratum->gap[i].from), &nearest);
            approach(x, law_axis(owner, stratum->gap[i].to), &nearest);
        }
    }
    return nearest;
}

static double loglik_with(const struct model *model, double *point, size_t coefficient, double value)
{
    const double kept = point[coefficient];
    point[coefficient] = value;
    const double loglik = model_loglik(model, point, NULL, NULL);
    point[coefficient] = kept;
    return larger(-INFINITY, loglik);
}

/* Whether the likelihood falls on both sides of a place, and is bounded there. An unbounded density gains as
 * much with every step nearer. */
static bool is_corner(const struct model *model, double *point, size_t c, double place)
{
    const double step = threshold_side(model, c) * larger(TOUCHING * model->unit[c], 1e-11 * fabs(place)),
                 here = loglik_with(model, point, c, place), far = loglik_with(model, point, c, place + step),
                 near = loglik_with(model, point, c, place + step / 1e3);
    return isfinite(here) && here > far && here - near < 0.9 * (here - far) &&
           here > loglik_with(model, point, c, place - step);
}

/* A density that jumps, or an interval's end, gives the likelihood a corner where Newton's method sticks. */
static bool hold_at_corner(const struct search *search, bool *held)
{
    const struct model *model = search->model;
    double *point = search->optimum->point;
    for (size_t c = 0; c < model->size; c++) {
        if (held[c] || threshold_side(model, c) == 0 || model->law->time != NO_PARAMETER ||
            law_varies(model->law, model_column(model, c)->parameter))
            continue;
        const double place = nearest_time(model, c, point[c]);
        if (fabs(place - point[c]) < TOUCHING * model->unit[c] && is_corner(model, point, c, place)) {
            point[c] = place;
            return held[c] = search->edge[c] = true;
        }
    }
    return false;
}

/* The others may have moved so far that a threshold is no longer at a peak. It is then let go. */
static bool leave_corner(const struct search *search, bool *held)
{
    const struct model *model = search->model;
    double *point = search->optimum->point;
    for (size_t c = 0; c < model->size; c++)
        if (held[c] && !(search->held && search->held[c]) && !is_corner(model, point, c, point[c])) {
            point[c] += threshold_side(model, c) * TOUCHING * model->unit[c];
            held[c] = search->edge[c] = false;
            return true;
        }
    return false;
}

void search_gradually(const struct search *search)
{
    const struct model *model = search->model;
    struct optimum *optimum = search->optimum;
    bool *held = arena_take(search->arena, model->size, sizeof *held);
    size_t rounds_left = 1;
    for (size_t c = 0; c < model->size; c++) {
        held[c] = search->held && search->held[c];
        search->edge[c] = search->edge[c] && held[c];
        rounds_left += threshold_side(model, c) ? 3 : 0;
    }
    for (; rounds_left > 0; rounds_left--) {
        climb_by_distance(search, held);
        if (optimum->ascent == ASCENT_ESCAPED && model->is_unbounded)
            climb_by_distance(search, held);
        if (optimum->value == -INFINITY ||
            !(leave_corner(search, held) || (optimum->ascent != ASCENT_PEAK && hold_at_corner(search, held))))
            return;
    }
    optimum->ascent = ASCENT_STUCK;
}
