/* Profile intervals on every family in every setting, each end against a simplex search. */
#include "support/check.h"
#include "support/rival.h"
#include "support/scene.h"

#include "interval/bootstrap/signed_root.h"
#include "interval/profile/profile.h"
#include "num/logspace.h"

struct leash {
    const struct model *model;
    const struct target *target;
    double centre, length;
};

static double pull(const void *context, const double *point, double *gradient, double *hessian)
{
    const struct leash *leash = context;
    const double found = target_jet(leash->target, leash->model, point, gradient, hessian);
    return -square((found - leash->centre) / leash->length);
}

static double off_edge(const struct fit *fit, size_t coefficient)
{
    const struct model *model = fit->model;
    if (model_is_threshold(model, coefficient))
        return fit->point[coefficient] - 0.1 * model->unit[coefficient];
    const struct member member = model_at(model, fit->point, model_column(model, coefficient)->group == 1);
    return member.coordinate[model_parameter(model, coefficient)->odds_over];
}

/* Where the simplex can be relied on to find the top. */
static bool is_plain(const struct law *law)
{
    return law->limits == 0 && !law_has_edge(law, EDGE_ODDS) && !law_has_edge(law, EDGE_EARLIEST);
}

/* How far the log-likelihood falls where the target is held at this coordinate; at most, as the search may
 * fail. */
static double drop_at(const struct fit *fit, const struct target *target, double from, double to)
{
    struct leash leash = {fit->model, target, to, fabs(to - from)};
    struct model held = *fit->model;
    const struct penalty penalty = {pull, &leash, INFINITY};
    double unit[MAX_PARAMETERS];
    for (size_t s = 0; s < held.size; s++)
        unit[s] = fit->edge[s] ? held.unit[s]
                               : smaller(held.unit[s], 3 * sqrt(fit->covariance[s * (held.size + 1)]));
    held.unit = unit;
    held.penalty = &penalty;
    struct rival rival = {0};
    for (size_t s = 0; s < held.size; s++)
        rival.point[s] = fit->edge[s] ? off_edge(fit, s) : fit->point[s];
    struct random random = random_start(0);
    for (int round = 0; round < 5; round++) {
        leash.length /= round < 4 ? 3 : 1;
        rival = rival_search(&held, rival.point, round == 1 ? 3 : 1, &random);
    }

    const double miss = sqrt(-pull(&leash, rival.point, NULL, NULL)) * leash.length;
    return miss > 0.005 * fabs(to - from) ? INFINITY : fit->loglik - rival.loglik;
}

static void check_end(const struct fit *fit, const struct target *target, double centre, double end,
                      double cut, struct arena *arena)
{
    const double drop = drop_at(fit, target, centre, end);
    if (drop < cut - 0.01) /* then it must be as far as the quantity goes */
        CHECK(drop_at(fit, target, centre, end + 0.02 * (end - centre)) > cut);
    else if (is_plain(fit->model->law)) {
        CHECK_CLOSE(drop, cut, 0.004);
        struct profile profile;
        profile_init(&profile, fit, target, 1e-4, arena);
        CHECK_RELATIVE(profile_signed_root(&profile, end), copysign(sqrt(2 * cut), centre - end), 1e-3);
    }
}

static void test_quantity(const struct fitted *fitted, const char *name, struct arena *arena)
{
    const struct target target = target_named(fitted, name, arena);
    const struct fit *fit = &fitted->fit[target.part];
    const struct range *scale = &target.quantity->range;
    const struct confidence both = confidence_at(0.95, SIDE_TWO), lower = confidence_at(0.975, SIDE_LOWER);
    struct result result = target_result(&target, fitted->fit, arena), bound = result;
    if (result.flag != FLAG_OK || result.se == 0)
        return;
    profile_interval(fit, &target, &both, &result, arena);
    profile_interval(fit, &target, &lower, &bound, arena);
    CHECK(result.flag == FLAG_OK && result.lower < result.estimate && result.estimate < result.upper);
    if (!law_has_edge(fit->model->law, EDGE_EARLIEST))
        CHECK_RELATIVE(bound.lower, result.lower, 1e-6); /* else the two tails are unequal */
    CHECK(bound.upper == scale->high);
    for (int side = 0; side < 2; side++) {
        const double end = range_coordinate(scale, side ? result.upper : result.lower);
        if (isfinite(end))
            check_end(fit, &target, range_coordinate(scale, result.estimate), end, square(both.z) / 2, arena);
    }
}

static void test_scene(struct scene *scene)
{
    struct arena *arena = &scene->arena;
    const struct law *law = scene->truth.law;
    const double time = member_quantile(&scene->truth, 0.3);
    const char *name[MAX_PARAMETERS + 50];
    size_t names = 0;
    for (const struct quantity_kind *kind = quantity_kinds; kind->form; kind++) {
        const int length = (int)strcspn(kind->form, ":");
        if (kind->jet)
            name[names++] = kind->form[length] ? arena_printf(arena, "%.*s:%.17g", length, kind->form,
                                                              kind->form[length + 1] == 'T' ? time : 0.1)
                                               : kind->form;
    }
    for (size_t i = 0; i < law->parameters; i++)
        if (!scene->specification.fixed.given[i])
            name[names++] = law->parameter[i].name;
    if (scene->sample.frame.groups == 2) {
        name[names++] = "ratio:median";
        name[names++] = arena_printf(arena, "diff:survival:%.17g", time);
    }
    test_quantity(fit_specified(&scene->specification, &scene->sample, arena),
                  name[random_below(&scene->random, names)], arena);
}

int main(int argc, char **argv)
{
    checks_begin();
    for_each_scene(test_scene, 1, argc, argv);
    return checks_end();
}
