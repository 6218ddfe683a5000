/* Whether importance weights can be trusted. They are finite and not negative. */
#include "bayes/sampling/diagnostics.h"

#include "num/logspace.h"
#include "num/order_statistics.h"
#include "num/vector.h"

#define LEAST_EFFECTIVE_SHARE 0.1
#define LARGEST_PARETO_K 0.7

/* The shape that is likeliest when minus the shape over the scale is theta. */
static double shape_given(double theta, const double *excess, size_t count)
{
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += log1p(-theta * excess[i]);
    return sum / (double)count;
}

/* Zhang and Stephens (2009): theta's mean over a grid, weighted by its profile likelihood. */
static double fit_shape(const double *excess, size_t count)
{
    const double quartile = excess[(count + 2) / 4 - 1];
    const int nodes = 30 + (int)sqrt((double)count);
    double log_total = -INFINITY, mean = 0;
    for (int j = 0; j < nodes; j++) {
        const double theta = 1 / excess[count - 1] + (1 - sqrt(nodes / (j + 0.5))) / (3 * quartile);
        const double shape = shape_given(theta, excess, count);
        const double log_likelihood = (double)count * (log(-theta / shape) - shape - 1);
        log_total = log_add(log_total, log_likelihood);
        mean += (theta - mean) * exp(log_likelihood - log_total);
    }
    return shape_given(mean, excess, count);
}

double weights_pareto_k(const double *weight, size_t count, struct arena *arena)
{
    const size_t tail = (size_t)ceil(smaller((double)count / 5, 3 * sqrt((double)count)));
    if (tail < 5)
        return NAN;
    const struct arena_mark mark = arena_mark(arena);
    double *sorted = arena_copy(arena, weight, count), *excess = sorted + count - tail;
    order_sort(sorted, NULL, count, arena);
    for (size_t i = 0; i < tail; i++)
        excess[i] -= excess[-1];
    const double shape = fit_shape(excess, tail);
    arena_release(arena, mark);
    return ((double)tail * shape + 5) / ((double)tail + 10); /* their prior: ten draws' worth at a half */
}

void weights_judge(const double *weight, size_t count, struct result *result, struct arena *arena)
{
    result->ess = square(vector_sum(weight, count)) / vector_dot(weight, weight, count);
    if (!(result->ess >= FEWEST_EFFECTIVE))
        result_doubt(result, FLAG_LOW_ESS,
                     "under 400 draws are effective, given their weights; take more, or use quad or mcmc");
    else if (result->ess < LEAST_EFFECTIVE_SHARE * (double)count)
        result_doubt(result, FLAG_LOW_ESS,
                     "under a tenth of the draws are effective, so the heaviest may have been missed; use "
                     "quad or mcmc");
    else if (weights_pareto_k(weight, count, arena) > LARGEST_PARETO_K)
        result_doubt(result, FLAG_LOW_ESS,
                     "the weights have too heavy a tail (Pareto k is over 0.7); use quad or mcmc");
}
