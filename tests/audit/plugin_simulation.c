/* A plug-in forecast against futures simulated at the MLE. */
#include "monte_carlo.h"
#include "priors.h"
#include "questions.h"

enum { FUTURES = 20000 };

static void compare(struct trial *trial)
{
    const struct inference inference = trial_inference(trial);
    const struct question question = trial_question(trial);
    struct forecaster forecaster = {.inference = &inference, .questions = 1, .fits = trial->fitted->fit};
    const struct result result = forecast_by_estimate(&forecaster, &question);
    if (result.flag != FLAG_OK)
        return;
    double *value = arena_doubles(trial->arena, FUTURES);
    const struct member member = fits_member(inference.analysis, trial->fitted->fit, 0);
    for (size_t i = 0; i < FUTURES; i++)
        value[i] = question_simulate(&question, &member, &trial->random);
    simulation_judge(
        trial, &(struct simulation){value, NULL, FUTURES, question.predictand->kind == PREDICTAND_WITHIN},
        &inference.report, &result, NULL,
        arena_printf(trial->arena, "-Q %.*s %s", SPAN_SHOWN(question.predictand->text),
                     report_options(&inference.report, trial->arena)));
}

const struct comparison comparison_plugin_simulation = {"plugin-simulation", 5, .run = compare};
