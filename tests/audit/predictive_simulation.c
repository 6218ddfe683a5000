/* A Bayes forecast against futures simulated at draws from the posterior. */
#include "monte_carlo.h"
#include "priors.h"
#include "questions.h"

#include "bayes/method.h"
#include "bayes/sampling/diagnostics.h"

static bool has_mixed(const struct draws *draws, size_t size, struct arena *arena)
{
    double *value = arena_doubles(arena, draws->count);
    for (size_t c = 0; c < size; c++) {
        struct result result = result_empty(FLAG_OK, NULL);
        for (size_t i = 0; i < draws->count; i++)
            value[i] = draws->point[i * size + c];
        chains_judge(value, draws->count, draws->chains, &result, arena);
        if (!(result.ess > 1000 && result.rhat < 1.01))
            return false;
    }
    return true;
}

static void compare(struct trial *trial)
{
    struct inference inference = trial_inference(trial);
    const char *priors = trial_posterior(trial, &inference);
    const struct posterior *posterior = &inference.part->posterior;
    const struct question question = trial_question(trial);
    const struct result result =
        forecast_by_posterior(&(struct forecaster){.inference = &inference, .questions = 1}, &question);
    if (result.flag != FLAG_OK)
        return;
    const struct draws draws = bayes_mcmc.draw(&inference, inference.part);
    if (!has_mixed(&draws, posterior->size, trial->arena))
        return;
    double *value = arena_doubles(trial->arena, draws.count);
    for (size_t i = 0; i < draws.count; i++) {
        const struct member member = posterior_at(posterior, draws.point + i * posterior->size, 0);
        value[i] = question_simulate(&question, &member, &trial->random);
    }
    simulation_judge(
        trial, &(struct simulation){value, NULL, draws.count, question.predictand->kind == PREDICTAND_WITHIN},
        &inference.report, &result, NULL,
        arena_printf(trial->arena, "-Q %.*s %s%s", SPAN_SHOWN(question.predictand->text),
                     report_options(&inference.report, trial->arena), priors));
}

const struct comparison comparison_predictive_simulation = {"predictive-simulation", 14, .run = compare};
