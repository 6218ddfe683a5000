/* Conjugate gradients, preconditioned by two chains. One is the tridiagonal part, which is right for
 * rough vectors. In the other each long edge is laid along the nodes under it, which is right for smooth. */
#include "nonparametric/graph_laplacian.h"

#include "num/vector.h"

#include <math.h>
#include <string.h>

enum { MOST_ITERATIONS = 200 };

struct laplacian laplacian_new(size_t nodes, size_t most_edges, struct arena *arena)
{
    return (struct laplacian){nodes,
                              0,
                              arena_take(arena, most_edges, sizeof(struct long_edge)),
                              arena_zeroed(arena, nodes + 2, sizeof(double)),
                              arena_zeroed(arena, nodes + 1, sizeof(double)),
                              arena_zeroed(arena, nodes + 1, sizeof(size_t))};
}

void laplacian_join(struct laplacian *graph, uint32_t low, uint32_t high, double weight)
{
    if (high == low + 1) {
        graph->chain[high] += weight;
        return;
    }
    graph->reach[low] += weight;
    graph->reach[high] += weight;
    size_t *latest = &graph->latest[low];
    if (*latest == 0 || graph->edge[*latest - 1].high != high) {
        graph->edge[graph->edges++] = (struct long_edge){low, high, 0};
        *latest = graph->edges;
    }
    graph->edge[*latest - 1].weight += weight;
}

static void multiply(const struct laplacian *graph, const double *vector, double *product)
{
    product[0] = 0;
    for (size_t k = 1; k <= graph->nodes; k++) {
        product[k] = graph->chain[k] * (vector[k] - vector[k - 1]);
        product[k - 1] -= product[k];
    }
    for (const struct long_edge *edge = graph->edge; edge < graph->edge + graph->edges; edge++) {
        const double flow = edge->weight * (vector[edge->high] - vector[edge->low]);
        product[edge->high] += flow;
        product[edge->low] -= flow;
    }
}

/* The reciprocal pivots, by adding conductances in series so that nothing cancels. */
static double *factor_chain(const struct laplacian *graph, struct arena *arena)
{
    double *inverse = arena_zeroed(arena, graph->nodes + 1, sizeof *inverse), behind = graph->chain[1];
    for (size_t k = 1; k <= graph->nodes; k++) {
        const double grounded = behind + graph->reach[k];
        inverse[k] = 1 / (grounded + graph->chain[k + 1]);
        behind = grounded * graph->chain[k + 1] * inverse[k];
    }
    return inverse;
}

static void solve_chain(const struct laplacian *graph, const double *inverse, const double *vector,
                        double *solution)
{
    solution[0] = 0;
    for (size_t k = 1; k <= graph->nodes; k++)
        solution[k] = (vector[k] + graph->chain[k] * solution[k - 1]) * inverse[k];
    for (size_t k = graph->nodes; k > 1; k--)
        solution[k - 1] += graph->chain[k] * inverse[k - 1] * solution[k];
}

/* The resistance of each link of the second chain. */
static double *lay_edges(const struct laplacian *graph, struct arena *arena)
{
    double *link = arena_zeroed(arena, graph->nodes + 2, sizeof *link);
    for (const struct long_edge *edge = graph->edge; edge < graph->edge + graph->edges; edge++) {
        link[edge->low + 1] += edge->weight * (edge->high - edge->low);
        link[edge->high + 1] -= edge->weight * (edge->high - edge->low);
    }
    double laid = 0;
    for (size_t k = 1; k <= graph->nodes; k++) {
        laid += link[k];
        link[k] = 1 / (graph->chain[k] + fabs(laid));
    }
    return link;
}

/* All that enters beyond a link flows back through it. */
static void add_laid_solution(const struct laplacian *graph, const double *resistance, const double *vector,
                              double *flow, double *solution)
{
    double beyond = 0, level = 0;
    for (size_t k = graph->nodes; k > 0; k--)
        flow[k] = beyond += vector[k];
    for (size_t k = 1; k <= graph->nodes; k++) {
        level += flow[k] * resistance[k];
        solution[k] += level;
    }
}

void laplacian_solve(const struct laplacian *graph, double *vector, struct arena *arena)
{
    const struct arena_mark mark = arena_mark(arena);
    const size_t size = graph->nodes + 1;
    const double *inverse = factor_chain(graph, arena), *resistance = lay_edges(graph, arena);
    double *flow = arena_doubles(arena, size);
    double *residual = arena_copy(arena, vector, size), *work = arena_doubles(arena, size);
    double *direction = arena_zeroed(arena, size, sizeof *direction), enough = 0, last = 1;
    memset(vector, 0, size * sizeof *vector);
    for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
        solve_chain(graph, inverse, residual, work);
        add_laid_solution(graph, resistance, residual, flow, work);
        const double remaining = vector_dot(residual, work, size);
        enough = iteration == 0 ? 1e-7 * remaining : enough;
        if (!(remaining > enough))
            break;
        for (size_t k = 0; k < size; k++)
            direction[k] = work[k] + remaining / last * direction[k];
        multiply(graph, direction, work);
        const double length = remaining / vector_dot(direction, work, size);
        for (size_t k = 0; k < size; k++) {
            vector[k] += length * direction[k];
            residual[k] -= length * work[k];
        }
        last = remaining;
    }
    arena_release(arena, mark);
}
