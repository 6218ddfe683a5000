/* audit SAMPLES SEED [FIRST [COMPARISON [FAMILY]]]. A sample depends only on the seed and its number, so
 * `audit 1 SEED NUMBER` repeats one, and prints it as the tools read it. COMPARISON is how some names begin.
 * Those of regressions have samples of their own, and run only when named. So does `combined`, which is the
 * deviance of families from families. */
#include "audit.h"

#include "../unit/support/check.h"

#include "base/parallel.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>

static const struct comparison *const comparisons[] = {
    &comparison_survival_quantile,
    &comparison_deviance,
    &comparison_formula,
    &comparison_quad_samplers,
    &comparison_plugin_simulation,
    &comparison_predictive_simulation,
    &comparison_regression_deviance,
    &comparison_regression_samplers,
};

static const char *const combined[][2] = {
    {"weibull3", "shape=2.5,scale=40,threshold=100"},
    {"lognormal3", "meanlog=-5,sdlog=0.6,threshold=0.01"},
    {"shift(exp)", "scale=3,threshold=2"},
    {"cure(weibull)", "shape=1.5,scale=300,fraction=0.9"},
    {"cure(loglogistic3)", "shape=4,scale=1e4,threshold=5e3,fraction=0.6"},
    {"mix(weibull,weibull)", "shape1=2,scale1=2,shape2=7,scale2=10,weight=0.4"},
    {"min(weibull,exp)", "shape1=6,scale1=50,scale2=80"}};

enum { COMPARISONS = COUNT_OF(comparisons), MOST_FAMILIES = 64 };

struct run {
    uint64_t samples, seed, first;
    const char *only; /* may be NULL */
    bool of_regressions, of_combined;
    struct law *law[MOST_FAMILIES];
    size_t laws;
    atomic_size_t compared[COMPARISONS], disagreed[COMPARISONS];
};

void trial_judge(struct trial *trial, bool agrees, const char *format, ...)
{
    trial->score.compared++;
    if (agrees)
        return;
    trial->score.disagreed++;
    char text[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    printf("# sample %" PRIu64 ", %s, %s: %s: %s\n", trial->number, trial->truth.law->name,
           trial->study  ? trial->study->terms->text
           : trial->plan ? trial->plan->kind->name
                         : "no plan",
           trial->comparison, text);
}

static bool is_wanted(const struct run *run, const struct comparison *comparison)
{
    if (run->of_combined)
        return comparison == &comparison_deviance;
    return comparison->of_regressions == run->of_regressions &&
           (!run->only || span_starts(span_of(comparison->name), run->only));
}

static void draw_sample(const struct run *run, struct trial *trial)
{
    const size_t turn = trial->number % run->laws;
    if (run->of_combined)
        trial_draw_large(trial, member_named(run->law[turn], combined[turn][1]));
    else
        trial_draw(trial, run->law[turn]);
    if (run->samples == 1)
        sample_print(&trial->sample);
    trial->fitted = fit_sample(trial->truth.law, &trial->sample, trial->arena);
}

static void draw_regression(const struct run *run, struct trial *trial, struct study *study)
{
    while (!trial->fitted || trial->fitted->analysis.model->stratum->failures == 0) {
        study_free(study);
        *study = (struct study){law_at_random(run->law, run->laws, &trial->random), .arena = trial->arena};
        trial->fitted = study_at_random(study, 40, true, &trial->random);
    }
    trial->study = study;
    trial->truth = study->typical;
    if (run->samples == 1)
        study_print(study);
}

static void audit_sample(struct run *run, uint64_t number, struct arena *arena)
{
    const uint64_t key = random_key(run->seed, number);
    struct trial trial = {.number = number, .random = random_start(key), .arena = arena};
    struct study study = {0};
    if (run->of_regressions)
        draw_regression(run, &trial, &study);
    else
        draw_sample(run, &trial);
    for (size_t i = 0; i < COMPARISONS; i++) {
        if (!is_wanted(run, comparisons[i]) || number / run->laws % comparisons[i]->one_in != 0)
            continue;
        trial.comparison = comparisons[i]->name;
        trial.random = random_start(random_key(key, 1));
        trial.score = (struct score){0};
        comparisons[i]->run(&trial);
        run->compared[i] += trial.score.compared;
        run->disagreed[i] += trial.score.disagreed;
    }
    plan_free(trial.plan);
    sample_free(&trial.sample);
    study_free(&study);
}

static void audit_some(void *shared, size_t begin, size_t end, struct arena *arena)
{
    struct run *run = shared;
    for (size_t i = begin; i < end; i++) {
        const struct arena_mark mark = arena_mark(arena);
        audit_sample(run, run->first + i, arena);
        arena_release(arena, mark);
    }
}

int main(int argc, char **argv)
{
    struct run run = {.only = argc > 4 && *argv[4] ? argv[4] : NULL};
    checks_begin_run(argc, argv, 5, "audit SAMPLES SEED [FIRST [COMPARISON [FAMILY]]]",
                     (uint64_t *[]){&run.samples, &run.seed, &run.first});
    run.of_regressions = run.only && span_starts(span_of(run.only), "regression");
    run.of_combined = run.only && strcmp(run.only, "combined") == 0;
    if (argc == 6)
        run.law[run.laws++] = law_named(argv[5]);
    for (; argc < 6 && run.of_combined && run.laws < COUNT_OF(combined); run.laws++)
        run.law[run.laws] = law_named(combined[run.laws][0]);
    for (; argc < 6 && !run.of_combined && families[run.laws] && run.laws < MOST_FAMILIES; run.laws++)
        run.law[run.laws] = law_of_family(families[run.laws]);
    struct arena arena = {0};
    parallel_for(&(struct threads){.jobs = parallel_cores()}, run.samples, audit_some, &run, &arena);
    for (size_t i = 0; i < COMPARISONS; i++) {
        if (!is_wanted(&run, comparisons[i]))
            continue;
        printf("# %-22s %8zu compared %6zu disagreed\n", comparisons[i]->name, (size_t)run.compared[i],
               (size_t)run.disagreed[i]);
        checks_about("%s", comparisons[i]->name);
        CHECK(run.disagreed[i] == 0);
        CHECK(run.compared[i] > 0 || run.samples == 1);
    }
    arena_free(&arena);
    for (size_t i = 0; i < run.laws; i++)
        law_free(run.law[i]);
    return checks_end();
}
