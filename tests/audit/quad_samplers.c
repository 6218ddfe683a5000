/* Quadrature against the samplers: their figures agree within Monte Carlo error where both are ok, and every
 * method, Lindley's too, gives the same verdict on an improper posterior and on a mean that rests on a tail.
 */
#include "monte_carlo.h"
#include "priors.h"

#include "bayes/method.h"
#include "bayes/sampling/results_from_draws.h"

enum { TARGETS = 2 };

static const char *derived_at_random(struct trial *trial)
{
    const double p = trial_probability(trial);
    switch (random_below(&trial->random, 5)) {
    case 0:
        return "mean";
    case 1:
        return arena_printf(trial->arena, "survival:%.9g", member_quantile(&trial->truth, p));
    case 2:
        return arena_printf(trial->arena, "hazard:%.9g", member_quantile(&trial->truth, p));
    default:
        return arena_printf(trial->arena, "quantile:%.12g", p);
    }
}

/* Linex's constant is in units of the true value, from slight to overwhelming. */
static void vary_loss(struct trial *trial, const struct target *target, struct loss *loss)
{
    const double truth = quantity_truth(target->quantity, &trial->truth, NULL);
    const double sign = random_below(&trial->random, 3) ? 1 : -1, size = random_uniform(&trial->random);
    const size_t kind = random_below(&trial->random, 5);
    if (kind == 0 && isnormal(truth))
        *loss = (struct loss){LOSS_LINEX, sign * 0.05 * pow(1e3, size * size) / fabs(truth)};
    if (kind == 1)
        *loss = (struct loss){LOSS_ENTROPY, sign * 0.2 * pow(15, size)};
}

static bool rests_on_tail(const struct result *result)
{
    return result->flag == FLAG_UNSTABLE && strstr(result->reason, "is infinite or rests on a remote tail");
}

static void judge_flags(struct trial *trial, const struct result *exact, const struct result *other,
                        const char *what)
{
    const bool agrees = (exact->flag == FLAG_IMPROPER) == (other->flag == FLAG_IMPROPER) &&
                        !(rests_on_tail(exact) && other->flag != FLAG_UNSTABLE) &&
                        !(exact->flag == FLAG_OK && rests_on_tail(other));
    trial_judge(trial, agrees, "%s: %.9g is %s, and quad's %.9g is %s", what, other->estimate,
                flag_name[other->flag], exact->estimate, flag_name[exact->flag]);
}

static void judge_figures(struct trial *trial, const struct observable *observable,
                          const struct result *exact, const struct result *drawn, const char *what)
{
    const struct draws *draws = &observable->part[0]->draws;
    double *value = arena_doubles(trial->arena, draws->count);
    for (size_t i = 0; i < draws->count; i++)
        value[i] = range_value(observable->range, sampled_coordinate(observable, i));
    simulation_judge(trial, &(struct simulation){value, draws->weight, draws->count, 0},
                     &observable->inference->report, exact, drawn, what);
}

static void compare_method(struct trial *trial, const struct bayes_method *method,
                           const struct inference *inference, struct targets targets,
                           const struct result *exact, const char *options)
{
    struct result result[TARGETS];
    struct bayes_part part = *inference->part; /* a copy, so that the next method does not take its draws */
    struct error error;
    if (!bayes_estimate(method, inference, targets, result, &error))
        return;
    for (size_t i = 0; i < TARGETS; i++) {
        struct observable observable = observable_of_target(inference, &targets.of[i]);
        observable.part[0] = observable.part[1] = &part;
        const char *what = arena_printf(trial->arena, "-m %s -Q %.*s %s", method->name,
                                        SPAN_SHOWN(targets.of[i].quantity->text), options);
        if (result[i].flag != FLAG_NO_MLE && result[i].flag != FLAG_NO_CONVERGENCE)
            judge_flags(trial, &exact[i], &result[i], what);
        if (!method->draw || exact[i].flag != FLAG_OK || result[i].flag != FLAG_OK)
            continue;
        if (part.draws.count == 0)
            part.draws = method->draw(inference, &part); /* the same again */
        judge_figures(trial, &observable, &exact[i], &result[i], what);
    }
}

static void compare_methods(struct trial *trial, const struct inference *inference, struct targets targets,
                            const char *options)
{
    struct result exact[TARGETS];
    struct error error;
    if (!bayes_estimate(&bayes_quad, inference, targets, exact, &error))
        return;
    for (size_t m = 0; bayes_methods[m]; m++)
        if (bayes_methods[m] != &bayes_quad)
            compare_method(trial, bayes_methods[m], inference, targets, exact, options);
}

static void compare(struct trial *trial)
{
    const struct law *law = trial->truth.law;
    if (strcmp(law->name, "gengamma") == 0 && trial->number % 7 != 0) /* it takes a minute */
        return;
    struct inference inference = trial_inference(trial);
    const char *priors = trial_posterior(trial, &inference);
    struct target target[TARGETS];
    target[0] = target_named(
        trial->fitted, law->parameter[random_below(&trial->random, law->parameters)].name, trial->arena);
    target[1] = target_named(trial->fitted, derived_at_random(trial), trial->arena);
    vary_loss(trial, &target[random_below(&trial->random, TARGETS)], &inference.report.loss);
    const char *options =
        arena_printf(trial->arena, "%s%s", report_options(&inference.report, trial->arena), priors);
    compare_methods(trial, &inference, (struct targets){target, TARGETS}, options);
}

static void compare_regression(struct trial *trial)
{
    if (trial->fitted->analysis.model->size > MOST_FOR_DEFAULT_QUAD)
        return;
    struct inference inference = trial_inference(trial);
    const char *priors = trial_slope_posterior(trial, &inference), *text[TARGETS];
    struct target target[TARGETS];
    for (size_t i = 0; i < TARGETS; i++)
        target[i] = trial_regression_target(trial, &text[i]);
    compare_methods(trial, &inference, (struct targets){target, TARGETS},
                    arena_printf(trial->arena, "%s%s (%s; %s)",
                                 report_options(&inference.report, trial->arena), priors, text[0], text[1]));
}

const struct comparison comparison_quad_samplers = {"quad-samplers", 15, .run = compare};
const struct comparison comparison_regression_samplers = {"regression-samplers", 8, compare_regression, true};
