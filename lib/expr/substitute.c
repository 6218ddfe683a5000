#include "expr/substitute.h"

#include "base/memory.h"

#include <stdlib.h>

static expr copy_of(struct graph *to, struct node node, const struct substitution *leaves, const expr *copy)
{
    if (node.op == OP_TIME || node.op == OP_AXIS)
        return node.op == OP_TIME ? leaves->time : leaves->axis;
    if (node.op == OP_COORDINATE)
        return leaves->coordinate[(size_t)node.value];
    for (int i = 0; i < 3 && node.operand[i] != NO_EXPR; i++)
        node.operand[i] = copy[node.operand[i]];
    return expr_node(to, node.op, node.value, node.operand[0], node.operand[1], node.operand[2]);
}

void expr_substitute(struct graph *to, const struct graph *from, const struct substitution *leaves,
                     expr *expression, size_t count)
{
    bool *needed = graph_needed(from, expression, count);
    expr *copy = memory_zeroed(graph_size(from), sizeof *copy);
    for (size_t e = 0; e < graph_size(from); e++)
        if (needed[e])
            copy[e] = copy_of(to, from->node[e], leaves, copy);
    for (size_t i = 0; i < count; i++)
        expression[i] = copy[expression[i]];
    free(needed);
    free(copy);
}
