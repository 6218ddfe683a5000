/* A parameter is simply held. A derived quantity is pulled towards its value by a quadratic penalty
 * (the augmented Lagrangian of Hestenes 1969): wherever that leaves it is exactly a point of the
 * profile, and the penalty's pull there is the profile's slope. */
#include "interval/profile/constrained_fit.h"

#include "fit/edges/search.h"
#include "fit/spike.h"
#include "num/logspace.h"
#include "num/matrix.h"

/* How much more the penalty curves than the profile does. */
#define STIFFNESS 400.0

struct spring {
    const struct profile *profile;
    double centre, stiffness;
    struct optimum scratch;
};

static double add_spring(const void *context, const double *point, double *gradient, double *hessian)
{
    const struct spring *spring = context;
    const struct problem *problem = spring->profile->fit->problem;
    const struct target *target = spring->profile->target;
    const double *first = spring->scratch.gradient, *second = spring->scratch.hessian;
    const double stretch = problem_quantity(problem, target->quantity, target->group_in_part, point,
                                            spring->scratch.gradient, spring->scratch.hessian) -
                           spring->centre;
    for (size_t i = 0; gradient && i < problem->size; i++) {
        gradient[i] -= spring->stiffness * stretch * first[i];
        for (size_t j = 0; j < problem->size; j++)
            hessian[i * problem->size + j] -=
                spring->stiffness * (first[i] * first[j] + stretch * second[i * problem->size + j]);
    }
    return -spring->stiffness * stretch * stretch / 2;
}

struct profile profile_unexplored(const struct fit *fit, const struct target *target, double tolerance,
                                  struct arena *arena)
{
    const struct problem *problem = fit->problem;
    return (struct profile){.fit = fit,
                            .target = target,
                            .slot = problem_slot_of(problem, target->quantity, target->group_in_part),
                            .sign = target->quantity->kind == QUANTITY_RECIPROCAL ? -1 : 1,
                            .tolerance = tolerance * smaller(1, 100 / sqrt(problem->mass)),
                            .top = {.is_sure = true, .point = fit->point},
                            .arena = arena};
}

/* How far the target moves as a parameter leaves the end of its range and the likelihood begins to fall. */
static double reach_off_boundary(const struct profile *profile, size_t slot)
{
    const struct problem *problem = profile->fit->problem;
    const struct objective objective = problem_objective(problem);
    const double *off = search_off_boundary(&objective, profile->fit->point, slot, 0.1, profile->arena).point;
    return larger(0, fabs(problem_quantity(problem, profile->target->quantity, profile->target->group_in_part,
                                           off, NULL, NULL) -
                          profile->top.coordinate));
}

void profile_init(struct profile *profile, const struct fit *fit, const struct target *target,
                  double tolerance, struct arena *arena)
{
    const struct problem *problem = fit->problem;
    const size_t size = problem->size;
    *profile = profile_unexplored(fit, target, tolerance, arena);
    profile->tangent = arena_zeroed(arena, size, sizeof(double));
    double *gradient = arena_doubles(arena, size);
    profile->top.coordinate =
        problem_quantity(problem, target->quantity, target->group_in_part, fit->point, gradient, NULL);
    const double variance = matrix_form(size, fit->covariance, gradient, gradient);
    profile->se = variance > 0 ? sqrt(variance) : 0;
    for (size_t i = 0; i < size; i++) { /* parameters on an edge have no standard error */
        if (!problem_is_on_boundary(problem, fit->point, i))
            profile->se +=
                !(variance >= 0) || fit->edge[i] ? fabs(gradient[i]) * problem->unit[i] / problem->mass : 0;
        else if (variance == 0)
            profile->se += i == profile->slot ? 1 : reach_off_boundary(profile, i);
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

void profile_search(const struct profile *profile, double coordinate, double slope,
                    struct profile_point *found)
{
    struct arena *arena = profile->arena;
    const struct arena_mark mark = arena_mark(arena);
    struct problem problem = *profile->fit->problem;
    struct optimum optimum = optimum_new(problem.size, arena);
    bool *held = arena_zeroed(arena, 2 * problem.size, sizeof *held);
    const double distance = larger(fabs(coordinate - profile->top.coordinate), 1e-3 * profile->se);
    struct spring spring = {profile, 0, STIFFNESS * clamp(fabs(slope) * distance, 1, 100) / square(distance),
                            optimum_new(problem.size, arena)};
    spring.centre = coordinate + slope / spring.stiffness;
    const struct quantity *quantity = profile->target->quantity;
    const bool is_hazard =
        quantity->kind == QUANTITY_HAZARD && problem.groups == 1; /* it is 0 before a threshold */
    const struct penalty penalty = {add_spring, &spring,
                                    is_hazard ? law_axis(problem.law, quantity->argument) : INFINITY};
    memcpy(optimum.point, found->point, problem.size * sizeof(double));
    for (size_t s = 0; profile->holds_limits && s < problem.size; s++)
        held[s] = problem.slot[s].parameter == problem.law->family->limit[0].parameter;
    if (profile->slot != NO_SLOT) {
        held[profile->slot] = true;
        optimum.point[profile->slot] = profile->sign * coordinate;
    } else {
        problem.penalty = &penalty;
    }
    struct objective objective = problem_objective(&problem);
    objective.in_range = NULL; /* the other parameters are not reported, so they may go anywhere */
    const bool is_sure = search_until_sure(&(struct search){&objective, &problem, held, profile->tolerance,
                                                            &optimum, held + problem.size, arena});
    memcpy(found->point, optimum.point, problem.size * sizeof(double));
    *found = (struct profile_point){coordinate,
                                    profile->fit->loglik - optimum.value,
                                    0,
                                    is_sure,
                                    found->point,
                                    optimum.is_hemmed_in ? ASCENT_STUCK : optimum.ascent};
    if (profile->slot != NO_SLOT) {
        found->slope = -profile->sign * optimum.gradient[profile->slot];
    } else if (optimum.value > -INFINITY) {
        found->coordinate =
            problem_quantity(&problem, quantity, profile->target->group_in_part, optimum.point, NULL, NULL);
        found->slope = spring.stiffness * (spring.centre - found->coordinate);
        found->drop -= square(found->slope) / spring.stiffness / 2;
    }
    if (is_spike(&problem, &optimum))
        *found = (struct profile_point){found->coordinate, INFINITY, .point = found->point};
    /* With enormous counts the drop is mostly rounding, but then the profile is a parabola. */
    const double parabola = found->slope * (found->coordinate - profile->top.coordinate) / 2;
    if (fabs(found->drop - parabola) < 1e-14 * (fabs(profile->fit->loglik) + problem.mass))
        found->drop = parabola;
    arena_release(arena, mark);
}

void profile_visit(const struct profile *profile, const struct profile_point *from, double coordinate,
                   struct profile_point *found)
{
    const size_t size = profile->fit->problem->size;
    const double travelled = from->coordinate - profile->top.coordinate, step = coordinate - from->coordinate;
    const double slope = travelled == 0 ? step / square(larger(profile->se, fabs(step) / 3)) : from->slope;
    for (int attempt = 0; attempt < 2; attempt++) {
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
