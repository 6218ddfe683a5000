#include "bayes/sampling/importance.h"

#include "bayes/moment_status.h"
#include "num/vector.h"

enum { DRAWS_A_STREAM = 256 };

struct weighing {
    const struct posterior *posterior;
    const struct proposal *proposal;
    uint64_t key;
    struct draws *draws;
};

static void draw_streams(void *shared, size_t begin, size_t end, struct arena *arena)
{
    const struct weighing *weighing = shared;
    const struct proposal *proposal = weighing->proposal;
    const struct draws *draws = weighing->draws;
    struct random random = {0};
    for (size_t i = begin * DRAWS_A_STREAM; i < end * DRAWS_A_STREAM && i < draws->count; i++) {
        if (i % DRAWS_A_STREAM == 0)
            random = random_start(random_key(weighing->key, i));
        double *point = draws->point + i * weighing->posterior->size;
        const double proposed = proposal->draw(proposal->context, &random, point, arena);
        const double log_weight = posterior_log_density(weighing->posterior, point) - proposed;
        draws->weight[i] = isfinite(log_weight) ? log_weight : -INFINITY;
    }
}

void importance_draw(const struct inquiry *inquiry, size_t part, const struct proposal *proposal,
                     struct draws *draws)
{
    const struct posterior *posterior = &inquiry->posterior[part];
    const size_t count = inquiry->sampling.draws;
    *draws = (struct draws){.count = count,
                            .point = arena_doubles(inquiry->arena, count * posterior->size),
                            .weight = arena_doubles(inquiry->arena, count)};
    struct weighing weighing = {posterior, proposal, ~random_key(inquiry->key, part), draws};
    parallel_for(inquiry->threads, (count + DRAWS_A_STREAM - 1) / DRAWS_A_STREAM, draw_streams, &weighing,
                 inquiry->arena);
    const double top = vector_max(draws->weight, count);
    if (top == -INFINITY) {
        draws->fault = "no draw from the proposal was one that the posterior allows; use quad or mcmc";
        return;
    }
    for (size_t i = 0; i < count; i++)
        draws->weight[i] = exp(draws->weight[i] - top);
    const double total = vector_sum(draws->weight, count);
    for (size_t i = 0; i < count; i++) /* a lighter draw lies in the tail that is cut off */
        draws->weight[i] = draws->weight[i] > TAIL_CUT * total ? draws->weight[i] / total : 0;
}
