/* stress_regressions SAMPLES SEED [FIRST [FAMILY]]: fits random regressions, and holds each fit against
 * climbs of its own on the whole likelihood, which know nothing of separation. `stress_regressions 1 SEED
 * NUMBER` repeats one, and prints it. */
#include "support/check.h"
#include "support/climb.h"
#include "support/study.h"

#include "base/parallel.h"
#include "num/logspace.h"

#include <inttypes.h>
#include <stdatomic.h>
#include <stdio.h>

enum verdict {
    FITTED,
    SEPARATED,
    NO_MLE,
    UNSTABLE,
    BELOW_SPIKE,
    NO_CONVERGENCE,
    NOT_A_NUMBER,
    BELOW_RIVAL,
    FALSE_OK,
    FALSE_INFINITY,
    FALSE_NO_MLE,
    VERDICTS
};

static const char *const verdict_name[VERDICTS] = {
    "fitted",       "separated",   "no-mle",   "unstable",       "below-spike", "no-convergence",
    "not-a-number", "below-rival", "false-ok", "false-infinity", "false-no-mle"};

enum { MOST_FAMILIES = 64 };

/* A peak that stands less than this above a limit may pass for that limit. */
#define RIPPLE 1e-4

/* Curvatures. A peak between the two may be reported or not. */
#define CLEAR 1e-7
#define FAINT 1e-12

struct run {
    uint64_t samples, seed, first;
    struct law *law[MOST_FAMILIES];
    size_t laws;
    atomic_size_t tally[VERDICTS];
};

struct trial {
    struct random random;
    struct study study;
    const struct fitted *fitted;
    struct summit rival;
    bool held[MOST_CLIMBED];
};

/* How far the likelihood falls from the fit's, at best, with a target held at a coordinate. */
static double drop_at(const struct trial *trial, const struct target *target, double coordinate,
                      const double *start)
{
    const struct fit *fit = trial->fitted->fit;
    const struct climb climb = {trial->fitted->analysis.model, trial->held, target, coordinate};
    return fit->loglik - climb_by_stages(&climb, start, 1).loglik;
}

/* Whether the target changes on the line from the fit's point through the top, and beyond it, at no cost. */
static bool moves_freely(const struct trial *trial, const struct target *target, const double *top)
{
    const struct fit *fit = trial->fitted->fit;
    const struct model *model = trial->fitted->analysis.model;
    double further[MOST_CLIMBED];
    for (size_t c = 0; c < model->size; c++)
        further[c] = 2 * top[c] - fit->point[c];
    const double here = target_at(target, model, top);
    return model_loglik(model, further, NULL, NULL) > fit->loglik - RIPPLE &&
           fabs(target_at(target, model, further) - here) > 0.1 * fabs(here);
}

/* Under separation, from a point that is as good as at the limit. A finite estimate must be the only value
 * at that height. An infinite one can move on outwards at no cost, but not all the way back. */
static enum verdict judge_coefficient(const struct trial *trial, size_t coefficient, const double *top)
{
    const struct model *model = trial->fitted->analysis.model;
    const struct target target = target_of_coefficient(model, coefficient, true, trial->study.arena);
    const struct estimate found = target_estimate(&target, trial->fitted->fit, trial->study.arena);
    const double here = target_at(&target, model, top), unit = model->unit[coefficient];
    if (trial->held[coefficient])
        return SEPARATED;
    if (isfinite(found.coordinate))
        return fabs(here - found.coordinate) < 0.01 * found.se &&
                       drop_at(trial, &target, found.coordinate + found.se, top) > 1e-8 &&
                       drop_at(trial, &target, found.coordinate - found.se, top) > 1e-8
                   ? SEPARATED
                   : FALSE_OK;
    if (isnan(found.coordinate))
        return moves_freely(trial, &target, top) || drop_at(trial, &target, here + unit, top) < RIPPLE ||
                       drop_at(trial, &target, here - unit, top) < RIPPLE
                   ? SEPARATED
                   : FALSE_NO_MLE;
    const double outwards = copysign(unit, found.coordinate);
    return drop_at(trial, &target, here + outwards, top) < RIPPLE &&
                   drop_at(trial, &target, here - 1000 * outwards, top) > RIPPLE
               ? SEPARATED
               : FALSE_INFINITY;
}

static bool has_unflagged_nan(const struct trial *trial)
{
    const struct model *model = trial->fitted->analysis.model;
    for (size_t c = 0; c < model->size; c++) {
        const struct target target = target_of_coefficient(model, c, true, trial->study.arena);
        const struct result result = target_result(&target, trial->fitted->fit, trial->study.arena);
        if (result.flag == FLAG_OK && !isfinite(result.estimate + result.se))
            return true;
    }
    return false;
}

/* Where the spread differs from unit to unit, it can shrink about one failure, and the likelihood then has no
 * bound. As with a mixture, that is no estimate. It shows as an enormous curvature. */
static bool is_spike(const struct model *model, const double *point)
{
    double gradient[MOST_CLIMBED], hessian[MOST_CLIMBED * MOST_CLIMBED];
    bool is_sharp = false;
    model_loglik(model, point, gradient, hessian);
    for (size_t c = 0; c < model->size; c++)
        is_sharp = is_sharp || !(fabs(hessian[c * (model->size + 1)]) * square(model->unit[c]) < 1e8);
    return model->stratum->fail.count > 0 && is_sharp &&
           !climb_is_at_peak(&(struct climb){.model = model}, point, CLEAR);
}

static enum verdict judge(struct trial *trial)
{
    const struct fit *fit = trial->fitted->fit;
    const struct model *model = trial->fitted->analysis.model;
    if (fit->flag == FLAG_UNSTABLE)
        return UNSTABLE;
    if (model->stratum->failures == 0)
        return fit->flag == FLAG_NO_MLE ? NO_MLE : FALSE_OK;
    if (model->stratum->fail.count > 0 &&
        model->stratum->latest_survival <= model->stratum->earliest_failure && fit->flag == FLAG_NO_MLE)
        return NO_MLE;                       /* with no slopes, the law can narrow onto the one time */
    for (size_t c = 0; c < model->size; c++) /* a threshold may stop on a kink */
        trial->held[c] = fit->edge[c] || model_is_threshold(model, c);
    const struct climb anywhere = {.model = model}, off_edges = {model, .held = trial->held};
    trial->rival = climb_from_around(&anywhere, study_true_point(&trial->study, model), 1, &trial->random);
    if (fit->flag == FLAG_NO_CONVERGENCE)
        return NO_CONVERGENCE;
    if (fit->flag == FLAG_NO_MLE) /* its log-likelihood is the height that it saw the climb reach, if any */
        return climb_is_at_peak(&anywhere, trial->rival.point, CLEAR) &&
                       !(trial->rival.loglik < fit->loglik + RIPPLE)
                   ? FALSE_NO_MLE
                   : NO_MLE;
    const double margin = 1e-6 + 1e-10 * fabs(fit->loglik),
                 *far = fit_far_point(fit, fit->point, trial->study.arena);
    if (has_unflagged_nan(trial) || !(fabs(model_loglik(model, far, NULL, NULL) - fit->loglik) < margin))
        return NOT_A_NUMBER;
    if (trial->rival.loglik > fit->loglik + margin)
        return is_spike(model, trial->rival.point) ? BELOW_SPIKE : BELOW_RIVAL;
    if (!fit->separation)
        return climb_is_at_peak(&off_edges, fit->point, FAINT) ? FITTED : FALSE_OK;
    const double *top = trial->rival.loglik > fit->loglik - 1e-8 ? trial->rival.point : far;
    enum verdict verdict = SEPARATED;
    for (size_t c = 0; c < model->size && verdict == SEPARATED; c++)
        verdict = judge_coefficient(trial, c, top);
    return verdict;
}

static void print_point(const char *title, const struct model *model, const double *point, double loglik)
{
    printf("# %s: loglik %.12g at", title, loglik);
    for (size_t c = 0; c < model->size; c++)
        printf(" %s=%.8g", model_parameter(model, c)->name, point[c]);
    printf("\n");
}

static void print_trial(const struct trial *trial)
{
    const struct fit *fit = trial->fitted->fit;
    const struct model *model = trial->fitted->analysis.model;
    const double *truth = study_true_point(&trial->study, model);
    print_point("truth", model, truth, model_loglik(model, truth, NULL, NULL));
    print_point("rival", model, trial->rival.point, trial->rival.loglik);
    if (!isnan(fit->loglik))
        print_point(fit->reason ? fit->reason : "fit", model, fit->point, fit->loglik);
    study_print(&trial->study);
}

static void run_some(void *shared, size_t begin, size_t end, struct arena *arena)
{
    struct run *run = shared;
    for (uint64_t number = run->first + begin; number < run->first + end; number++) {
        const struct arena_mark mark = arena_mark(arena);
        struct trial trial = {.random = random_start(random_key(run->seed, number))};
        while (!trial.fitted) {
            study_free(&trial.study);
            trial.study = (struct study){law_at_random(run->law, run->laws, &trial.random), .arena = arena};
            trial.fitted = study_at_random(&trial.study, 60, true, &trial.random);
        }
        const enum verdict verdict = judge(&trial);
        run->tally[verdict]++;
        if (verdict > BELOW_SPIKE || run->samples == 1)
            printf("# regression %" PRIu64 ": %s: %s, %s%s, %s, %g failures, gap %.3g\n", number,
                   verdict_name[verdict], trial.study.law->name, trial.study.terms->text,
                   trial.study.covariates.steps ? " in steps" : "",
                   trial.study.plan ? trial.study.plan->kind->name : "no plan",
                   trial.fitted->analysis.model->stratum->failures,
                   trial.rival.loglik - trial.fitted->fit->loglik);
        if (run->samples == 1)
            print_trial(&trial);
        study_free(&trial.study);
        arena_release(arena, mark);
    }
}

int main(int argc, char **argv)
{
    struct run run = {0};
    checks_begin_run(argc, argv, 4, "stress_regressions SAMPLES SEED [FIRST [FAMILY]]",
                     (uint64_t *[]){&run.samples, &run.seed, &run.first});
    for (size_t i = 0; families[i] && i < MOST_FAMILIES; i++)
        if (argc < 5 || families[i] == family_find(span_of(argv[4])))
            run.law[run.laws++] = law_of_family(families[i]);
    require(run.laws > 0, &(struct error){.text = "there is no such family"});
    struct arena arena = {0};
    parallel_for(&(struct threads){.jobs = parallel_cores()}, run.samples, run_some, &run, &arena);
    checks_about("%" PRIu64 " regressions from seed %" PRIu64, run.samples, run.seed);
    for (enum verdict verdict = 0; verdict < VERDICTS; verdict++) {
        printf("%-15s %zu\n", verdict_name[verdict], (size_t)run.tally[verdict]);
        CHECK(verdict <= NO_CONVERGENCE || run.tally[verdict] == 0);
    }
    CHECK(run.tally[NO_CONVERGENCE] * 100000 <= run.samples);
    arena_free(&arena);
    for (size_t i = 0; i < run.laws; i++)
        law_free(run.law[i]);
    return checks_end();
}
