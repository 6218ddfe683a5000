/* The highest likelihood at which a target has a given value: one point of its profile.
 *
 * A parameter is simply held. A derived quantity is pulled towards its value by a quadratic penalty
 * (the augmented Lagrangian of Hestenes 1969): wherever that leaves it is exactly a point of the
 * profile, and the penalty's pull there is the profile's slope. */
#include "interval/profile/profile.h"

#include "fit/edges/search.h"
#include "fit/no_maximum.h"
#include "num/logspace.h"
#include "num/matrix.h"

/* How much more the penalty curves than the profile does. */
#define STIFFNESS 400.0

struct soft_constraint {
    const struct profile *profile;
    double centre, stiffness;
    struct optimum scratch;
};

static double add_penalty(const void *context, const double *point, double *gradient, double *hessian)
{
    const struct soft_constraint *constraint = context;
    const struct model *model = constraint->profile->fit->model;
    const struct target *target = constraint->profile->target;
    const double *first = constraint->scratch.gradient, *second = constraint->scratch.hessian;
    const double excess =
        target_jet(target, model, point, constraint->scratch.gradient, constraint->scratch.hessian) -
        constraint->centre;
    for (size_t i = 0; gradient && i < model->size; i++) {
        gradient[i] -= constraint->stiffness * excess * first[i];
        for (size_t j = 0; j < model->size; j++)
            hessian[i * model->size + j] -=
                constraint->stiffness * (first[i] * first[j] + excess * second[i * model->size + j]);
    }
    return -constraint->stiffness * excess * excess / 2;
}

struct profile profile_unexplored(const struct fit *fit, const struct target *target, double tolerance,
                                  struct arena *arena)
{
    const struct model *model = fit->model;
    return (struct profile){.fit = fit,
                            .target = target,
                            .coefficient = target_coefficient(target, model),
                            .sign = target->quantity->sign,
                            .tolerance = tolerance * smaller(1, 100 / sqrt(model->mass)),
                            .top = {.is_sure = true, .point = fit->point},
                            .arena = arena};
}

/* How far the target moves as a parameter leaves the end of its range and the likelihood begins to fall. */
static double reach_off_boundary(const struct profile *profile, size_t coefficient)
{
    const struct model *model = profile->fit->model;
    const double *off =
        search_off_boundary(model, profile->fit->point, coefficient, 0.1, profile->arena).point;
    return larger(0, fabs(target_at(profile->target, model, off) - profile->top.coordinate));
}

void profile_init(struct profile *profile, const struct fit *fit, const struct target *target,
                  double tolerance, struct arena *arena)
{
    const struct model *model = fit->model;
    const size_t size = model->size;
    *profile = profile_unexplored(fit, target, tolerance, arena);
    profile->tangent = arena_zeroed(arena, size, sizeof(double));
    double *gradient = arena_doubles(arena, size);
    profile->top.coordinate = target_jet(target, model, fit->point, gradient, NULL);
    const double variance = matrix_form(size, fit->covariance, gradient, gradient);
    profile->se = variance > 0 ? sqrt(variance) : 0;
    for (size_t i = 0; i < size; i++) { /* parameters on an edge have no standard error */
        if (!model_is_on_boundary(model, fit->point, i))
            profile->se +=
                !(variance >= 0) || fit->edge[i] ? fabs(gradient[i]) * model->unit[i] / model->mass : 0;
        else if (variance == 0)
            profile->se += i == profile->coefficient ? 1 : reach_off_boundary(profile, i);
    }
    for (size_t i = 0; variance > 0 && i < size; i++)
        for (size_t j = 0; j < size; j++)
            profile->tangent[i] += fit->covariance[i * size + j] * gradient[j] / square(profile->se);
}

/* A search that crawls towards a limit ends stuck, but its height is good if another gains nothing on it. */
static bool search_until_sure(const struct search *search)
{
    const struct optimum *optimum = search->optimum;
    search_run(search);
    const double height = optimum->value;
    if (optimum->ascent == ASCENT_STUCK && height > -INFINITY && !optimum->is_hemmed_in)
        search_run(search);
    return !optimum->is_hemmed_in && (optimum->ascent <= ASCENT_LEVEL || optimum->value - height < 1e-6);
}

/* The likelihood has no bound there, so the peak that was being followed has ended. */
static bool runs_into_failure(const struct model *model, const bool *held, const struct optimum *end,
                              struct arena *arena)
{
    for (size_t c = 0; c < model->size && end->ascent != ASCENT_PEAK && end->value > -INFINITY; c++)
        if (!held[c] && threshold_course(model, end->point, c, arena) == THRESHOLD_AT_DATA)
            return true;
    return false;
}

void profile_search(const struct profile *profile, double coordinate, double slope,
                    struct profile_point *found)
{
    struct arena *arena = profile->arena;
    const struct arena_mark mark = arena_mark(arena);
    struct model model = *profile->fit->model;
    struct optimum optimum = optimum_new(model.size, arena);
    bool *held = arena_zeroed(arena, model.size, sizeof *held);
    const double distance = larger(fabs(coordinate - profile->top.coordinate), 1e-3 * profile->se);
    struct soft_constraint constraint = {profile, 0,
                                         STIFFNESS * clamp(fabs(slope) * distance, 1, 100) / square(distance),
                                         optimum_new(model.size, arena)};
    constraint.centre = coordinate + slope / constraint.stiffness;
    const struct quantity *quantity = profile->target->quantity;
    const bool is_hazard =
        quantity_has(quantity, USES_HAZARD) && model.strata == 1; /* it is 0 before a threshold */
    const struct penalty penalty = {add_penalty, &constraint,
                                    is_hazard ? law_axis(model.law, quantity->argument) : INFINITY};
    memcpy(optimum.point, found->point, model.size * sizeof(double));
    for (size_t s = 0; profile->holds_limits && s < model.size; s++)
        held[s] = model_column(&model, s)->parameter == model.law->limit[0].parameter &&
                  !model_column(&model, s)->x;
    if (profile->coefficient != NO_COEFFICIENT) {
        held[profile->coefficient] = true;
        optimum.point[profile->coefficient] = profile->sign * coordinate;
    } else {
        model.penalty = &penalty;
    }
    model.is_unbounded = true;
    const bool is_sure =
        search_until_sure(&(struct search){&model, held, profile->tolerance, &optimum, NULL, arena});
    memcpy(found->point, optimum.point, model.size * sizeof(double));
    *found = (struct profile_point){coordinate,
                                    profile->fit->loglik - optimum.value,
                                    0,
                                    is_sure,
                                    found->point,
                                    optimum.is_hemmed_in ? ASCENT_STUCK : optimum.ascent};
    if (profile->coefficient != NO_COEFFICIENT) {
        found->slope = -profile->sign * optimum.gradient[profile->coefficient];
    } else if (optimum.value > -INFINITY) {
        found->coordinate = target_at(profile->target, &model, optimum.point);
        found->slope = constraint.stiffness * (constraint.centre - found->coordinate);
        found->drop -= square(found->slope) / constraint.stiffness / 2;
    }
    if (is_spike(&model, &optimum) || runs_into_failure(&model, held, &optimum, arena) ||
        (optimum.ascent != ASCENT_PEAK && model_truncation_cancels(&model, optimum.point, arena)))
        *found = (struct profile_point){found->coordinate, INFINITY, .point = found->point};
    /* With enormous counts the drop is mostly rounding, but then the profile is a parabola. */
    const double parabola = found->slope * (found->coordinate - profile->top.coordinate) / 2;
    if (fabs(found->drop - parabola) < model_noise(&model, profile->fit->loglik, 1e-14))
        found->drop = parabola;
    arena_release(arena, mark);
}

void profile_visit(const struct profile *profile, const struct profile_point *from, double coordinate,
                   struct profile_point *found)
{
    const size_t size = profile->fit->model->size;
    const double travelled = from->coordinate - profile->top.coordinate, step = coordinate - from->coordinate;
    const double slope = travelled == 0 ? step / square(larger(profile->se, fabs(step) / 3)) : from->slope;
    /* The ridge of a far threshold is too narrow for a straight line to keep to. */
    for (int attempt = has_far_threshold(profile->fit->model, from->point); attempt < 2; attempt++) {
        for (size_t i = 0; i < size; i++) {
            const bool extends =
                attempt == 0 && !profile->fit->edge[i] && fabs(from->point[i]) != COORDINATE_EDGE;
            const double direction =
                travelled == 0 ? profile->tangent[i] : (from->point[i] - profile->top.point[i]) / travelled;
            found->point[i] = from->point[i] + (extends ? step * direction : 0);
        }
        profile_search(profile, coordinate, slope, found);
        if (found->is_sure)
            return;
    }
}
