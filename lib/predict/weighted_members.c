#include "predict/weighted_members.h"

#include "num/logspace.h"

static struct mixture mixture_new(const struct law *law, size_t room, struct arena *arena)
{
    return (struct mixture){law, 0, arena_doubles(arena, room * law->parameters), arena_doubles(arena, room),
                            0};
}

static void add_member(struct mixture *mixture, const struct member *member, double weight)
{
    memcpy(mixture->coordinate + mixture->count * mixture->law->parameters, member->coordinate,
           mixture->law->parameters * sizeof(double));
    mixture->weight[mixture->count++] = weight;
}

struct mixture mixture_of_one(const struct member *member, struct arena *arena)
{
    struct mixture mixture = mixture_new(member->law, 1, arena);
    add_member(&mixture, member, 1);
    return mixture;
}

struct mixture mixture_of_points(const struct posterior *posterior, size_t row, const struct lattice *points,
                                 struct arena *arena)
{
    struct mixture mixture = mixture_new(posterior->model->law, points->count, arena);
    for (size_t i = 0; i < points->count; i++) {
        const struct member member = posterior_at(posterior, points->point + i * posterior->size, row);
        const double weight = points->weight ? points->weight[i] : 1 / (double)points->count;
        if (weight > 1e-17)
            add_member(&mixture, &member, weight);
    }
    mixture.error = points->error;
    return mixture;
}

struct variation posterior_variation(const struct posterior *posterior, size_t row,
                                     double (*function)(const void *context, const struct member *member),
                                     const void *context)
{
    const size_t size = posterior->size;
    double slope[MOST_NESTED], point[MOST_NESTED], variance = 0;
    struct variation variation = {0, 0};
    for (size_t i = 0; i < size; i++) { /* each slope is over one standard deviation */
        slope[i] = 0;
        memcpy(point, posterior->mode, size * sizeof *point);
        for (int sign = -1; sign <= 1; sign += 2) {
            point[i] = posterior->mode[i] + sign * 0.05 * posterior->spread[i];
            const struct member member = posterior_at(posterior, point, row);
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
