/* stress SAMPLES SEED [FIRST [FAMILY]]: fits random samples and holds each fit against the true parameters
 * and a slow search. A sample depends only on the seed and its number, so `stress 1 SEED NUMBER` repeats one,
 * and prints it. */
#include "support/any_plan.h"
#include "support/check.h"
#include "support/rival.h"
#include "support/trial.h"

#include "base/number_text.h"
#include "base/parallel.h"
#include "num/logspace.h"

#include <inttypes.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>

enum verdict {
    FITTED,
    NO_MLE,
    NO_CONVERGENCE,
    NOT_A_NUMBER,
    BELOW_TRUTH,
    BELOW_RIVAL,
    FALSE_NO_MLE,
    VERDICTS
};

static const char *const verdict_name[VERDICTS] = {
    "fitted", "no-mle", "no-convergence", "not-a-number", "below-truth", "below-rival", "false-no-mle"};

enum { MOST_FAMILIES = 64 };

/* A peak that stands less than this above a limit of its family may pass for that limit. */
#define RIPPLE 1e-4

struct run {
    uint64_t samples, seed, first;
    struct law *law[MOST_FAMILIES];
    size_t laws, plans;
    atomic_size_t tally[VERDICTS];
};

struct trial {
    struct random random;
    struct member truth;
    struct plan *plan; /* NULL for units watched one by one */
    struct sample sample;
    const struct fitted *fitted;
    struct rival rival;
};

static const struct number_list *loads_at_random(double units, struct random *random, struct arena *arena)
{
    struct number_list *load = arena_take(arena, 1, sizeof *load);
    *load = (struct number_list){arena_doubles(arena, (size_t)units), (size_t)units};
    for (size_t i = 0; i < load->count; i++)
        load->item[i] = i == 0 ? 1 : load->item[i - 1] * (0.9 + 0.4 * random_uniform(random));
    return load;
}

static bool fits_in_doubles(const struct member *member)
{
    return member->law->whole_line ||
           (member_quantile(member, 1e-4) > 1e-280 && member_quantile(member, 1 - 1e-4) < 1e280);
}

/* To about two digits, as records often are, which brings ties. */
static void round_times(struct sample *sample)
{
    for (size_t i = 0; i < sample->rows; i++) {
        int exponent = 0;
        const double fraction = frexp(sample->time[i], &exponent);
        sample->time[i] = ldexp(trunc(32 * fraction) / 32, exponent);
    }
}

/* Small samples are both the hard ones and the cheap ones, so most are small. */
static void draw_sample(const struct run *run, struct trial *trial, struct arena *arena)
{
    struct random *random = &trial->random;
    const struct law *law = run->law[random_below(random, run->laws)];
    const double time = pow(10, 24 * random_uniform(random) - 12);
    do
        trial->truth = member_at_random(law, time, 2.5, random);
    while (!fits_in_doubles(&trial->truth));
    const double largest = random_below(random, 12) == 0 ? 10000 : 100;
    double units = round(2 * pow(largest / 2, random_uniform(random)));
    const double share = 0.999 * pow(0.001, pow(random_uniform(random), 3));
    const size_t kind = random_below(random, run->plans + 1);
    if (kind == run->plans) {
        sample_of_all_rows(&trial->sample, &trial->truth, (size_t)smaller(units, 300),
                           random_below(random, 2), random_bits(random));
        return;
    }
    trial->plan = plan_at_random(plan_kinds[kind], &trial->truth, share, &units, random);
    if (units <= 20 && random_below(random, 8) == 0 && !plan_is(trial->plan, PLAN_WITHDRAWS) &&
        !plan_is(trial->plan, PLAN_INSPECTS)) {
        const struct number_list *load = loads_at_random(units, random, arena);
        const size_t systems = 1 + random_below(random, 4);
        sample_simulate_systems(&trial->sample, &trial->truth, trial->plan, load, systems,
                                random_bits(random), arena);
    } else {
        sample_simulate(&trial->sample, &trial->truth, trial->plan, units, random_bits(random));
        if (!trial->sample.detailed && random_below(random, 8) == 0)
            round_times(&trial->sample);
    }
}

static bool has_unflagged_nan(const struct fitted *fitted, struct arena *arena)
{
    const struct law *law = fitted->specification.law;
    for (size_t i = 0; i <= law->parameters; i++) {
        const struct result result =
            estimate_of(fitted, i < law->parameters ? law->parameter[i].name : "median", arena);
        if (isnan(result.estimate) || (result.flag == FLAG_OK && !isfinite(result.estimate + result.se)))
            return true;
    }
    return !isfinite(fitted->fit->loglik);
}

static enum verdict judge(struct trial *trial, struct arena *arena)
{
    const struct fit *fit = trial->fitted->fit;
    const struct model *model = fit->model;
    if (model->stratum->failures == 0)
        return fit->flag == FLAG_NO_MLE ? NO_MLE : BELOW_RIVAL;
    if (fit->flag == FLAG_NO_MLE && !model->law->whole_line && model->stratum->earliest_failure == 0)
        return NO_MLE; /* a lifetime underflowed */
    const size_t starts = trial->sample.rows > 100 ? 1 : 2 * model->size - 1;
    trial->rival = rival_search(model, trial->truth.coordinate, starts, &trial->random);
    const double margin = 1e-6 + 1e-10 * fabs(trial->rival.loglik);
    if (fit->flag == FLAG_NO_CONVERGENCE)
        return NO_CONVERGENCE;
    if (fit->flag == FLAG_NO_MLE) /* its log-likelihood is the height that it saw the climb reach, if any */
        return rival_is_peak(model, &trial->rival) && !(trial->rival.loglik < fit->loglik + RIPPLE)
                   ? FALSE_NO_MLE
                   : NO_MLE;
    if (has_unflagged_nan(trial->fitted, arena))
        return NOT_A_NUMBER;
    const double loglik = model_loglik(model, fit->point, NULL, NULL);
    if (!(fabs(loglik - fit->loglik) < margin))
        return NOT_A_NUMBER;
    if (model_loglik(model, trial->truth.coordinate, NULL, NULL) > loglik + margin)
        return BELOW_TRUTH;
    return trial->rival.loglik > loglik + margin ? BELOW_RIVAL : FITTED;
}

static void print_point(const char *title, const struct law *law, const double *point, double loglik)
{
    printf("# %s: loglik %.12g at coordinates", title, loglik);
    for (size_t i = 0; i < law->parameters; i++)
        printf(" %.10g", point[i]);
    printf("\n");
}

static void print_trial(const struct trial *trial, struct arena *arena)
{
    const struct fit *fit = trial->fitted->fit;
    const struct law *law = trial->truth.law;
    print_point("truth", law, trial->truth.coordinate, loglik_at(&trial->truth, &trial->sample, arena));
    print_point("rival", law, trial->rival.point, trial->rival.loglik);
    if (!isnan(fit->loglik))
        print_point(fit->reason ? fit->reason : "fit", law, fit->point, fit->loglik);
    sample_print(&trial->sample);
}

static void run_some(void *shared, size_t begin, size_t end, struct arena *arena)
{
    struct run *run = shared;
    for (uint64_t number = run->first + begin; number < run->first + end; number++) {
        const struct arena_mark mark = arena_mark(arena);
        struct trial trial = {.random = random_start(random_key(run->seed, number))};
        draw_sample(run, &trial, arena);
        trial.fitted = fit_specified(&(struct specification){.law = trial.truth.law}, &trial.sample, arena);
        const enum verdict verdict = judge(&trial, arena);
        run->tally[verdict]++;
        if (verdict > NO_MLE || run->samples == 1)
            printf("# sample %" PRIu64 ": %s: %s, %s, %zu rows\n", number, verdict_name[verdict],
                   trial.truth.law->name, trial.plan ? trial.plan->kind->name : "no plan", trial.sample.rows);
        if (run->samples == 1)
            print_trial(&trial, arena);
        plan_free(trial.plan);
        sample_free(&trial.sample);
        arena_release(arena, mark);
    }
}

int main(int argc, char **argv)
{
    struct run run = {0};
    checks_begin_run(argc, argv, 4, "stress SAMPLES SEED [FIRST [FAMILY]]",
                     (uint64_t *[]){&run.samples, &run.seed, &run.first});
    if (argc == 5)
        run.law[run.laws++] = law_named(argv[4]);
    for (; argc < 5 && families[run.laws] && run.laws < MOST_FAMILIES; run.laws++)
        run.law[run.laws] = law_of_family(families[run.laws]);
    while (plan_kinds[run.plans])
        run.plans++;
    struct arena arena = {0};
    parallel_for(&(struct threads){.jobs = parallel_cores()}, run.samples, run_some, &run, &arena);
    checks_about("%" PRIu64 " samples from seed %" PRIu64, run.samples, run.seed);
    for (enum verdict verdict = 0; verdict < VERDICTS; verdict++) {
        printf("%-15s %zu\n", verdict_name[verdict], (size_t)run.tally[verdict]);
        CHECK(verdict <= NO_CONVERGENCE || run.tally[verdict] == 0);
    }
    CHECK(run.tally[NO_CONVERGENCE] * 100000 <= run.tally[FITTED]);
    arena_free(&arena);
    for (size_t i = 0; i < run.laws; i++)
        law_free(run.law[i]);
    return checks_end();
}
