/* The points of a likelihood region at which each parameter is least and greatest, and a formula's other
 * peaks. A quantity's limit may lie near one, out of reach of a path from the estimate: past a turning point,
 * on the way to a limiting family, or where the quantity is infinite. */
#include "interval/profile/profile.h"

#include "fit/edges/search.h"
#include "fit/no_maximum.h"
#include "fit/start/starts.h"
#include "interval/profile/path_following.h"
#include "law/combined/parts.h"
#include "num/logspace.h"

static bool is_elsewhere(const struct fit *fit, const double *point)
{
    for (size_t s = 0; s < fit->model->size; s++)
        if (fabs(point[s] - fit->point[s]) > 0.01 * fit->model->unit[s])
            return true;
    return false;
}

/* Limits and ridges that the law does not declare are sought from many starts. */
static void add_other_peaks(struct extremes *extremes, const struct fit *fit, struct arena *arena)
{
    const struct model *model = fit->model;
    const struct starts starts = starts_new(model, NEWTON_ROUGH, arena);
    const size_t before = extremes->count;
    for (size_t i = 0; i < starts_for_peaks(model->law); i++) {
        struct optimum top = optimum_new(model->size, arena);
        starts_point(&starts, i, top.point, arena);
        search_run(&(struct search){model, NULL, NEWTON_ROUGH, &top, NULL, arena});
        const double drop = fit->loglik - top.value;
        bool is_new = fabs(drop) > 1e-6 && drop < square(extremes->root) / 2;
        for (size_t j = before; j < extremes->count; j++)
            is_new = is_new && fabs(extremes->of[j].drop - drop) > 1e-3;
        if (is_spike(model, &top) ||
            (fabs(drop) < 1e-6 && top.ascent == ASCENT_PEAK && is_elsewhere(fit, top.point)))
            extremes->is_mixture = true;
        else if (is_new)
            extremes->of[extremes->count++] = (struct profile_point){.drop = drop, .point = top.point};
    }
    extremes->count = extremes->is_mixture ? before : extremes->count;
}

void extremes_find(struct extremes *extremes, const struct profile *profile, double root)
{
    if (extremes->of && extremes->root == root)
        return;
    const struct model *model = profile->fit->model;
    const size_t own_row = profile->target->row;
    *extremes = (struct extremes){
        arena_take(profile->arena, 2 * model->size + starts_for_peaks(model->law), sizeof *extremes->of),
        .root = root};
    for (size_t s = 0; s < model->size; s++) {
        const struct design_column *column = model_column(model, s);
        const bool is_own = own_row >= column->first_row && own_row < column->end_row;
        if ((!is_own && model->strata > 2) || model_is_idle(model, profile->fit->point, s))
            continue;
        const struct target target = target_of_coefficient(model, s, false, profile->arena);
        struct profile its;
        profile_init(&its, profile->fit, &target, NEWTON_ROUGH, profile->arena);
        for (int side = -1; side <= 1; side += 2) {
            struct path path;
            if (path_from_top(&path, &its, side * root * (1 - 1e-4)) != END_FOUND)
                extremes->is_open = true;
            extremes->of[extremes->count++] = *path_furthest(&path);
        }
    }
    if (model->law->has_unknown_limits && model->size > 2 && !law_takes_local_peak(model->law))
        add_other_peaks(extremes, profile->fit, profile->arena);
}
