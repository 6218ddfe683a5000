#include "fit/far_baseline.h"

#include <float.h>

#define FAR 3.0 /* the logarithm of a factor on the hazard */

#define ADVICE                                                                                               \
    "the hazard's terms are so far from 0 that the units lie deep in the family's tail, where its digits "   \
    "are lost; measure them from a tested value, as in hazard~(celsius-190)"

static bool is_far(const struct fit *fit)
{
    for (size_t row = 0; row < fit->model->strata; row++)
        if (model_at(fit->model, fit->point, row).coordinate[fit->model->law->hazard] < -FAR)
            return true;
    return false;
}

/* Whether the variances change when the point does only in its last bits. */
static bool is_noisy(const struct fit *fit, struct arena *arena)
{
    const size_t size = fit->model->size;
    struct fit moved;
    fit_init(&moved, fit->model, arena);
    moved.edge = fit->edge;
    for (int bits = 4; bits <= 16; bits += 4) {
        for (size_t c = 0; c < size; c++)
            moved.point[c] = fit->edge[c] ? fit->point[c] : fit->point[c] * (1 + bits * DBL_EPSILON);
        fit_observe(&moved, arena);
        for (size_t i = 0; i < size * size; i += size + 1)
            if (!(fabs(moved.covariance[i] - fit->covariance[i]) <= 1e-6 * fit->covariance[i]))
                return true;
    }
    return false;
}

void judge_far_baseline(struct fit *fit, struct arena *arena)
{
    if (fit->model->law->hazard == NO_PARAMETER || !(fit->loglik > -INFINITY) || !is_far(fit))
        return;
    if (fit->flag == FLAG_OK && is_noisy(fit, arena))
        fit_refuse(fit, FLAG_UNSTABLE, ADVICE);
    else if (fit->flag != FLAG_OK)
        fit_refuse(fit, fit->flag, arena_printf(arena, "%s; or else " ADVICE, fit->reason));
}
