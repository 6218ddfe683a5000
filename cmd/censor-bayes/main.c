/* censor-bayes: posterior estimates and credible intervals, or draws. */

#include "cli/prior_options.h"
#include "cli/result_rows.h"
#include "write_draws.h"

struct bayes_options {
    struct posterior_options posterior;
    const char *methods;
    uint64_t draws, chains, burn;
    bool print_draws;
};

struct inferring {
    const struct bayes_options *options;
    const struct bayes_method **method;
    size_t methods; /* 0 where each sample's size chooses one */
};

static const char *name_of(size_t i)
{
    return bayes_methods[i] ? bayes_methods[i]->name : NULL;
}

static bool prepare(void *tool, struct request *request, struct arena *arena, struct error *error)
{
    const struct inferring *inferring = tool;
    return priors_of_request(&inferring->options->posterior, request, arena, error);
}

static bool write_results(const struct fitting *fitting, const struct inference *inference,
                          const struct bayes_method *const *method, size_t methods, unsigned columns)
{
    struct job *job = fitting->task->job;
    const size_t count = fitting->targets.count;
    struct result *result = arena_take(job->arena, methods * count, sizeof *result);
    for (size_t m = 0; m < methods; m++) {
        if (!bayes_estimate(method[m], inference, fitting->targets, result + m * count, job->error))
            return false;
        columns |= method[m]->draw ? WITH_SAMPLING : 0u;
    }
    for (size_t t = 0; t < count; t++)
        for (size_t m = 0; m < methods; m++)
            result_write_target(fitting, columns, &fitting->targets.of[t], method[m]->name,
                                &result[m * count + t]);
    return true;
}

static bool analyse(const void *tool, const struct fitting *fitting)
{
    const struct inferring *inferring = tool;
    const struct bayes_options *options = inferring->options;
    struct inference inference = inference_of_options(&options->posterior, fitting);
    inference.sampling = (struct sampling){options->draws, options->chains, options->burn};
    if (!inference_prepare(&inference, fitting))
        return false;
    if (options->print_draws)
        return bayes_write_draws(fitting, &inference,
                                 inferring->methods ? inferring->method[0] : &bayes_mcmc);
    const struct bayes_method *usual = bayes_default_method(&fitting->analysis);
    /* The causes alone and together may have different methods by default, but share a table. */
    const unsigned room = fitting->task->sample->frame.causes ? WITH_SAMPLING : 0u;
    return inferring->methods
               ? write_results(fitting, &inference, inferring->method, inferring->methods, WITH_INTERVAL)
               : write_results(fitting, &inference, &usual, 1, WITH_INTERVAL | room);
}

static bool bayes_run(struct run *run, const struct bayes_options *options)
{
    struct inferring inferring = {.options = options};
    size_t *chosen = NULL;
    if (options->methods &&
        !choose_methods(options->methods, name_of, &chosen, &inferring.methods, &run->arena, &run->error))
        return false;
    inferring.method = arena_take(&run->arena, inferring.methods, sizeof(const struct bayes_method *));
    for (size_t m = 0; m < inferring.methods; m++) {
        inferring.method[m] = bayes_methods[chosen[m]];
        if (options->print_draws && (m > 0 || !inferring.method[m]->draw))
            return bad_usage(&run->error,
                             "--draws prints those of one sampling method; give -m one of mcmc, is "
                             "and is-gamma");
    }
    if (options->chains > options->draws)
        return bad_usage(&run->error, "-N counts the draws of all %ju chains; raise it, or lower --chains",
                         (uintmax_t)options->chains);
    return fitting_tool_run(
        run, &(struct fitting_tool){NULL, &options->posterior.analyser, EVERY_PARAMETER, RANDOM_BAYES,
                                    &inferring, prepare, analyse,
                                    .names_coefficients = priors_name_coefficients(&options->posterior),
                                    .splits_causes = !options->print_draws});
}

static const struct tool tool = {"censor-bayes", "[FILE]...",
                                 "Give each sample's posterior estimates and credible intervals, or draws.",
                                 "censor-apply -s type2:r=18 bearings.txt |\n"
                                 "  censor-bayes -d ge --prior shape=gamma:4.5,1 -Q shape,quantile:0.1"};

#define AT(member) .offset = offsetof(struct bayes_options, member)

static const struct option_spec specs[] = {
    {"method", 'm', "LIST",
     "quad (default up to 3 free parameters),\n"
     "mcmc (default beyond), is, is-gamma, lindley",
     option_joined, AT(methods)},
    {"loss", 0, "LOSS", "squared (default), absolute, linex:C, entropy:Q", option_loss, AT(posterior.loss)},
    {"interval", 0, "hpd|equal", "the shortest (default), or with equal tails", option_choice,
     AT(posterior.interval)},
    {"size", 'N', "N", "draws in all (20000)", option_whole, AT(draws), 1, MAX_DRAWS},
    {"chains", 0, "N", "for mcmc (4)", option_whole, AT(chains), 1, 1000},
    {"burn", 0, "N", "draws that tune each chain and are dropped (1000)", option_whole, AT(burn), 0,
     MAX_DRAWS},
    {"draws", 0, NULL, "print the draws instead", option_flag, AT(print_draws)},
    {0},
};

int main(int argc, char **argv)
{
    const struct sampling usual = USUAL_SAMPLING;
    struct bayes_options options = {
        .posterior = {.analyser.seed = DEFAULT_SEED, .confidence = DEFAULT_CONFIDENCE},
        .draws = usual.draws,
        .chains = usual.chains,
        .burn = usual.burn};
    struct fit_options *analyser = &options.posterior.analyser;
    const struct option_group groups[] = {MODEL_GROUPS(analyser),
                                          {quantity_specs, analyser, NULL},
                                          {prior_specs, &options.posterior, NULL},
                                          {specs, &options, NULL},
                                          {confidence_specs, &options.posterior.confidence, NULL},
                                          {seed_specs, &analyser->seed, NULL},
                                          READING_GROUP(&analyser->reading),
                                          {0}};
    struct run run;
    const bool good = run_start(&run, &tool, OUTPUT_RESULTS, groups, argc, argv) && bayes_run(&run, &options);
    return run_finish(&run, good);
}
