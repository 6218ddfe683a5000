/* The methods of point estimation, on every family in every setting. */
#include "support/check.h"
#include "support/rival.h"
#include "support/scene.h"

#include "fit/estimators/estimator.h"
#include "num/logspace.h"

static void test_against_rival(const struct scene *scene, const struct fit *fit)
{
    const struct model *model = fit->model;
    double truth[MAX_PARAMETERS];
    for (size_t s = 0; s < model->size; s++)
        truth[s] = scene->truth.coordinate[model_column(model, s)->parameter];
    struct random random = random_start(0);
    struct rival rival = rival_search(model, truth, 3, &random);
    CHECK(fit->flag != FLAG_NO_CONVERGENCE);
    if (fit->flag == FLAG_OK)
        CHECK_CLOSE(larger(fit->loglik, rival.loglik), fit->loglik, 1e-9);
    else
        CHECK(!rival_is_peak(model, &rival) || rival.loglik < fit->loglik + 1e-6);
}

struct course {
    double last;
    int steps, falls;
};

static void follow(void *listener, const double *point, double loglik)
{
    (void)point;
    struct course *course = listener;
    course->falls += course->steps++ > 0 && !(loglik >= course->last - 1e-12 * fabs(loglik));
    course->last = loglik;
}

static void test_iterations(const struct estimator *method, const struct fitted *fitted, struct arena *arena)
{
    struct error error;
    struct fit *fits = fits_new(&fitted->analysis, arena);
    CHECK(method->estimate(&fitted->analysis, fits, arena, &error));
    const struct fit *top = fitted->fit;
    if (!CHECK(fits->flag == top->flag) || top->flag != FLAG_OK)
        return;
    CHECK_CLOSE(fits->loglik, top->loglik, 1e-10);
    for (size_t s = 0, size = top->model->size; s < size; s++)
        CHECK(fabs(fits->point[s] - top->point[s]) <= 1e-6 * sqrt(top->covariance[s * (size + 1)]));
    struct course course = {0};
    method->trace(&fitted->analysis, 0, top, &(struct tracer){follow, &course}, arena);
    CHECK(course.falls == 0);
    CHECK_CLOSE(course.last, top->loglik, 1e-10);
}

/* Families with a rate and no scale, such as lindley, change shape with the unit of time. */
static bool is_free_of_unit(const struct specification *specification, size_t groups)
{
    const struct law *law = specification->law;
    const bool has_odds = law_has_edge(law, EDGE_ODDS);
    const bool is_tied = groups > 1 && memchr(specification->common, true, law->parameters);
    return !memchr(specification->fixed.given, true, law->parameters) && !(has_odds && is_tied) &&
           (has_odds || !strstr(law->name, "lindley"));
}

static void test_rescaled(struct scene *scene, const struct fitted *fitted)
{
    const double factor = 0x1p20 / 3;
    const struct result before = estimate_of(fitted, "median", &scene->arena);
    sample_rescale(&scene->sample, factor);
    const struct result after = estimate_of(
        fit_specified(&scene->specification, &scene->sample, &scene->arena), "median", &scene->arena);
    if (CHECK(after.flag == before.flag) && before.flag == FLAG_OK) {
        CHECK_RELATIVE(after.estimate, factor * before.estimate, 1e-7);
        CHECK_RELATIVE(after.se, factor * before.se, 1e-4);
    }
}

static void test_scene(struct scene *scene)
{
    const struct fitted *fitted = fit_specified(&scene->specification, &scene->sample, &scene->arena);
    test_against_rival(scene, fitted->fit);
    for (size_t i = 0; estimators[i]; i++)
        if (estimators[i]->trace)
            test_iterations(estimators[i], fitted, &scene->arena);
    if (is_free_of_unit(&scene->specification, scene->sample.frame.groups))
        test_rescaled(scene, fitted);
}

int main(int argc, char **argv)
{
    checks_begin();
    for_each_scene(test_scene, 1, argc, argv);
    return checks_end();
}
