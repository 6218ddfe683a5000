/* stress_causes SAMPLES SEED [FIRST]: fits random samples with causes or horizons, and holds each fit against
 * climbs from about the truth. `stress_causes 1 SEED NUMBER` repeats one, and prints it. */
#include "support/check.h"
#include "support/climb.h"
#include "support/competing.h"

#include "base/parallel.h"

#include <stdatomic.h>
#include <stdio.h>

enum verdict { FITTED, FLAGGED, NO_MLE, NO_CONVERGENCE, BELOW_RIVAL, FALSE_NO_MLE, VERDICTS };

static const char *const verdict_name[VERDICTS] = {"fitted",         "unstable",    "no-mle",
                                                   "no-convergence", "below-rival", "false-no-mle"};
static const char *const family[] = {"weibull",     "weibull", "exp",   "lognormal",
                                     "loglogistic", "ge",      "gamma", "frechet"};

struct stress {
    uint64_t samples, seed, first;
    struct law *law[COUNT_OF(family)];
    atomic_size_t tally[VERDICTS];
};

static double sometimes(double chance, struct random *random)
{
    return random_uniform(random) < chance ? random_below(random, 3) ? random_uniform(random) : 1 : 0;
}

static struct competing_outline outline_at_random(const struct stress *run, struct random *random)
{
    struct competing_outline outline = {.causes = (size_t[]){0, 2, 2, 3}[random_below(random, 4)],
                                        .groups = 1};
    for (size_t j = 0; j < MOST_COMPETING; j++)
        outline.law[j] = run->law[random_below(random, COUNT_OF(family))];
    outline.units = (size_t)(10 * pow(12, random_uniform(random)));
    outline.masked = 0.8 * sometimes(0.6, random);
    outline.inspected = sometimes(0.25, random);
    outline.late_entry = sometimes(0.15, random);
    outline.truncated = outline.causes ? sometimes(0.1, random) : 1;
    outline.terms = random_below(random, 6) ? NULL : "x";
    return outline;
}

/* A climb that never levels off is on its way to a spike, which does not count against a true peak. */
static enum verdict judge(const struct competing *competing, const struct fit *fit, struct summit *rival,
                          struct random *random, struct arena *arena)
{
    const struct climb climb = {.model = competing->analysis.model};
    *rival = climb_from_around(&climb, competing_true_point(competing, arena), 4, random);
    const bool is_peak = climb_is_at_peak(&climb, rival->point, 1e-4);
    if (fit->flag == FLAG_NO_MLE)
        return is_peak && !(rival->loglik < fit->loglik + 1e-4) ? FALSE_NO_MLE : NO_MLE;
    if (fit->flag == FLAG_NO_CONVERGENCE)
        return NO_CONVERGENCE;
    if (fit->flag == FLAG_UNSTABLE)
        return FLAGGED;
    const double margin = model_lacks_cause(fit->model, fit->point) ? 4 : 1e-5; /* as censor(7) says */
    return rival->loglik > fit->loglik + margin && (is_peak || !law_causes(fit->model->law)) ? BELOW_RIVAL
                                                                                             : FITTED;
}

static void run_some(void *shared, size_t begin, size_t end, struct arena *arena)
{
    struct stress *run = shared;
    for (uint64_t number = run->first + begin; number < run->first + end; number++) {
        const struct arena_mark mark = arena_mark(arena);
        struct random random = random_start(random_key(run->seed, number));
        const struct competing_outline outline = outline_at_random(run, &random);
        struct competing competing = {0};
        if (competing_draw(&competing, &outline, &random, arena)) {
            const struct fit *fit = fits_by_likelihood(&competing.analysis, NEWTON_EXACT, NULL, arena);
            struct summit rival;
            const enum verdict verdict = judge(&competing, fit, &rival, &random, arena);
            run->tally[verdict]++;
            if (verdict > NO_MLE || run->samples == 1)
                printf("# sample %ju: %s: %s%s, %zu units, masked %.2f, inspected %.2f, truncated %.2f: %.9g "
                       "against %.9g\n",
                       (uintmax_t)number, verdict_name[verdict], fit->model->law->name,
                       outline.terms ? " -x x" : "", outline.units, outline.masked, outline.inspected,
                       outline.truncated, fit->loglik, rival.loglik);
            for (size_t c = 0; run->samples == 1 && c < fit->model->size; c++)
                printf("# %s at coordinate %.9g against %.9g\n", model_parameter(fit->model, c)->name,
                       fit->point[c], rival.point[c]);
            if (run->samples == 1)
                competing_print(&competing);
        }
        competing_free(&competing);
        arena_release(arena, mark);
    }
}

int main(int argc, char **argv)
{
    struct stress run = {0};
    checks_begin_run(argc, argv, 3, "stress_causes SAMPLES SEED [FIRST]",
                     (uint64_t *[]){&run.samples, &run.seed, &run.first});
    for (size_t i = 0; i < COUNT_OF(family); i++)
        run.law[i] = law_named(family[i]);
    struct arena arena = {0};
    parallel_for(&(struct threads){.jobs = parallel_cores()}, run.samples, run_some, &run, &arena);
    checks_about("%ju samples from seed %ju", (uintmax_t)run.samples, (uintmax_t)run.seed);
    for (enum verdict verdict = 0; verdict < VERDICTS; verdict++)
        printf("%-15s %zu\n", verdict_name[verdict], (size_t)run.tally[verdict]);
    CHECK((run.tally[NO_CONVERGENCE] + run.tally[BELOW_RIVAL] + run.tally[FALSE_NO_MLE]) * 200 <=
          run.tally[FITTED]);
    arena_free(&arena);
    for (size_t i = 0; i < COUNT_OF(family); i++)
        law_free(run.law[i]);
    return checks_end();
}
