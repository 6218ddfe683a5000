/* Rough quantiles of an observable, far into both tails and in any number of dimensions: its extremes over
 * points along each coefficient's ridge and across it, whose shares come from Laplace's method. */
#include "bayes/tails/tail_check.h"

#include "num/logspace.h"
#include "num/matrix.h"
#include "num/vector.h"

/* The search of one part, with any other at its mode. */
struct extreme_search {
    const struct observable *observable;
    size_t which;
    const struct posterior *posterior;
    struct block block; /* the coefficients that move across a ridge */
    double coordinate[2][DECADES];
    double *point[2][DECADES];
};

static double observe(const struct extreme_search *search, const double *own)
{
    const struct observable *observable = search->observable;
    const double *point[2] = {observable->part[0]->posterior.mode, observable->part[1]->posterior.mode};
    point[search->which] = own;
    return observable->coordinate(observable, point);
}

static bool is_further(double coordinate, double than, int side)
{
    return side ? coordinate > than : coordinate < than;
}

static void visit(struct extreme_search *search, const double *point, double log_share)
{
    const double coordinate = observe(search, point);
    for (int side = 0; side < 2; side++)
        for (int k = 0; k < DECADES; k++) {
            if (log_share < -M_LN10 * (k + 0.5) || !is_further(coordinate, search->coordinate[side][k], side))
                continue;
            search->coordinate[side][k] = coordinate;
            memcpy(search->point[side][k], point, search->posterior->size * sizeof *point);
        }
}

static double block_log_density(const struct extreme_search *search, const double *point)
{
    return posterior_rows_log_density(search->posterior, search->block.first_row, search->block.end_row,
                                      point);
}

/* The step of one standard deviation across the ridge that moves the observable most. False if none does. */
static bool steepest_across(const struct extreme_search *search, const struct tail_point *from, double *point,
                            double *direction, struct arena *arena)
{
    const size_t begin = search->block.begin, size = search->block.end - begin,
                 held = from->coefficient - begin;
    double *slope = arena_doubles(arena, size), *matrix = arena_doubles(arena, size * size);
    posterior_block_derivatives(search->posterior, &search->block, point, slope, matrix);
    for (size_t i = 0; i < size * size; i++)
        matrix[i] = i / size == held || i % size == held ? i / size == i % size : -matrix[i];
    const double here = observe(search, point);
    for (size_t i = 0; i < size; i++) {
        const double step = 0.01 / sqrt(matrix[i * (size + 1)]);
        point[begin + i] += step;
        slope[i] = i == held ? 0 : (observe(search, point) - here) / step;
        point[begin + i] = from->point[begin + i];
    }
    if (!matrix_invert(size, matrix, matrix, arena))
        return false;
    const double spread = sqrt(matrix_form(size, matrix, slope, slope));
    for (size_t i = 0; i < size; i++)
        direction[i] = vector_dot(matrix + i * size, slope, size) / spread;
    return spread > 0 && spread < INFINITY;
}

static void cross_ridge(struct extreme_search *search, const struct tail_point *from, struct arena *arena)
{
    const size_t begin = search->block.begin, size = search->block.end - begin;
    const struct arena_mark mark = arena_mark(arena);
    double *point = arena_copy(arena, from->point, search->posterior->size);
    double *direction = arena_doubles(arena, size);
    const double top = block_log_density(search, point), log_share = log(from->share / 3);
    const bool moves = steepest_across(search, from, point, direction, arena);
    for (int sign = -1; sign <= 1 && moves; sign += 2) {
        struct descent descent = {0, 1, 0};
        for (int step = 0; step < MOST_STEPS && descent.drop - log_share < LAST_DROP; step++) {
            for (size_t i = 0; i < size; i++)
                point[begin + i] =
                    from->point[begin + i] + sign * (descent.distance + descent.step) * direction[i];
            if (descend(&descent, top - block_log_density(search, point)))
                visit(search, point, log_share - larger(0, descent.drop));
        }
    }
    arena_release(arena, mark);
}

/* Marks the coefficients that the observable depends on, and returns their number. */
static size_t find_coefficients(struct extreme_search *search, const struct tail_points *points,
                                bool *matters, struct arena *arena)
{
    const struct posterior *posterior = search->posterior;
    const double at_mode = observe(search, posterior->mode);
    double *point = arena_copy(arena, posterior->mode, posterior->size);
    size_t count = 0;
    bool is_of_group = false;
    for (const struct tail_point *own = points->of; own < points->of + points->count; own++) {
        if (matters[own->coefficient])
            continue;
        point[own->coefficient] = own->point[own->coefficient];
        if (observe(search, point) != at_mode) {
            matters[own->coefficient] = true;
            count++;
            is_of_group = model_column(posterior->model, own->coefficient)->group != ALL_GROUPS;
            search->block = posterior_block(posterior, posterior->model->strata > 2 ? own->coefficient : 0);
        }
        point[own->coefficient] = posterior->mode[own->coefficient];
    }
    /* A group's own ridges hold the common coefficients still, so its tails may lie along theirs. */
    for (size_t c = 0; is_of_group && model_column(posterior->model, c)->group == ALL_GROUPS; c++) {
        count += !matters[c];
        matters[c] = true;
    }
    return count;
}

static struct extreme_search search_part(const struct observable *observable, size_t which)
{
    struct arena *arena = observable->inference->arena;
    const struct tail_points *points = observable->part[which]->tail_points;
    const struct posterior *posterior = &observable->part[which]->posterior;
    struct extreme_search search = {observable, which, .posterior = posterior};
    const double at_mode = observe(&search, posterior->mode);
    for (int i = 0; i < 2 * DECADES; i++) {
        search.coordinate[i % 2][i / 2] = at_mode;
        search.point[i % 2][i / 2] = arena_copy(arena, posterior->mode, posterior->size);
    }
    bool *matters = arena_zeroed(arena, posterior->size, sizeof *matters);
    const size_t coefficients = find_coefficients(&search, points, matters, arena);
    for (const struct tail_point *own = points->of; own < points->of + points->count; own++) {
        if (!matters[own->coefficient])
            continue;
        visit(&search, own->point, log(own->share));
        if (coefficients > 1)
            cross_ridge(&search, own, arena);
    }
    return search;
}

/* As a power tail would go on. */
static void extrapolate(struct rough_quantiles *rough, int side, bool is_linear)
{
    const int last = rough->decades - 1;
    double *coordinate = rough->coordinate[side];
    if (last < 3)
        return;
    const double near = coordinate[last - 2] - rough->typical, far = coordinate[last] - rough->typical;
    for (int k = last + 1; k < DECADES && near != 0; k++) {
        const double strides = (k - last) / 2.0;
        const double own =
            rough->typical + (is_linear ? far * pow(far / near, strides) : far + strides * (far - near));
        coordinate[k] = is_further(own, coordinate[k], side) ? own : coordinate[k];
    }
}

/* A ratio is largest where its denominator passes 0, which is at no extreme of that. Beyond, it has Cauchy's
 * tails. */
static void add_pole(struct rough_quantiles *rough, const struct observable *observable)
{
    const struct quantity quantity = quantity_compared(observable->target->quantity);
    struct target target = target_side(observable->target, &quantity, 1, observable->parts == 2);
    target.part = observable->part[1]->number;
    const struct observable denominator = observable_of_target(observable->inference, &target);
    const struct extreme_search search = search_part(&denominator, 0);
    double size = larger(fabs(rough->coordinate[0][1]), fabs(rough->coordinate[1][1]));
    for (int k = 0; k < DECADES; k++) {
        if (!(range_value(&quantity.range, search.coordinate[0][k]) < 0 &&
              range_value(&quantity.range, search.coordinate[1][k]) > 0))
            continue;
        size *= 10;
        rough->coordinate[0][k] = smaller(rough->coordinate[0][k], -size);
        rough->coordinate[1][k] = larger(rough->coordinate[1][k], size);
    }
}

/* With a second part, or chance, each depth is shared between the two in every way. */
struct rough_quantiles rough_quantiles_of(const struct observable *observable)
{
    struct arena *arena = observable->inference->arena;
    const struct tail_points *points[] = {part_tail_points(observable->part[0], arena),
                                          part_tail_points(observable->part[1], arena)};
    const struct arena_mark mark = arena_mark(arena);
    const struct extreme_search first = search_part(observable, 0);
    const struct extreme_search second = observable->parts == 2 ? search_part(observable, 1) : first;
    struct rough_quantiles rough = {.typical = observe(&first, first.posterior->mode),
                                    .decades = (int)smaller(points[0]->decades, points[1]->decades)};
    rough.is_reliable = rough.decades > 4 && isfinite(rough.typical) && !first.posterior->second_mode &&
                        !second.posterior->second_mode;
    memcpy(rough.coordinate, first.coordinate, sizeof rough.coordinate);
    for (int side = 0; side < 2 && (observable->parts == 2 || observable->by_chance); side++)
        for (int k = 1; k < DECADES; k++)
            for (int own = 0; own < k; own++) {
                const double *point[] = {first.point[side][own], second.point[side][k - own]};
                const double coordinate =
                    observable->by_chance
                        ? observable->by_chance(observable, point[0], pow(10, own - k), side ? 1 : -1)
                        : observable->coordinate(observable, point);
                if (is_further(coordinate, rough.coordinate[side][k], side))
                    rough.coordinate[side][k] = coordinate;
            }
    if (observable->target && observable->target->quantity->contrast == CONTRAST_RATIO &&
        observable->range->low < 0)
        add_pole(&rough, observable);
    for (int k = 0; k < DECADES && isinf(rough.typical); k++)
        rough.typical = rough.coordinate[rough.typical < 0][k];
    for (int side = 0; side < 2; side++)
        extrapolate(&rough, side, observable->range->link == LINK_IDENTITY);
    arena_release(arena, mark);
    return rough;
}
