/* What every method needs to know first: where the posterior peaks, and whether it integrates. */
#include "bayes/mode/conditional_modes.h"

#include "bayes/mode/combined_laws.h"
#include "fit/no_maximum.h"
#include "fit/start/starts.h"
#include "model/hazard_line_fit.h"
#include "num/logspace.h"
#include "num/matrix.h"

#include <float.h>

#define NEAR_CLOSED_END 3.0   /* the coordinate that stands in for the end itself */
#define SECOND_MODE_DROP 12.0 /* a second peak this far below the first has no weight to speak of */

static void refuse(struct posterior *posterior, enum flag flag, const char *reason)
{
    posterior->flag = flag;
    posterior->reason = reason;
}

enum { MOST_PEAKS = 24 };

struct ascents {
    struct optimum best, second, trial;
    double *first_start;  /* the first at which the density is not 0 */
    struct optimum *peak; /* the highest that are distinct; NULL unless they are kept */
    size_t peaks;
};

static bool are_apart(size_t size, const struct optimum *a, const struct optimum *b)
{
    for (size_t i = 0; i < size; i++)
        if (square(a->point[i] - b->point[i]) * -a->hessian[i * (size + 1)] > 1)
            return true;
    return false;
}

static void keep_peak(struct ascents *ascents, size_t size, struct arena *arena)
{
    struct optimum *lowest = ascents->peak;
    for (struct optimum *known = ascents->peak; known < ascents->peak + ascents->peaks; known++) {
        if (!are_apart(size, known, &ascents->trial))
            return;
        lowest = known->value < lowest->value ? known : lowest;
    }
    if (ascents->peaks < MOST_PEAKS)
        *(lowest = &ascents->peak[ascents->peaks++]) = optimum_new(size, arena);
    else if (lowest->value > ascents->trial.value)
        return;
    optimum_copy(size, lowest, &ascents->trial);
}

static void rank_trial(struct ascents *ascents, size_t size)
{
    const bool is_best = ascents->trial.value > ascents->best.value + 1e-6;
    const struct optimum *loser = is_best ? &ascents->best : &ascents->trial;
    if (loser->ascent == ASCENT_PEAK && loser->value > ascents->second.value &&
        are_apart(size, loser, is_best ? &ascents->trial : &ascents->best))
        optimum_copy(size, &ascents->second, loser);
    if (is_best)
        optimum_copy(size, &ascents->best, &ascents->trial);
}

/* A start from the data may lie where the prior has no mass. Late ones move to where it has. */
static void bring_inside(struct posterior *posterior, size_t number, double *point)
{
    for (size_t c = 0; c < posterior->size; c++) {
        struct support_map *support = &posterior->support[c];
        if (number == 0) /* a formula's units come with its first start */
            support->width = posterior->model->unit[c];
        if (model_is_on_boundary(posterior->model, point, c))
            point[c] = copysign(NEAR_CLOSED_END, point[c]);
        if (posterior->absence && model_is_idle(posterior->model, posterior->absence, c))
            point[c] = 0;
        point[c] = clamp(point[c], support->low, support->high);
    }
}

static void climb_trial(const struct objective *objective, struct ascents *ascents, struct arena *arena)
{
    newton_climb(objective, &(struct newton_options){NULL, 1e-9, NULL}, &ascents->trial, arena);
    if (ascents->peak && ascents->trial.ascent == ASCENT_PEAK)
        keep_peak(ascents, objective->size, arena);
    rank_trial(ascents, objective->size);
}

/* The likelihood has each peak again with two parts exchanged, and the priors may prefer that. */
static void climb_exchanged(const struct model *model, const struct objective *objective,
                            struct ascents *ascents, struct arena *arena)
{
    for (size_t i = 0; i < ascents->peaks; i++)
        for (size_t pair = 0; exchange_twins(
                 model, pair,
                 memcpy(ascents->trial.point, ascents->peak[i].point, model->size * sizeof(double)));
             pair++)
            climb_trial(objective, ascents, arena);
}

static struct ascents climb_from_starts(struct posterior *posterior, struct arena *arena)
{
    const struct model *model = posterior->model;
    const struct law *law = model->law;
    const size_t size = posterior->size;
    const size_t needed = model_has_pair(model) ? SIZE_MAX
                                                : starts_for_masking(model) +
                                                      (law->peaks != ONE_PEAK ? starts_for_peaks(law) : 1);
    struct model every_cause = *model;
    every_cause.keeps_causes = true;
    const struct block_climb climb = {posterior, {0, size, 0, model->strata}, arena_doubles(arena, size)};
    const struct objective objective = block_objective(&climb, model->unit);
    const struct starts starts = starts_new(&every_cause, HAZARD_LINE_ROUGH, arena);
    struct ascents ascents = {optimum_new(size, arena),
                              optimum_new(size, arena),
                              optimum_new(size, arena),
                              arena_doubles(arena, size),
                              model->law->parts > 0 ? arena_take(arena, MOST_PEAKS, sizeof(struct optimum))
                                                    : NULL,
                              0};
    for (size_t number = 0; starts_point(&starts, number, ascents.trial.point, arena); number++) {
        bring_inside(posterior, number, ascents.trial.point);
        if (ascents.best.value == -INFINITY)
            memcpy(ascents.first_start, ascents.trial.point, size * sizeof(double));
        climb_trial(&objective, &ascents, arena);
        if (number + 1 >= needed && (ascents.best.ascent != ASCENT_STUCK || number > 3) &&
            ascents.best.value > -INFINITY)
            break;
    }
    climb_exchanged(model, &objective, &ascents, arena);
    return ascents;
}

/* Where the top has no curvature of its own, a ridge lends it some. */
static void set_covariance(struct posterior *posterior, const double *hessian, struct arena *arena)
{
    const size_t size = posterior->size;
    const double *unit = posterior->model->unit;
    posterior->root = arena_doubles(arena, size * size);
    posterior->spread = arena_doubles(arena, size);
    const struct arena_mark mark = arena_mark(arena);
    double *covariance = arena_doubles(arena, size * size);
    for (int attempt = 0;; attempt++) {
        const bool is_last = attempt == 12;
        for (size_t i = 0; i < size * size; i++)
            covariance[i] = is_last ? 0 : -hessian[i];
        for (size_t i = 0; i < size && attempt > 0; i++)
            covariance[i * (size + 1)] += (is_last ? 1 : pow(10, attempt - 3)) / square(unit[i]);
        if ((matrix_invert(size, covariance, covariance, arena) &&
             matrix_root(size, covariance, posterior->root)) ||
            is_last)
            break;
    }
    for (size_t i = 0; i < size; i++)
        posterior->spread[i] = sqrt(covariance[i * (size + 1)]);
    arena_release(arena, mark);
}

/* With some 10^10 failures the density is too rounded to use, and the posterior is as good as normal. */
static void judge_noise(struct posterior *posterior, const struct optimum *top)
{
    posterior->noise = 2 * DBL_EPSILON * (fabs(top->value) + posterior->model->mass);
    bool is_normal = posterior->noise > 2e-6 && top->ascent == ASCENT_PEAK;
    for (size_t c = 0; c < posterior->size; c++)
        is_normal = is_normal && posterior->spread[c] < 1e-3 * posterior->model->unit[c];
    if (is_normal) {
        posterior->quadratic = top->hessian;
        posterior->noise = DBL_EPSILON;
    }
}

static bool is_open(const struct posterior *posterior, size_t coefficient)
{
    return prior_is_open(&posterior->prior[coefficient], -1) ||
           prior_is_open(&posterior->prior[coefficient], 1);
}

/* For a climb that ran off along a ridge which the test of propriety could not follow. */
static void refuse_runaway(struct posterior *posterior, const struct ascents *ascents, struct arena *arena)
{
    size_t furthest = NO_COEFFICIENT;
    double most = -1;
    for (size_t c = 0; c < posterior->size; c++) {
        const double moved =
            fabs(ascents->best.point[c] - ascents->first_start[c]) / posterior->model->unit[c];
        if (is_open(posterior, c) && moved > most) {
            most = moved;
            furthest = c;
        }
    }
    if (furthest != NO_COEFFICIENT)
        refuse(posterior, FLAG_IMPROPER,
               arena_printf(arena,
                            "the posterior has no peak; give %s a proper prior with --prior, or "
                            "use --fix",
                            posterior_coefficient_name(posterior, furthest, arena)));
    else if (peak_has_collapsed(&ascents->best, posterior->size, posterior->model->unit))
        refuse(posterior, FLAG_IMPROPER,
               "the posterior rises for ever as the law narrows onto one time; use a prior "
               "that rules that out, or --fix");
}

static const char *fault_of_formula(const struct posterior *posterior, struct arena *arena)
{
    const struct model *model = posterior->model;
    for (size_t row = 0; row < model->strata; row++) {
        const struct member member = posterior_at(posterior, posterior->mode, row);
        const char *fault = member_fault(&member);
        if (fault)
            return arena_printf(arena,
                                "where the posterior peaks the formula is no lifetime law: %s; keep the "
                                "parameters where it is one with --range or a prior",
                                fault);
    }
    return NULL;
}

static const char *fault_of_support(const struct posterior *posterior, struct arena *arena)
{
    for (size_t c = 0; c < posterior->size; c++)
        if (posterior->support[c].low >= posterior->support[c].high)
            return arena_printf(
                arena,
                "the prior for %s allows no value below the first failure; give one that does, "
                "such as flat",
                posterior_coefficient_name(posterior, c, arena));
    return NULL;
}

static void settle_mode(struct posterior *posterior, const struct ascents *ascents, struct arena *arena)
{
    const struct optimum *top = &ascents->best;
    const bool has_run_off =
        top->ascent == ASCENT_LEVEL || peak_has_collapsed(top, posterior->size, posterior->model->unit);
    posterior->mode = top->point;
    set_covariance(posterior, top->hessian, arena);
    const char *reason = posterior_infinite_mass(
        posterior, has_run_off || top->ascent == ASCENT_STUCK ? ascents->first_start : top->point, arena);
    if (reason || (reason = fault_of_formula(posterior, arena)) ||
        (reason = improper_at_threshold(posterior, arena)))
        refuse(posterior, FLAG_IMPROPER, reason);
    else if (has_run_off)
        refuse_runaway(posterior, ascents, arena);
    judge_noise(posterior, top);
    if (ascents->second.value > top->value - SECOND_MODE_DROP)
        posterior->second_mode = ascents->second.point;
    posterior->other_peak = arena_doubles(arena, ascents->peaks * posterior->size);
    for (const struct optimum *peak = ascents->peak; peak && peak < ascents->peak + ascents->peaks; peak++)
        if (peak->value > top->value - 2 * SECOND_MODE_DROP && are_apart(posterior->size, top, peak))
            memcpy(posterior->other_peak + posterior->other_peaks++ * posterior->size, peak->point,
                   posterior->size * sizeof(double));
    if ((posterior->doubt = doubt_at_threshold(posterior)))
        posterior->noise = larger(posterior->noise, 1e-3); /* so that no integral chases the rounding */
}

void posterior_find_mode(struct posterior *posterior, struct arena *arena)
{
    const char *reason = fault_of_support(posterior, arena);
    if (reason || (reason = improper_for_part(posterior, arena))) {
        refuse(posterior, FLAG_IMPROPER, reason);
        return;
    }
    const struct ascents ascents = climb_from_starts(posterior, arena);
    if ((reason = no_maximum_at_zero(posterior->model, ascents.first_start)))
        refuse(posterior, FLAG_IMPROPER, reason);
    else if (ascents.best.value == -INFINITY)
        refuse(
            posterior, FLAG_NO_CONVERGENCE,
            "no parameters were found that both the data and the priors allow; check --prior and --fix, or "
            "try --start");
    else
        settle_mode(posterior, &ascents, arena);
}
