/* Linear equations whose matrix is the Laplacian of a graph on nodes 0 to `nodes`, with node 0 held at 0. */
#ifndef CENSOR_NONPARAMETRIC_GRAPH_LAPLACIAN_H
#define CENSOR_NONPARAMETRIC_GRAPH_LAPLACIAN_H

#include "base/memory.h"

#include <stdint.h>

struct long_edge {
    uint32_t low, high;
    double weight;
};

struct laplacian {
    size_t nodes, edges;
    struct long_edge *edge; /* those that pass over a node */
    double *chain;          /* the weight between each node and the one before */
    double *reach;          /* the weight of each node's other edges */
    size_t *latest;         /* 1 + the number of each node's last edge, to which its like are added */
};

struct laplacian laplacian_new(size_t nodes, size_t most_edges, struct arena *arena);
void laplacian_join(struct laplacian *graph, uint32_t low, uint32_t high, double weight);

/* Replaces the right-hand side by the solution, to a few digits. Neighbours must all be joined. */
void laplacian_solve(const struct laplacian *graph, double *vector, struct arena *arena);

#endif
