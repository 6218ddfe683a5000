#include "bayes/mode/conditional_modes.h"

#include "num/logspace.h"
#include "num/matrix.h"

enum { MOST_RETRIES = 6 };

static double evaluate(const void *context, const double *own, double *gradient, double *hessian)
{
    const struct block_climb *climb = context;
    memcpy(climb->point + climb->block.begin, own, (climb->block.end - climb->block.begin) * sizeof *own);
    return posterior_block_derivatives(climb->posterior, &climb->block, climb->point, gradient, hessian);
}

struct objective block_objective(const struct block_climb *climb, const double *unit)
{
    return (struct objective){climb->block.end - climb->block.begin, evaluate, climb, unit,
                              climb->posterior->model->mass,         NULL};
}

bool peak_has_collapsed(const struct optimum *peak, size_t size, const double *unit)
{
    for (size_t i = 0; i < size; i++)
        if (sqrt(-peak->hessian[i * (size + 1)]) * (fabs(peak->point[i]) + unit[i]) > 1e12)
            return true;
    return false;
}

/* At a true peak, takes the slice's width and the next climb's units from the curvature. */
static void measure_slice(struct mode_ridge *ridge)
{
    const size_t size = ridge->size;
    for (size_t i = 0; i < size; i++)
        for (size_t j = 0; j < size; j++)
            ridge->matrix[i * size + j] =
                ridge->held[i] || ridge->held[j] ? i == j : -ridge->optimum.hessian[i * size + j];
    double *factor = ridge->matrix + size * size;
    if (!matrix_factor(size, ridge->matrix, 0, factor))
        return;
    ridge->log_width = -matrix_log_determinant(size, factor) / 2;
    for (size_t i = 0; i < size; i++)
        ridge->unit[i] = 3 / sqrt(ridge->matrix[i * (size + 1)]);
}

static bool step_to(struct mode_ridge *ridge, double place)
{
    struct optimum *optimum = &ridge->optimum;
    const double step = place - ridge->last[ridge->along];
    for (size_t i = 0; i < ridge->size; i++)
        optimum->point[i] = ridge->last[i] + step * ridge->tangent[i];
    optimum->point[ridge->along] = place;
    const struct objective objective = block_objective(&ridge->climb, ridge->unit);
    newton_climb(&objective, &(struct newton_options){ridge->held, 1e-3, NULL}, optimum, ridge->arena);
    const bool on_kink = ridge->climb.posterior->has_kinks && isfinite(optimum->value);
    /* A slice that had a peak and now seems level has only become too wide for a double. */
    if ((optimum->ascent == ASCENT_STUCK && !on_kink) ||
        (optimum->ascent == ASCENT_LEVEL && ridge->had_peak) ||
        peak_has_collapsed(optimum, ridge->size,
                           ridge->climb.posterior->model->unit + ridge->climb.block.begin))
        return false;
    ridge->had_peak = optimum->ascent != ASCENT_LEVEL;
    if (ridge->had_peak)
        measure_slice(ridge);
    ridge->height = optimum->value + ridge->log_width;
    for (size_t i = 0; i < ridge->size; i++) {
        const bool is_placed = step != 0 && ridge->had_peak;
        ridge->tangent[i] = is_placed ? (optimum->point[i] - ridge->last[i]) / step : 0;
        ridge->last[i] = optimum->point[i];
    }
    return true;
}

bool ridge_move(struct mode_ridge *ridge, double place)
{
    double share = 1;
    for (int retries = 0; retries <= MOST_RETRIES;) {
        const double from = ridge->last[ridge->along];
        if (!step_to(ridge, share < 1 ? from + share * (place - from) : place)) {
            share /= 3;
            retries++;
        } else if (share < 1) {
            share = smaller(1, 2 * share);
        } else {
            return true;
        }
    }
    return false;
}

bool ridge_start(struct mode_ridge *ridge, const struct posterior *posterior, size_t coefficient,
                 const double *origin, struct arena *arena)
{
    const struct block block = posterior_block(posterior, coefficient);
    const size_t size = block.end - block.begin;
    *ridge = (struct mode_ridge){.climb = {posterior, block, arena_copy(arena, origin, posterior->size)},
                                 .size = size,
                                 .along = coefficient - block.begin,
                                 .held = arena_zeroed(arena, size, sizeof(bool)),
                                 .unit = arena_copy(arena, posterior->model->unit + block.begin, size),
                                 .last = arena_copy(arena, origin + block.begin, size),
                                 .tangent = arena_zeroed(arena, size, sizeof(double)),
                                 .matrix = arena_doubles(arena, 2 * size * size),
                                 .optimum = optimum_new(size, arena),
                                 .arena = arena};
    ridge->held[ridge->along] = true;
    return step_to(ridge, origin[coefficient]);
}
