#include "tool/bayes.h"

#include "cli/results.h"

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
    return belief_read_priors(&inferring->options->belief, request, arena, error);
}

static bool write_results(const struct study *study, const struct inquiry *inquiry,
                          const struct bayes_method *const *method, size_t methods)
{
    struct job *job = study->task->job;
    const size_t count = study->targets.count;
    struct result *result = arena_take(job->arena, methods * count, sizeof *result);
    unsigned columns = WITH_INTERVAL;
    for (size_t m = 0; m < methods; m++) {
        if (!bayes_estimate(method[m], inquiry, study->targets, result + m * count, job->error))
            return false;
        columns |= method[m]->draw ? WITH_SAMPLING : 0u;
    }
    for (size_t t = 0; t < count; t++)
        for (size_t m = 0; m < methods; m++)
            result_write_target(study, columns, &study->targets.of[t], method[m]->name,
                                &result[m * count + t]);
    return true;
}

static bool analyse(const void *tool, const struct study *study)
{
    const struct inferring *inferring = tool;
    const struct bayes_options *options = inferring->options;
    struct inquiry inquiry = belief_inquiry(&options->belief, study);
    inquiry.sampling = (struct sampling){options->draws, options->chains, options->burn};
    if (!belief_survey(&inquiry, study->task->job))
        return false;
    if (options->print_draws)
        return bayes_write_draws(study, &inquiry, inferring->methods ? inferring->method[0] : &bayes_mcmc);
    const struct bayes_method *usual = bayes_default_method(&study->analysis);
    return inferring->methods ? write_results(study, &inquiry, inferring->method, inferring->methods)
                              : write_results(study, &inquiry, &usual, 1);
}

bool bayes_run(struct run *run, const struct bayes_options *options)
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
    return analyser_run(run, &(struct analyser){NULL, &options->belief.analyser, EVERY_PARAMETER,
                                                RANDOM_BAYES, &inferring, prepare, analyse});
}
