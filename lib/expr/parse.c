#include "expr/parse.h"

#include "base/number_text.h"
#include "expr/stable_forms.h"

#include <math.h>

enum function {
    EXP,
    LOG,
    EXPM1,
    LOG1P,
    SQRT,
    SIN,
    COS,
    TAN,
    ATAN,
    PNORM,
    FIRST_BUILT_IN,
    LOG1MEXP = FIRST_BUILT_IN,
    LOG1PEXP,
    LGAMMA,
    LGAMMAPEAK,
    DIGAMMA,
    QNORMLOG,
    PGAMMA,
    BELOW,
    FIRST_OF_TERMS,
    ARRHENIUS = FIRST_OF_TERMS,
    LOG10,
    LOG2,
    FUNCTIONS
};

static const char *const function_name[FUNCTIONS] = {
    "exp",     "log",      "expm1",  "log1p",    "sqrt",      "sin",    "cos",
    "tan",     "atan",     "pnorm",  "log1mexp", "log1pexp",  "lgamma", "lgammapeak",
    "digamma", "qnormlog", "pgamma", "below",    "arrhenius", "log10",  "log2"};

struct parser {
    struct graph *graph;
    struct span text;
    size_t at;
    int depth;
    const struct vocabulary *vocabulary;
    struct error *error;
};

static expr parse_sum(struct parser *parser);
static expr parse_signed(struct parser *parser);

static char peek(struct parser *parser)
{
    while (parser->at < parser->text.length && is_blank(parser->text.text[parser->at]))
        parser->at++;
    return parser->at < parser->text.length ? parser->text.text[parser->at] : (char)'\0';
}

static bool take(struct parser *parser, char wanted)
{
    const bool found = peek(parser) == wanted;
    parser->at += found;
    return found;
}

/* Puts the column before the error that is set. */
static expr locate(const struct parser *parser, size_t at)
{
    error_prepend(parser->error, "formula, column %zu: ", at + 1);
    return NO_EXPR;
}

static expr expected(const struct parser *parser, const char *what)
{
    const struct span rest = span_from(parser->text, parser->at);
    if (rest.length == 0)
        error_set(parser->error, EXIT_USAGE, "expected %s, but the formula ends", what);
    else
        error_set(parser->error, EXIT_USAGE, "expected %s at '%.*s'", what, SPAN_SHOWN(rest));
    return locate(parser, parser->at);
}

static expr apply(struct graph *graph, enum function function, const expr *argument)
{
    const expr a = argument[0];
    switch (function) {
    case EXP:
        return expr_exp(graph, a);
    case LOG:
        return expr_log(graph, a);
    case EXPM1:
        return expr_unary(graph, OP_EXPM1, a);
    case LOG1P:
        return expr_log1p(graph, a);
    case SQRT:
        return expr_power(graph, a, expr_constant(graph, 0.5));
    case SIN:
        return expr_unary(graph, OP_SIN, a);
    case COS:
        return expr_unary(graph, OP_COS, a);
    case TAN: {
        const expr sine = expr_unary(graph, OP_SIN, a);
        return expr_divide(graph, sine, expr_unary(graph, OP_COS, a));
    }
    case ATAN:
        return expr_unary(graph, OP_ATAN, a);
    case PNORM:
        return expr_exp(graph, expr_unary(graph, OP_LOG_PNORM, a));
    case LOG1MEXP:
        return expr_log1mexp(graph, a);
    case LOG1PEXP:
        return expr_unary(graph, OP_LOG1PEXP, a);
    case LGAMMA:
        return expr_unary(graph, OP_LOG_GAMMA, a);
    case LGAMMAPEAK:
        return expr_unary(graph, OP_LOG_GAMMA_PEAK, a);
    case DIGAMMA:
        return expr_node(graph, OP_LOG_GAMMA, 1, a, NO_EXPR, NO_EXPR);
    case QNORMLOG:
        return expr_unary(graph, OP_QNORM_LOG, a);
    case PGAMMA:
        return expr_exp(graph,
                        expr_node(graph, OP_LOG_GAMMA_LOWER, 0, a, expr_log(graph, argument[1]), NO_EXPR));
    case ARRHENIUS: /* kelvins for each electronvolt, over the temperature in kelvins */
        return expr_divide(graph, expr_constant(graph, 11604.518),
                           expr_add(graph, a, expr_constant(graph, 273.15)));
    case LOG10:
    case LOG2:
        return expr_divide(graph, expr_log(graph, a),
                           expr_constant(graph, function == LOG2 ? M_LN2 : M_LN10));
    default:
        return expr_select(graph, a, argument[1], argument[2]);
    }
}

static expr parse_call(struct parser *parser, enum function function)
{
    if (!take(parser, '('))
        return expected(parser, "'(' after a function's name");
    expr argument[3] = {NO_EXPR, NO_EXPR, NO_EXPR};
    const int count = function == BELOW ? 3 : function == PGAMMA ? 2 : 1;
    for (int i = 0; i < count; i++) {
        argument[i] = parse_sum(parser);
        if (argument[i] == NO_EXPR)
            return NO_EXPR;
        if (!take(parser, i + 1 < count ? ',' : ')'))
            return expected(parser, i + 1 < count ? "','" : "an operator or ')'");
    }
    return apply(parser->graph, function, argument);
}

static bool continues_name(char byte)
{
    return is_letter(byte) || is_digit(byte) || byte == '_';
}

size_t expr_column_length(struct span text)
{
    if (span_starts(text, "`")) {
        const char *end = memchr(text.text + 1, '`', text.length - 1);
        return end && end > text.text + 1 ? (size_t)(end + 1 - text.text) : 0;
    }
    size_t length = span_starts(text, "$");
    while (length < text.length && (continues_name(text.text[length]) ||
                                    (unsigned char)text.text[length] > 0x7f || text.text[length] == '.'))
        length++;
    return length > 0 && !is_digit(text.text[0]) && text.text[0] != '.' ? length : 0;
}

static bool is_in_dialect(int function, enum dialect dialect)
{
    return function < FIRST_BUILT_IN ||
           dialect == (function < FIRST_OF_TERMS ? DIALECT_BUILT_IN : DIALECT_TERM);
}

static expr parse_name(struct parser *parser)
{
    const size_t start = parser->at;
    const enum dialect dialect = parser->vocabulary->dialect;
    parser->at += dialect == DIALECT_TERM ? expr_column_length(span_from(parser->text, start)) : 0;
    while (dialect != DIALECT_TERM && parser->at < parser->text.length &&
           continues_name(parser->text.text[parser->at]))
        parser->at++;
    const struct span name = {parser->text.text + start, parser->at - start};
    for (int i = 0; i < FUNCTIONS; i++)
        if (is_in_dialect(i, dialect) && span_is(name, function_name[i]) &&
            (dialect != DIALECT_TERM || peek(parser) == '('))
            return parse_call(parser, (enum function)i);
    if (peek(parser) == '(') {
        if (span_is(name, "ln")) /* only here, since it may name a parameter too */
            return parse_call(parser, LOG);
        error_set(parser->error, EXIT_USAGE,
                  "unknown function '%.*s'; write * for a product, or use one of:", SPAN_SHOWN(name));
        for (int i = 0; i < FUNCTIONS; i++)
            if (is_in_dialect(i, dialect))
                error_offer(parser->error, function_name[i]);
        return locate(parser, start);
    }
    if (span_is(name, "pi"))
        return expr_constant(parser->graph, M_PI);
    const expr meaning = parser->vocabulary->resolve(parser->vocabulary->context, name, parser->error);
    return meaning == NO_EXPR ? locate(parser, start) : meaning;
}

static expr parse_atom(struct parser *parser)
{
    if (take(parser, '(')) {
        const expr inner = parse_sum(parser);
        return inner == NO_EXPR || take(parser, ')') ? inner : expected(parser, "an operator or ')'");
    }
    const bool is_word = is_letter(peek(parser));
    if (is_word || (parser->vocabulary->dialect == DIALECT_TERM &&
                    expr_column_length(span_from(parser->text, parser->at)) > 0))
        return parse_name(parser);
    double value = 0;
    const char *end =
        number_scan(parser->text.text + parser->at, parser->text.text + parser->text.length, &value);
    if (!end)
        return expected(parser, "a number, a name or '('");
    parser->at = (size_t)(end - parser->text.text);
    return expr_constant(parser->graph, value);
}

static expr parse_power(struct parser *parser)
{
    const expr base = parse_atom(parser);
    if (base == NO_EXPR || !take(parser, '^'))
        return base;
    const expr exponent = parse_signed(parser);
    return exponent == NO_EXPR ? NO_EXPR : expr_power(parser->graph, base, exponent);
}

static expr parse_signed(struct parser *parser)
{
    if (parser->depth > MAX_FORMULA_DEPTH) {
        error_set(parser->error, EXIT_USAGE, "nested beyond the limit of %d levels", MAX_FORMULA_DEPTH);
        return locate(parser, parser->at);
    }
    bool negative = false;
    for (char sign; (sign = peek(parser)) == '-' || sign == '+'; parser->at++)
        negative ^= sign == '-';
    parser->depth++;
    const expr e = parse_power(parser);
    parser->depth--;
    return negative && e != NO_EXPR ? expr_negate(parser->graph, e) : e;
}

static expr parse_product(struct parser *parser)
{
    expr product = parse_signed(parser);
    for (char sign; product != NO_EXPR && ((sign = peek(parser)) == '*' || sign == '/');) {
        parser->at++;
        const expr factor = parse_signed(parser);
        if (factor == NO_EXPR)
            return NO_EXPR;
        product = (sign == '*' ? expr_multiply : expr_divide)(parser->graph, product, factor);
    }
    return product;
}

static expr parse_sum(struct parser *parser)
{
    expr sum = parse_product(parser);
    while (sum != NO_EXPR && (peek(parser) == '+' || peek(parser) == '-')) {
        const expr term = parse_product(parser); /* which takes the sign as its own */
        sum = term == NO_EXPR ? NO_EXPR : expr_careful_add(parser->graph, sum, term);
    }
    return sum;
}

expr expr_parse(struct graph *graph, struct span text, size_t offset, const struct vocabulary *vocabulary,
                struct error *error)
{
    if (text.length - offset > MAX_FORMULA_BYTES) {
        error_set(error, EXIT_USAGE, "the formula has %zu bytes; the limit is %d", text.length - offset,
                  MAX_FORMULA_BYTES);
        return NO_EXPR;
    }
    struct parser parser = {graph, text, offset, 0, vocabulary, error};
    const expr e = parse_sum(&parser);
    return e == NO_EXPR || parser.at == text.length ? e : expected(&parser, "an operator");
}
