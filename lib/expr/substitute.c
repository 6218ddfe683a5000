#include "expr/substitute.h"

#include "base/memory.h"

#include <stdlib.h>

/* Either the dummy is replaced, and `leaves` is NULL, or the other leaves are. */
static expr copy_of(struct graph *to, struct node node, const struct substitution *leaves, expr dummy,
                    const expr *copy)
{
    if (!leaves && node.op == OP_DUMMY)
        return dummy;
    if (leaves && (node.op == OP_TIME || node.op == OP_AXIS))
        return node.op == OP_TIME ? leaves->time : leaves->axis;
    if (leaves && node.op == OP_COORDINATE)
        return leaves->coordinate[(size_t)node.value];
    for (int i = 0; i < 3 && node.operand[i] != NO_EXPR; i++)
        node.operand[i] = copy[node.operand[i]];
    return expr_node(to, node.op, node.value, node.operand[0], node.operand[1], node.operand[2]);
}

static void copy_all(struct graph *to, const struct graph *from, const struct substitution *leaves,
                     expr dummy, expr *expression, size_t count)
{
    const size_t size = graph_size(from);
    bool *needed = graph_needed(from, expression, count);
    expr *copy = memory_zeroed(size, sizeof *copy);
    for (size_t e = 0; e < size; e++)
        if (needed[e])
            copy[e] = copy_of(to, from->node[e], leaves, dummy, copy);
    for (size_t i = 0; i < count; i++)
        expression[i] = copy[expression[i]];
    free(needed);
    free(copy);
}

void expr_substitute(struct graph *to, const struct graph *from, const struct substitution *leaves,
                     expr *expression, size_t count)
{
    copy_all(to, from, leaves, NO_EXPR, expression, count);
}

expr expr_at_dummy(struct graph *graph, expr e, expr value)
{
    copy_all(graph, graph, NULL, value, &e, 1);
    return e;
}
