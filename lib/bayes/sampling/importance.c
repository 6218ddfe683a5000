#include "bayes/sampling/importance.h"

#include "bayes/moment_status.h"
#include "num/vector.h"

enum { DRAWS_A_STREAM = 256 };

struct weighing {
    const struct posterior *posterior;
    proposal *propose;
    const void *context;
    uint64_t key;
    struct draws *draws;
};

static void draw_streams(void *shared, size_t begin, size_t end, struct arena *arena)
{
    const struct weighing *weighing = shared;
    const struct draws *draws = weighing->draws;
    struct random random = {0};
    for (size_t i = begin * DRAWS_A_STREAM; i < end * DRAWS_A_STREAM && i < draws->count; i++) {
        if (i % DRAWS_A_STREAM == 0)
            random = random_start(random_key(weighing->key, i));
        double *point = draws->point + i * weighing->posterior->size;
        const double proposed = weighing->propose(weighing->context, &random, point, arena);
        const double log_weight = posterior_log_density(weighing->posterior, point) - proposed;
        draws->weight[i] = isfinite(log_weight) ? log_weight : -INFINITY;
    }
}

struct draws importance_draw(const struct inference *inference, const struct bayes_part *part,
                             proposal *propose, const void *context)
{
    const size_t count = inference->sampling.draws;
    double *weight = arena_doubles(inference->arena, count);
    struct draws draws = {count, 0, arena_doubles(inference->arena, count * part->posterior.size), weight,
                          NULL};
    struct weighing weighing = {&part->posterior, propose, context, ~random_key(inference->key, part->number),
                                &draws};
    parallel_for(inference->threads, (count + DRAWS_A_STREAM - 1) / DRAWS_A_STREAM, draw_streams, &weighing,
                 inference->arena);
    const double top = vector_max(weight, count);
    if (top == -INFINITY)
        return (struct draws){
            .fault = "no draw from the proposal was one that the posterior allows; use quad or mcmc"};
    for (size_t i = 0; i < count; i++)
        weight[i] = exp(weight[i] - top);
    const double total = vector_sum(weight, count);
    for (size_t i = 0; i < count; i++) /* a lighter draw lies in the tail that is cut off */
        weight[i] = weight[i] > TAIL_CUT * total ? weight[i] / total : 0;
    return draws;
}
