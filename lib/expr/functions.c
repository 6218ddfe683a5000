#include "expr/functions.h"

#include "expr/parse.h"
#include "expr/stable_forms.h"

#include <math.h>

static expr square_root(struct graph *graph, expr a)
{
    return expr_power(graph, a, expr_constant(graph, 0.5));
}

static expr tangent(struct graph *graph, expr a)
{
    const expr sine = expr_unary(graph, OP_SIN, a);
    return expr_divide(graph, sine, expr_unary(graph, OP_COS, a));
}

static expr normal_cdf(struct graph *graph, expr a)
{
    return expr_exp(graph, expr_unary(graph, OP_LOG_PNORM, a));
}

static expr gamma_function(struct graph *graph, expr a)
{
    return expr_exp(graph, expr_unary(graph, OP_LOG_GAMMA, a));
}

static expr gamma_cdf(struct graph *graph, const expr *argument)
{
    return expr_exp(
        graph, expr_node(graph, OP_LOG_GAMMA_LOWER, 0, argument[1], expr_log(graph, argument[0]), NO_EXPR));
}

static expr beta_cdf(struct graph *graph, const expr *argument)
{
    const expr log_x = expr_log(graph, argument[0]),
               log_odds = expr_subtract(graph, log_x, expr_log1mexp(graph, log_x));
    return expr_exp(graph, expr_node(graph, OP_LOG_BETA_LOWER, 0, argument[1], log_odds, argument[2]));
}

static expr below(struct graph *graph, const expr *argument)
{
    return expr_select(graph, argument[0], argument[1], argument[2]);
}

/* Kelvins for each electronvolt, over the temperature in kelvins. */
static expr arrhenius(struct graph *graph, expr a)
{
    return expr_divide(graph, expr_constant(graph, 11604.518),
                       expr_add(graph, a, expr_constant(graph, 273.15)));
}

static expr common_log(struct graph *graph, expr a)
{
    return expr_divide(graph, expr_log(graph, a), expr_constant(graph, M_LN10));
}

static expr binary_log(struct graph *graph, expr a)
{
    return expr_divide(graph, expr_log(graph, a), expr_constant(graph, M_LN2));
}

enum {
    BUILT_IN = 1 << DIALECT_BUILT_IN,
    FAMILIES = 1 << DIALECT_FAMILY | BUILT_IN,
    TERMS = 1 << DIALECT_TERM,
    ALL = FAMILIES | TERMS
};

const struct function functions[] = {
    {"exp", ALL, 1, .of_one = expr_exp},
    {"log", ALL, 1, .of_one = expr_log},
    {"expm1", ALL, 1, .op = OP_EXPM1},
    {"log1p", ALL, 1, .of_one = expr_log1p},
    {"sqrt", ALL, 1, .of_one = square_root},
    {"sin", ALL, 1, .op = OP_SIN},
    {"cos", ALL, 1, .op = OP_COS},
    {"tan", ALL, 1, .of_one = tangent},
    {"atan", ALL, 1, .op = OP_ATAN},
    {"pnorm", ALL, 1, .of_one = normal_cdf},
    {"asin", FAMILIES, 1, .op = OP_ASIN},
    {"sinh", FAMILIES, 1, .op = OP_SINH},
    {"cosh", FAMILIES, 1, .op = OP_COSH},
    {"tanh", FAMILIES, 1, .op = OP_TANH},
    {"erf", FAMILIES, 1, .op = OP_ERF},
    {"gamma", FAMILIES, 1, .of_one = gamma_function},
    {"lgamma", FAMILIES, 1, .op = OP_LOG_GAMMA},
    {"pgamma", FAMILIES, 2, .of_several = gamma_cdf},
    {"pbeta", FAMILIES, 3, .of_several = beta_cdf},

    {"below", BUILT_IN, 3, .of_several = below}, /* the second where the first is negative, else the third */
    {"log1mexp", BUILT_IN, 1, .of_one = expr_log1mexp},
    {"log1pexp", BUILT_IN, 1, .op = OP_LOG1PEXP},
    {"asinh", BUILT_IN, 1, .op = OP_ASINH},
    {"expremainder", BUILT_IN, 1, .op = OP_EXP_REMAINDER},
    {"digamma", BUILT_IN, 1, .op = OP_LOG_GAMMA, .order = 1},
    {"lgammapeak", BUILT_IN, 1, .op = OP_LOG_GAMMA_PEAK},
    {"qnormlog", BUILT_IN, 1, .op = OP_QNORM_LOG},
    {"logmills", BUILT_IN, 1, .op = OP_LOG_MILLS},
    {"logmillsslope", BUILT_IN, 1, .op = OP_LOG_MILLS, .order = 1},
    {"prenticeheight", BUILT_IN, 1, .op = OP_PRENTICE_HEIGHT},
    {"logprentice", BUILT_IN, 2, .op = OP_LOG_PRENTICE_LOWER},

    {"arrhenius", TERMS, 1, .of_one = arrhenius},
    {"log10", TERMS, 1, .of_one = common_log},
    {"log2", TERMS, 1, .of_one = binary_log},
    {0},
};

expr function_call(struct graph *graph, const struct function *function, const expr argument[3])
{
    return function->of_one ? function->of_one(graph, argument[0])
           : function->of_several
               ? function->of_several(graph, argument)
               : expr_node(graph, function->op, function->order, argument[0], argument[1], argument[2]);
}
