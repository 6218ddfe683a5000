#include "bayes/method.h"

#include "bayes/sampling/results_from_draws.h"

const struct bayes_method *const bayes_methods[] = {&bayes_quad,     &bayes_mcmc,    &bayes_is,
                                                    &bayes_is_gamma, &bayes_lindley, NULL};

const struct bayes_method *bayes_default_method(const struct analysis *analysis)
{
    return analysis->model->size <= MOST_FOR_DEFAULT_QUAD && quad_follows(analysis->model) ? &bayes_quad
                                                                                           : &bayes_mcmc;
}

bool bayes_suits(const struct bayes_method *method, const struct inference *inference, size_t parts,
                 struct error *error)
{
    const size_t draws = inference->sampling.draws, parameters = parts * inference->analysis->model->size;
    return (!method->suits || method->suits(inference, error)) &&
           (!method->draw || (double)draws * (double)parameters <= MAX_DRAWS ||
            bad_usage(error, "%zu draws of %zu parameters are past the limit of %.0f in all; lower -N", draws,
                      parameters, MAX_DRAWS));
}

static void release_work(struct bayes_part *part, size_t parts, struct arena *arena, struct arena_mark mark)
{
    for (size_t i = 0; i < parts; i++)
        part[i] = (struct bayes_part){.posterior = part[i].posterior, .number = part[i].number};
    arena_release(arena, mark);
}

/* Many separate groups go one at a time, so that memory does not grow with them. Two may have contrasts. */
bool bayes_estimate(const struct bayes_method *method, const struct inference *inference,
                    struct targets targets, struct result *result, struct error *error)
{
    if (!bayes_suits(method, inference, 1, error))
        return false;
    const size_t parts = inference->analysis->parts;
    const bool has_many = parts > 2;
    const struct threads silent = {.jobs = inference->threads->jobs};
    struct inference own = *inference;
    own.threads = has_many ? &silent : inference->threads;
    const struct arena_mark mark = arena_mark(inference->arena);
    for (size_t i = 0; i < targets.count; i++) {
        const struct observable observable = observable_of_target(&own, &targets.of[i]);
        result[i] =
            method->draw ? sampled_estimate(&observable, method->draw) : method->estimate(&observable);
        observable_doubt(&observable, &result[i]);
        const bool ends_work =
            i + 1 == targets.count || (has_many && targets.of[i + 1].part != targets.of[i].part);
        if (ends_work)
            release_work(has_many ? observable.part[0] : inference->part, has_many ? 1 : parts,
                         inference->arena, mark);
        if (ends_work || !method->draw) /* a sampler reports its own */
            inference_progress(inference, i + 1, targets.count);
    }
    return true;
}
