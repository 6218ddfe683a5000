#include "fit/multistart.h"

#include "fit/edges/search.h"
#include "fit/no_maximum.h"
#include "law/combined/parts.h"

#include <string.h>

struct multistart multistart_new(struct fit *fit, double tolerance, struct arena *arena)
{
    const size_t size = fit->model->size;
    return (struct multistart){fit,
                               tolerance,
                               optimum_new(size, arena),
                               optimum_new(size, arena),
                               fit->point,
                               .trial_edge = arena_take(arena, size, sizeof(bool))};
}

void try_start(struct multistart *multistart, const double *start, struct arena *arena)
{
    const struct model *model = multistart->fit->model;
    const size_t size = model->size;
    struct optimum *trial = &multistart->trial, *best = &multistart->best;
    memcpy(trial->point, start, size * sizeof(double));
    search_run(&(struct search){model, NULL, multistart->tolerance, trial, multistart->trial_edge, arena});
    const bool is_local = law_takes_local_peak(model->law);
    if (is_local)
        judge_local_peak(multistart, arena);
    const bool spike = is_local ? trial->ascent != ASCENT_PEAK : is_spike(model, trial);
    if (best->value > -INFINITY && !(multistart->best_is_spike && trial->ascent == ASCENT_PEAK)) {
        /* Between equals, a peak wins, and then the earlier. */
        const double margin =
            model_noise(model, best->value, NOISE) * (trial->ascent < best->ascent ? -1 : 1);
        if (!(trial->value > best->value + margin) || (spike && best->ascent == ASCENT_PEAK))
            return;
    }
    const struct optimum beaten = *best;
    *best = *trial;
    *trial = beaten;
    multistart->best_is_spike = spike;
    memcpy(multistart->best_start, start, size * sizeof(double));
    memcpy(multistart->fit->edge, multistart->trial_edge, size * sizeof(bool));
}

bool is_as_high_with(struct multistart *multistart, const double *start, size_t coefficient,
                     struct arena *arena)
{
    const struct model *model = multistart->fit->model;
    bool *held = arena_zeroed(arena, model->size, sizeof *held);
    held[coefficient] = true;
    memcpy(multistart->trial.point, start, model->size * sizeof(double));
    search_run(
        &(struct search){model, held, NEWTON_ROUGH, &multistart->trial, multistart->trial_edge, arena});
    return multistart->trial.value >
           multistart->best.value - 100 * model_noise(model, multistart->best.value, NOISE);
}
