/* The other peaks, and the level ridges, that covariates can give a likelihood. */
#include "fit/multistart.h"
#include "fit/no_maximum.h"
#include "num/logspace.h"

#include <string.h>

/* Other peaks come with few failures, and seeking them costs some searches for each slope. */
enum { MOST_PUSHED = 20, MOST_FAILURES_PUSHED = 1000 };

static bool has_timed_failure(const struct model *model)
{
    for (size_t row = 0; row < model->strata; row++)
        if (model->stratum[row].fail.count > 0)
            return true;
    return false;
}

/* Inspections may say nothing of where a threshold lies between two of them. */
static void try_moving_threshold(struct multistart *multistart, struct arena *arena)
{
    const struct model *model = multistart->fit->model;
    for (size_t c = 0; c < model->size; c++)
        for (int side = -1;
             side <= 1 && model_is_threshold(model, c) && multistart->best.ascent == ASCENT_PEAK; side += 2) {
            double *moved = arena_copy(arena, multistart->best.point, model->size);
            moved[c] += side * 0.01 * smaller(model->unit[c], model_bound(model, c) - moved[c]);
            if (is_as_high_with(multistart, moved, c, arena))
                multistart->best.ascent = ASCENT_LEVEL;
        }
}

/* Slopes that have an intercept, and only stretch a steady time or multiply the hazard, seldom do. */
static bool may_have_peaks_along(const struct model *model, size_t coefficient)
{
    const struct law *law = model->law;
    const size_t parameter = model_column(model, coefficient)->parameter;
    if (model->pinned && model->pinned[coefficient])
        return false;
    if (!model_column(model, coefficient)->x) /* a step's effect can pass for a change of shape */
        return model->covariates->steps && !law_varies(law, parameter) &&
               law->parameter[parameter].edge == EDGE_NONE;
    return model_has_horizon(model) || /* beyond which some units' lives may lengthen for ever */
           law_slopes_change_shape(law, parameter) ||
           (parameter == law->time && (law->usual_target == NO_PARAMETER || law->whole_line)) ||
           (model->covariates->steps && stretch_sign(&law->parameter[parameter]) != 0);
}

/* Equally spaced stresses can give two peaks of one height, with a dip between them. */
static bool is_tied(const struct multistart *multistart, const struct optimum *other, struct arena *arena)
{
    const struct model *model = multistart->fit->model;
    if (model->law->parts > 0 && model->law->may_spike) /* whose twin peaks only exchange the parts */
        return false;
    if (other->ascent != ASCENT_PEAK || !(fabs(other->value - multistart->best.value) < 1e-7))
        return false;
    double *between = arena_doubles(arena, model->size);
    for (size_t c = 0; c < model->size; c++)
        between[c] = (other->point[c] + multistart->best.point[c]) / 2;
    return model_loglik(model, between, NULL, NULL) < other->value - 1e-4;
}

/* The law's starts move only the intercepts. This holds each such coefficient to either side of the best peak
 * while the rest adapt, and then lets it go. A climb that never levels off is on its way to a spike, as where
 * one unit's law can narrow alone. */
static void try_other_slopes(struct multistart *multistart, struct arena *arena)
{
    static const double push[] = {1.5, -1.5, 6, -6};
    const struct model *model = multistart->fit->model;
    struct optimum pushed = optimum_new(model->size, arena);
    const double *first_start = arena_copy(arena, multistart->best_start, model->size);
    bool *held = arena_take(arena, model->size, sizeof *held);
    double tied_height = -INFINITY;
    for (size_t c = 0; c < model->size; c++) /* their own searches are slow, so those come last */
        held[c] = model_parameter(model, c)->edge != EDGE_NONE;
    for (size_t c = 0; c < model->size && model->size <= MOST_PUSHED; c++)
        for (size_t i = 0;
             i < COUNT_OF(push) && multistart->best.ascent == ASCENT_PEAK && may_have_peaks_along(model, c);
             i++) {
            optimum_copy(model->size, &pushed, &multistart->best);
            pushed.point[c] += push[i] * model->unit[c];
            held[c] = true;
            model_climb(model, held, 1e-2, &pushed, arena);
            held[c] = false;
            model_climb(model, held, NEWTON_ROUGH, &pushed, arena);
            if (pushed.value > multistart->best.value + 1e-6 &&
                (!has_timed_failure(model) ||
                 (pushed.ascent <= ASCENT_LEVEL && !has_no_scatter(model, &pushed))))
                try_start(multistart, pushed.point, arena);
            else if (is_tied(multistart, &pushed, arena))
                tied_height = pushed.value;
        }
    if (multistart->best.ascent == ASCENT_PEAK && multistart->best.value < tied_height + 1e-6)
        multistart->best.ascent = ASCENT_LEVEL;
    memcpy(multistart->best_start, first_start, model->size * sizeof(double)); /* to tell what ran off */
}

/* With a multiple of the hazard to make up for it, a law can go so far into its tail that rounding makes a
 * peak of a level ridge. */
static void try_along_tail(struct multistart *multistart, struct arena *arena)
{
    const struct model *model = multistart->fit->model;
    const struct law *law = model->law;
    struct optimum moved = optimum_new(model->size, arena);
    bool *held = arena_zeroed(arena, model->size, sizeof *held);
    for (size_t c = 0;
         c < model->size && law->hazard != NO_PARAMETER && law_slopes_change_shape(law, law->hazard); c++) {
        if (model_column(model, c)->x || model_parameter(model, c)->edge != EDGE_NONE ||
            multistart->best.ascent != ASCENT_PEAK)
            continue;
        optimum_copy(model->size, &moved, &multistart->best);
        moved.point[c] += model->unit[c];
        held[c] = true;
        model_climb(model, held, NEWTON_ROUGH, &moved, arena);
        held[c] = false;
        if (fabs(moved.value - multistart->best.value) < 1e-5)
            multistart->best.ascent = ASCENT_LEVEL;
    }
}

void try_regression_peaks(struct multistart *multistart, struct arena *arena)
{
    const struct model *model = multistart->fit->model;
    if ((model->specification->thorough || model_has_horizon(model)) && model->mass <= MOST_FAILURES_PUSHED)
        try_other_slopes(multistart, arena);
    try_along_tail(multistart, arena);
    if (!has_timed_failure(model))
        try_moving_threshold(multistart, arena);
}
