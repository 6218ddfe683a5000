/* The members of a family that a forecast averages over, and how much they differ. */
#include "predict/predictive.h"

#include "num/logspace.h"

struct weighted_members forecast_members(const struct forecast *forecast, const struct weighted_grid *points)
{
    static const double whole = 1;
    if (!forecast->part)
        return (struct weighted_members){1, &forecast->typical, &whole, 0};
    struct member *member = arena_take(forecast->inference->arena, points->count, sizeof *member);
    double *weight = arena_doubles(forecast->inference->arena, points->count);
    size_t count = 0;
    for (size_t i = 0; i < points->count; i++) {
        member[count] = forecast_at(forecast, points->point + i * forecast->part->posterior.size);
        weight[count] = points->weight ? points->weight[i] : 1 / (double)points->count;
        count += weight[count] > 1e-17;
    }
    return (struct weighted_members){count, member, weight, points->error};
}

struct variation posterior_variation(const struct forecast *forecast,
                                     double (*function)(const void *context, const struct member *member),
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
            const struct member member = forecast_at(forecast, point);
            slope[i] += sign * function(context, &member) / 0.1;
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
