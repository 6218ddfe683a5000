/* The one finite end of the interval of a target that separation takes to an infinity. The path sets out from
 * a point on the way there, at which the units that the limit leaves out have begun to count. */
#include "fit/separation/separation.h"
#include "interval/profile/path_following.h"
#include "num/logspace.h"
#include "num/root.h"

struct drop_search {
    const struct fit *fit;
    double drop; /* that is sought */
    struct arena *arena;
};

static double excess_drop(double distance, void *context)
{
    const struct drop_search *search = context;
    const struct separation *separation = search->fit->separation;
    const struct arena_mark mark = arena_mark(search->arena);
    const double drop =
        search->fit->loglik -
        model_loglik(separation->whole,
                     separation_point(separation, search->fit->point, distance, search->arena), NULL, NULL);
    arena_release(search->arena, mark);
    return isnan(drop) ? distance < 0 ? 1 : -1 : smaller(1, drop / search->drop - 1);
}

static double distance_with_drop(const struct fit *fit, double drop, struct arena *arena)
{
    struct drop_search search = {fit, drop, arena};
    double near = 0, far = 0;
    while (near > -1e4 && excess_drop(near, &search) < 0)
        near = 2 * near - 1e-3;
    while (far < 1e4 && excess_drop(far, &search) >= 0)
        far = 2 * far + 1e-3;
    return root_between(excess_drop, &search, near, far, 1e-9);
}

struct profile_end profile_end_from_infinity(const struct fit *fit, const struct target *target,
                                             double infinity, double signed_root, struct arena *arena)
{
    const struct separation *separation = fit->separation;
    struct fit whole = *fit;
    whole.model = separation->whole;
    whole.point = arena_copy(arena, fit_far_point(fit, fit->point, arena), fit->model->size);
    struct profile_end end = {infinity, true, .nearest = {infinity, .point = whole.point}};
    if (!(signed_root * infinity > 0))
        return end;
    const double drop = square(signed_root) / 2, outer = distance_with_drop(fit, drop / 16, arena),
                 inner = distance_with_drop(fit, drop / 2, arena);
    end = (struct profile_end){-infinity, false, .nearest = end.nearest};
    if (!(inner < outer))
        return end;
    whole.point = separation_point(separation, fit->point, outer, arena);
    struct profile profile = profile_unexplored(&whole, target, 1e-8, arena);
    struct profile_point start = {.drop = drop / 2,
                                  .point = separation_point(separation, fit->point, inner, arena)};
    start.coordinate = target_at(target, whole.model, start.point);
    profile.top.coordinate = target_at(target, whole.model, whole.point);
    profile.se = fabs(start.coordinate - profile.top.coordinate);
    struct path path;
    path_init(&path, &profile, signed_root);
    const enum ending ending = seek_higher_ridges(
        &path, profile.se > 0 ? path_from(&path, &start) : END_UNKNOWN, &(struct extremes){0});
    return (struct profile_end){ending == END_FOUND ? path.end : -infinity, ending != END_UNKNOWN,
                                .nearest = *path_furthest(&path)};
}
