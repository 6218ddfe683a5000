#include "predict/weighted_members.h"

#include "num/logspace.h"

static struct mixture mixture_new(const struct law *law, size_t room, struct arena *arena)
{
    return (struct mixture){law, 0, arena_doubles(arena, room * law->parameters), arena_doubles(arena, room),
                            0};
}

struct mixture mixture_of_fit(const struct analysis *analysis, const struct fit *fits, size_t group,
                              struct arena *arena)
{
    struct mixture mixture = mixture_new(analysis->specification->law, 1, arena);
    analysis_coordinates(analysis, fits, group, mixture.coordinate);
    mixture.weight[mixture.count++] = 1;
    return mixture;
}

struct mixture mixture_of_points(const struct posterior *posterior, size_t group,
                                 const struct lattice *points, struct arena *arena)
{
    struct mixture mixture = mixture_new(posterior->problem->law, points->count, arena);
    for (size_t i = 0; i < points->count; i++) {
        posterior_coordinates(posterior, group, points->point + i * posterior->size,
                              mixture.coordinate + mixture.count * mixture.law->parameters);
        mixture.weight[mixture.count] = points->weight ? points->weight[i] : 1 / (double)points->count;
        mixture.count += mixture.weight[mixture.count] > 1e-17;
    }
    mixture.error = points->error;
    return mixture;
}

struct variation posterior_variation(const struct posterior *posterior, size_t group,
                                     double (*function)(const void *context, const double *coordinate),
                                     const void *context)
{
    const size_t size = posterior->size;
    double slope[MOST_NESTED], point[MOST_NESTED], coordinate[MAX_PARAMETERS], variance = 0;
    struct variation variation = {0, 0};
    for (size_t i = 0; i < size; i++) { /* each slope is over one standard deviation */
        slope[i] = 0;
        memcpy(point, posterior->mode, size * sizeof *point);
        for (int sign = -1; sign <= 1; sign += 2) {
            point[i] = posterior->mode[i] + sign * 0.05 * posterior->spread[i];
            posterior_coordinates(posterior, group, point, coordinate);
            slope[i] += sign * function(context, coordinate) / 0.1;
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
