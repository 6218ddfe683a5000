#include "law/scope.h"

#include "law/family.h"

void scope_define(struct scope *scope, struct span name, expr meaning)
{
    scope->name[scope->names] = name;
    scope->meaning[scope->names++] = meaning;
}

expr scope_resolve(void *scope, struct span name, struct error *error)
{
    const struct scope *own = scope;
    for (size_t i = 0; i < own->names; i++)
        if (span_equal(own->name[i], name))
            return own->meaning[i];
    error_set(error, EXIT_USAGE, "unknown name '%.*s'", SPAN_SHOWN(name));
    return NO_EXPR;
}

expr scope_parse(struct scope *scope, struct span text, size_t offset)
{
    const struct vocabulary vocabulary = {scope_resolve, scope,
                                          scope->law->own_family ? DIALECT_FAMILY : DIALECT_BUILT_IN, NULL};
    return expr_parse(&scope->graph, text, offset, &vocabulary, scope->error);
}

expr scope_parse_law(struct scope *scope)
{
    const char *text = scope->law->family->law;
    return scope_parse(scope, span_of(text), strcspn(text, ":") + 1);
}

static expr parameter_value(struct graph *graph, const struct range *range, expr coordinate)
{
    if (range->low == range->high)
        return expr_constant(graph, range->low);
    if (range->link == LINK_IDENTITY)
        return coordinate;
    const expr reversed = expr_negate(graph, coordinate);
    if (range->link == LINK_BELOW)
        return expr_subtract(graph, expr_constant(graph, range->high), expr_exp(graph, reversed));
    expr excess = expr_exp(graph, coordinate);
    if (range->link == LINK_BETWEEN) {
        const expr share = expr_exp(graph, expr_negate(graph, expr_unary(graph, OP_LOG1PEXP, reversed)));
        excess = expr_multiply(graph, expr_constant(graph, range->high - range->low), share);
    }
    return expr_add(graph, expr_constant(graph, range->low), excess);
}

void scope_open(struct scope *scope, const char *input, bool is_positive, size_t divisor)
{
    const struct law *law = scope->law, *own = law->base ? law->base : law;
    struct graph *graph = &scope->graph;
    graph->positive_time = is_positive;
    scope->names = 0;
    for (size_t i = 0; i < law->parameters; i++) {
        const expr coordinate = scope->variable[i] = expr_leaf(graph, OP_COORDINATE, (double)i);
        if (i < own->parameters)
            scope_define(
                scope, span_of(own->parameter[i].name),
                parameter_value(graph, &own->parameter[i].range,
                                law->reciprocals >> i & 1 ? expr_negate(graph, coordinate) : coordinate));
    }
    expr x = scope->variable[law->parameters] = expr_leaf(graph, OP_AXIS, 0),
         t = expr_leaf(graph, OP_TIME, 0);
    if (divisor != NO_PARAMETER) {
        t = expr_multiply(graph, t, expr_exp(graph, expr_negate(graph, scope->variable[divisor])));
        x = is_positive ? expr_subtract(graph, x, scope->variable[divisor]) : t;
    }
    scope_define(scope, span_of(input), scope->time = t);
    scope_define(scope, span_of("x"), scope->axis = x);
}
