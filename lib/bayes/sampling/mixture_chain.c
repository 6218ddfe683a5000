/* The method mcmc where one map cannot serve. Fresh points from a mixture pass between the peaks, and steps
 * that are shaped by a nearby component reach whatever the mixture has missed. */
#include "bayes/sampling/mixture_chain.h"

#include "bayes/sampling/diagnostics.h"
#include "bayes/sampling/student_mixture.h"

struct state {
    double *point, log_density;
    double term[MOST_STUDENTS], total; /* of the mixture's density */
};

struct chain {
    const struct student_mixture *mixture;
    struct random random;
    struct state *here, *trial;
};

static void evaluate(const struct chain *chain, struct state *state)
{
    state->log_density = posterior_log_density(chain->mixture->posterior, state->point);
    state->total = student_mixture_density(chain->mixture, state->point, state->term);
}

/* `odds` are those of the move back against the move. */
static void decide(struct chain *chain, double odds)
{
    if (!(exp(chain->trial->log_density - chain->here->log_density) * odds > random_uniform(&chain->random)))
        return;
    struct state *left = chain->here;
    chain->here = chain->trial;
    chain->trial = left;
}

static void jump(struct chain *chain)
{
    student_mixture_draw(chain->mixture, &chain->random, chain->trial->point);
    evaluate(chain, chain->trial);
    decide(chain, chain->here->total / chain->trial->total);
}

static void step(struct chain *chain)
{
    const struct state *here = chain->here, *trial = chain->trial;
    const size_t size = chain->mixture->posterior->size,
                 k = student_choose(chain->mixture, here->term, here->total, &chain->random);
    student_step(&chain->mixture->of[k], size, here->point,
                 3 * random_uniform(&chain->random) / sqrt((double)size), &chain->random, trial->point);
    evaluate(chain, chain->trial);
    decide(chain, trial->term[k] / trial->total * (here->total / here->term[k]));
}

struct sampler {
    const struct inference *inference;
    uint64_t key;
    struct student_mixture mixture;
    struct draws draws;
};

static void run_chains(void *shared, size_t begin, size_t end, struct arena *arena)
{
    const struct sampler *sampler = shared;
    const struct posterior *posterior = sampler->mixture.posterior;
    const struct draws *draws = &sampler->draws;
    const size_t size = posterior->size, burn = sampler->inference->sampling.burn;
    for (size_t number = begin; number < end; number++) {
        struct state state[2] = {{.point = arena_copy(arena, posterior->mode, size)},
                                 {.point = arena_doubles(arena, size)}};
        struct chain chain = {&sampler->mixture, random_start(random_key(sampler->key, number)), state,
                              state + 1};
        const size_t first = chain_start(draws->count, draws->chains, number),
                     length = chain_start(draws->count, draws->chains, number + 1) - first;
        evaluate(&chain, chain.here);
        for (size_t i = 0; i < burn + length; i++) {
            for (size_t j = 0; j < (size + 1) / 2; j++)
                jump(&chain);
            for (size_t j = 0; j <= size / 4; j++)
                step(&chain);
            if (i >= burn)
                memcpy(draws->point + (first + i - burn) * size, chain.here->point, size * sizeof(double));
        }
    }
}

struct draws mixture_chains(const struct inference *inference, const struct bayes_part *part)
{
    const size_t count = inference->sampling.draws;
    const uint64_t key = random_key(inference->key, part->number);
    struct sampler sampler = {inference,
                              key,
                              student_mixture_fit(&part->posterior, ~key, inference->arena),
                              {count, inference->sampling.chains,
                               .point = arena_doubles(inference->arena, count * part->posterior.size)}};
    parallel_for(inference->threads, sampler.draws.chains, run_chains, &sampler, inference->arena);
    return sampler.draws;
}
