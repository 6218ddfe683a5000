/* The points of the posterior that a forecast averages over, and how much they differ. */
#include "predict/predictive.h"

#include "num/logspace.h"

struct weighted_points forecast_points(const struct forecast *forecast, const struct weighted_grid *grid)
{
    static const double whole = 1;
    if (!forecast->part)
        return (struct weighted_points){1, &forecast->typical, &whole, 0};
    const double **point = arena_take(forecast->inference->arena, grid->count, sizeof *point);
    double *weight = arena_doubles(forecast->inference->arena, grid->count);
    size_t count = 0;
    for (size_t i = 0; i < grid->count; i++) {
        point[count] = grid->point + i * forecast->part->posterior.size;
        weight[count] = grid->weight ? grid->weight[i] : 1 / (double)grid->count;
        count += weight[count] > 1e-17;
    }
    return (struct weighted_points){count, point, weight, grid->error};
}

const double *forecast_probe(const struct forecast *forecast, size_t probe, size_t probes)
{
    const struct posterior *posterior = &forecast->part->posterior;
    const struct draws *draws = &forecast->part->draws;
    const size_t size = posterior->size;
    if (draws->point)
        return draws->point + draws->count * probe / probes * size;
    double *point = arena_copy(forecast->inference->arena, posterior->mode, size);
    for (size_t i = 0; i < size; i++) /* a column of the root at a time, to each side in turn */
        if (i >= probe / 2 % size)
            point[i] +=
                (probe % 2 ? 1 : -1) * sqrt((double)size) * posterior->root[i * size + probe / 2 % size];
    return point;
}

struct variation posterior_variation(const struct forecast *forecast,
                                     double (*function)(const void *context, const double *point),
                                     const void *context)
{
    const struct posterior *posterior = &forecast->part->posterior;
    const size_t size = posterior->size;
    double slope[MOST_NESTED], point[MOST_NESTED], variance = 0;
    struct variation variation = {0, 0};
    for (size_t i = 0; i < size; i++) { /* each slope is over one standard deviation */
        slope[i] = 0;
        memcpy(point, posterior->mode, size * sizeof *point);
        for (int sign = -1; sign <= 1; sign += 2) {
            point[i] = posterior->mode[i] + sign * 0.05 * posterior->spread[i];
            slope[i] += sign * function(context, point) / 0.1;
        }
        slope[i] = isfinite(slope[i]) ? slope[i] : 0;
        variation.steepest = fabs(slope[i]) > fabs(slope[variation.steepest]) ? i : variation.steepest;
    }
    for (size_t j = 0; j < size; j++) {
        double along = 0;
        for (size_t i = j; i < size; i++)
            along += slope[i] / posterior->spread[i] * posterior->root[i * size + j];
        variance += square(along);
    }
    variation.spread = sqrt(variance);
    return variation;
}
