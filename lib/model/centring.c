#include "model/centring.h"

#include "num/logspace.h"

/* A regressor with less of its variance unexplained would leave the standard errors under six digits. */
#define COLLINEAR 1e-10

/* Of one parameter's regressors, over some rows. The products are about the means. */
struct moments {
    size_t size;
    const size_t *slope;
    double rows, *mean, *products;
};

struct measuring {
    struct centring *centring;
    const struct specification *specification;
    const struct covariates *covariates;
    struct arena *arena;
    struct error *error;
};

static double weighted_total(const struct covariates *covariates, const struct points *points,
                             const double *x)
{
    double sum = 0;
    for (size_t i = 0; i < points->count; i++)
        sum += fabs(points->weight[i]) * x[stage_at(covariates, points->condition[i], points->t[i])];
    return sum;
}

/* Among the failures, or where there are none, the survivors. */
static double typical_value(const struct covariates *covariates, const struct stratum *stratum,
                            const double *x)
{
    double sum =
               weighted_total(covariates, &stratum->fail, x) + weighted_total(covariates, &stratum->left, x),
           weight = stratum->fail.total + stratum->left.total;
    for (size_t i = 0; i < stratum->gaps; i++) {
        sum +=
            stratum->gap[i].weight * x[stage_at(covariates, stratum->gap[i].condition, stratum->gap[i].to)];
        weight += stratum->gap[i].weight;
    }
    if (weight > 0)
        return sum / weight;
    return stratum->right.total > 0 ? weighted_total(covariates, &stratum->right, x) / stratum->right.total
                                    : x[0];
}

static struct moments moments_new(const size_t *slope, size_t size, struct arena *arena)
{
    return (struct moments){size, slope, 0, arena_zeroed(arena, size, sizeof(double)),
                            arena_zeroed(arena, size * size, sizeof(double))};
}

/* Stages that wait to be added to some moments, about an origin. */
struct stage_block {
    const struct covariates *covariates;
    struct moments *moments;
    const double *origin;
    double (*x)[BLOCK];
    size_t count, stage[BLOCK];
};

static void flush(struct stage_block *block)
{
    struct moments *moments = block->moments;
    for (size_t a = 0; a < moments->size; a++) {
        const double *x = slope_regressor(block->covariates, moments->slope[a])->x;
        for (size_t i = 0; i < block->count; i++)
            block->x[a][i] = x[block->stage[i]] - block->origin[a];
        moments->mean[a] += vector_sum(block->x[a], block->count);
        for (size_t b = 0; b <= a; b++)
            moments->products[a * moments->size + b] += vector_dot(block->x[a], block->x[b], block->count);
    }
    moments->rows += (double)block->count;
    block->count = 0;
}

static void add_condition(struct stage_block *block, size_t condition)
{
    for (size_t stage = first_stage(block->covariates, condition);
         stage < first_stage(block->covariates, condition + 1); stage++) {
        block->stage[block->count++] = stage;
        if (block->count == BLOCK)
            flush(block);
    }
}

/* Every step of a row's profile counts, so that a test which happens to end early is no fault of the design.
 */
static void measure(const struct measuring *measuring, const struct stratum *stratum, const double *origin,
                    struct moments *moments)
{
    const size_t size = moments->size;
    struct stage_block block = {measuring->covariates, moments, origin,
                                .x = arena_take(measuring->arena, size, sizeof *block.x)};
    const struct points *const set[] = {&stratum->fail, &stratum->right, &stratum->left};
    for (size_t s = 0; s < COUNT_OF(set); s++)
        for (size_t i = 0; i < set[s]->count; i++)
            add_condition(&block, set[s]->condition[i]);
    for (size_t i = 0; i < stratum->gaps; i++)
        add_condition(&block, stratum->gap[i].condition);
    flush(&block);
    const double rows = larger(1, moments->rows);
    for (size_t a = 0; a < size; a++)
        for (size_t b = 0; b <= a; b++) {
            const double raw = moments->products[a * size + b],
                         about_means = raw - moments->mean[a] * moments->mean[b] / rows;
            moments->products[b * size + a] = moments->products[a * size + b] =
                a == b && about_means < 1e-12 * raw ? 0 : about_means;
        }
    for (size_t a = 0; a < size; a++)
        moments->mean[a] = origin[a] + moments->mean[a] / rows;
}

/* Goodnight's (1979) sweep, which regresses the other regressors on one. */
static void sweep(double *matrix, size_t size, size_t pivot)
{
    const double diagonal = matrix[pivot * (size + 1)];
    for (size_t b = 0; b < size; b++)
        matrix[pivot * size + b] /= diagonal;
    for (size_t a = 0; a < size; a++) {
        const double factor = matrix[a * size + pivot];
        for (size_t b = 0; a != pivot && b < size; b++)
            matrix[a * size + b] -= factor * matrix[pivot * size + b];
        matrix[a * size + pivot] = a == pivot ? 1 / diagonal : -factor / diagonal;
    }
}

/* `squares` are the regressors' own, before any was swept. */
static bool is_independent(const struct measuring *measuring, const struct moments *moments,
                           const double *squares, size_t a)
{
    const struct slope *slope = measuring->specification->regression->slope;
    const char *name = slope[moments->slope[a]].named.name,
               *where = measuring->centring->groups > 1 ? " within a group" : "";
    struct error *error = measuring->error;
    if (!(squares[a] < INFINITY))
        return bad_data(error, "the values of %.100s are too large to square; give them in larger units",
                        name);
    if (!(squares[a] > moments->rows * square(1e-14 * moments->mean[a])))
        return bad_data(error, "the term of %.100s is constant%s, so it has no coefficient; leave it out%s",
                        name, where, *where ? ", or share more with --common" : "");
    if (moments->products[a * (moments->size + 1)] > COLLINEAR * squares[a])
        return true;
    error_set(error, EXIT_DATA, "the term of %.100s is collinear%s, or too nearly so, with", name, where);
    size_t named = 0;
    for (size_t b = 0; b < a; b++)
        if (square(moments->products[b * moments->size + a]) * squares[b] > 1e-8 * squares[a])
            error_append(error, "%s %.60s", named++ ? "," : "", slope[moments->slope[b]].named.name);
    error_append(error, "%s; leave one out, or centre a power, as in (year-2000)^2",
                 named ? "" : " the others");
    return false;
}

/* Sweeps the regressors from `begin` to `end`, and sets their spreads and units in a run of groups. */
static bool sweep_run(const struct measuring *measuring, struct moments *moments, const double *squares,
                      size_t begin, size_t end, size_t group, size_t groups)
{
    struct centring *centring = measuring->centring;
    for (size_t a = begin; a < end; a++) {
        if (!is_independent(measuring, moments, squares, a))
            return false;
        sweep(moments->products, moments->size, a);
    }
    for (size_t a = begin; a < end; a++)
        for (size_t g = group; g < group + groups; g++) {
            const size_t at = moments->slope[a] * centring->groups + g;
            centring->spread[at] = slope_regressor(measuring->covariates, moments->slope[a])->is_indicator
                                       ? 1
                                       : sqrt(squares[a] / moments->rows);
            centring->unit[at] =
                sqrt(moments->products[a * (moments->size + 1)] * squares[a]) / centring->spread[at];
        }
    return true;
}

/* One that was added has no intercept, and the family's own parameters stand in for one. */
static bool shares_intercept(const struct specification *specification, size_t parameter)
{
    if (!law_has_added(specification->law, parameter))
        return specification->common[parameter] || specification->fixed.given[parameter];
    for (size_t i = 0; i < specification->law->parameters; i++)
        if (!law_has_added(specification->law, i) &&
            (!specification->cause ||
             law_part_of(specification->law, i) == law_part_of(specification->law, parameter)) &&
            specification->law->parameter[i].moves_time && !shares_intercept(specification, i))
            return false;
    return true;
}

/* Adds what a group's own slopes leave of the shared regressors, from `own` on. */
static void pool(struct moments *pooled, double *squares, const struct moments *group,
                 const double *its_squares, size_t own, bool has_one_intercept)
{
    const double rows = pooled->rows + group->rows,
                 between = has_one_intercept ? pooled->rows * group->rows / larger(1, rows) : 0;
    for (size_t a = own; a < pooled->size; a++) {
        squares[a] += its_squares[a] + between * square(group->mean[a] - pooled->mean[a]);
        for (size_t b = own; b < pooled->size; b++)
            pooled->products[a * pooled->size + b] +=
                group->products[a * pooled->size + b] +
                between * (group->mean[a] - pooled->mean[a]) * (group->mean[b] - pooled->mean[b]);
    }
    for (size_t a = own; a < pooled->size; a++)
        pooled->mean[a] += (group->mean[a] - pooled->mean[a]) * group->rows / larger(1, rows);
    pooled->rows = rows;
}

/* The free slopes of a parameter, with those that each group has for itself first. Returns the number of
 * those. */
static size_t free_slopes(const struct specification *specification, size_t parameter, size_t *slope,
                          size_t *count)
{
    size_t own = *count = 0;
    for (int shared = 0; shared < 2; shared++) {
        own = *count;
        for (size_t i = 0; i < specification->regression->slopes; i++)
            if (specification->regression->slope[i].parameter == parameter &&
                !slope_is_fixed(specification, i) && specification->common_slope[i] == shared)
                slope[(*count)++] = i;
    }
    return own;
}

static bool measure_parameter(const struct measuring *measuring, const struct stratum *stratum,
                              size_t parameter)
{
    const size_t groups = measuring->centring->groups;
    size_t slope[MAX_COEFFICIENTS], size = 0;
    const size_t own = free_slopes(measuring->specification, parameter, slope, &size);
    struct moments pooled = moments_new(slope, size, measuring->arena);
    double *pooled_squares = arena_zeroed(measuring->arena, size, sizeof(double)), origin[MAX_COEFFICIENTS],
           squares[MAX_COEFFICIENTS];
    for (size_t g = 0; size > 0 && g < groups; g++) {
        const struct arena_mark mark = arena_mark(measuring->arena);
        struct moments moments = moments_new(slope, size, measuring->arena);
        for (size_t a = 0; a < size; a++)
            origin[a] = measuring->centring->typical[slope[a] * groups + g];
        measure(measuring, &stratum[g], origin, &moments);
        for (size_t a = 0; a < size; a++)
            squares[a] = moments.products[a * (size + 1)];
        if (!sweep_run(measuring, &moments, squares, 0, own, g, 1))
            return false;
        pool(&pooled, pooled_squares, &moments, squares, own,
             shares_intercept(measuring->specification, parameter));
        arena_release(measuring->arena, mark);
    }
    return sweep_run(measuring, &pooled, pooled_squares, own, size, 0, groups);
}

/* Causes that share a coefficient must all be centred, or none. */
static bool ties_allow_centre(const struct specification *specification, size_t slope)
{
    const struct regression *regression = specification->regression;
    bool shares_slope = false, shares_intercept = false, all_can = true;
    for (size_t s = slope % regression->regressors; specification->ties && s < regression->slopes;
         s += regression->regressors) {
        const size_t parameter = regression->slope[s].parameter;
        shares_slope |= coefficient_is_tied(specification, (struct coefficient_name){parameter, s});
        shares_intercept |=
            coefficient_is_tied(specification, (struct coefficient_name){parameter, NO_SLOPE});
        all_can &= !specification->fixed.given[parameter] && !specification->keeps_origin[parameter] &&
                   !specification->common[parameter];
    }
    return !shares_intercept && (!shares_slope || all_can);
}

/* A shared intercept can make up only for a shift that is the same in every group. */
static void centre_slope(const struct measuring *measuring, const struct stratum *stratum, size_t slope)
{
    const struct specification *specification = measuring->specification;
    const size_t groups = measuring->centring->groups,
                 parameter = specification->regression->slope[slope].parameter;
    double *centre = measuring->centring->centre + slope * groups,
           *typical = measuring->centring->typical + slope * groups;
    const bool is_shared = specification->common[parameter] && groups > 1;
    const bool may_centre =
        ties_allow_centre(specification, slope) && !specification->fixed.given[parameter] &&
        !specification->keeps_origin[parameter] &&
        (!is_shared || specification->common_slope[slope] || slope_is_fixed(specification, slope));
    double pooled = 0, mass = 0;
    for (size_t g = 0; g < groups; g++) {
        pooled += stratum_mass(&stratum[g]) * typical[g];
        mass += stratum_mass(&stratum[g]);
    }
    for (size_t g = 0; g < groups; g++) {
        centre[g] = !may_centre ? 0 : is_shared ? pooled / mass : typical[g];
        typical[g] -= centre[g];
    }
}

bool centring_find(struct centring *centring, const struct specification *specification,
                   const struct covariates *covariates, const struct stratum *stratum, size_t groups,
                   struct arena *arena, struct error *error)
{
    const size_t slopes = specification->regression->slopes, size = slopes * groups;
    double *block = arena_zeroed(arena, 4 * size, sizeof *block);
    *centring = (struct centring){groups, block, block + size, block + 2 * size, block + 3 * size};
    const struct measuring measuring = {centring, specification, covariates, arena, error};
    for (size_t i = 0; i < size; i++)
        centring->typical[i] =
            typical_value(covariates, &stratum[i % groups], slope_regressor(covariates, i / groups)->x);
    for (size_t i = 0; i < specification->law->parameters; i++)
        if (law_varies(specification->law, i) && !measure_parameter(&measuring, stratum, i))
            return false;
    for (size_t i = 0; i < slopes; i++)
        centre_slope(&measuring, stratum, i);
    return true;
}
