#include "expr/parse.h"

#include "base/number_text.h"
#include "expr/functions.h"
#include "expr/stable_forms.h"

#include <math.h>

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

/* From just after the parenthesis. */
static expr parse_call(struct parser *parser, const struct function *function)
{
    expr argument[3] = {NO_EXPR, NO_EXPR, NO_EXPR};
    const int count = function->arguments;
    for (int i = 0; i < count; i++) {
        argument[i] = parse_sum(parser);
        if (argument[i] == NO_EXPR)
            return NO_EXPR;
        if (!take(parser, i + 1 < count ? ',' : ')'))
            return expected(parser, i + 1 < count ? "','" : "an operator or ')'");
    }
    return function_call(parser->graph, function, argument);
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

static expr parse_name(struct parser *parser)
{
    const size_t start = parser->at;
    const enum dialect dialect = parser->vocabulary->dialect;
    parser->at += dialect == DIALECT_TERM ? expr_column_length(span_from(parser->text, start)) : 0;
    while (dialect != DIALECT_TERM && parser->at < parser->text.length &&
           continues_name(parser->text.text[parser->at]))
        parser->at++;
    const struct span name = {parser->text.text + start, parser->at - start};
    if (take(parser, '(')) {
        for (const struct function *function = functions; function->name; function++)
            if (function->dialects >> dialect & 1 &&
                span_is(span_is(name, "ln") ? span_of("log") : name, function->name))
                return parse_call(parser, function);
        error_set(parser->error, EXIT_USAGE,
                  "unknown function '%.*s'; write * for a product, or use one of:", SPAN_SHOWN(name));
        for (const struct function *function = functions; function->name; function++)
            if (function->dialects >> dialect & 1)
                error_offer(parser->error, function->name);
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

static expr combine(const struct parser *parser, enum op op, expr a, expr b)
{
    const struct vocabulary *vocabulary = parser->vocabulary;
    const expr exact =
        vocabulary->exact_form ? vocabulary->exact_form(vocabulary->context, op, a, b) : NO_EXPR;
    return exact != NO_EXPR ? exact : (op == OP_ADD ? expr_careful_add : expr_divide)(parser->graph, a, b);
}

static expr parse_product(struct parser *parser)
{
    expr product = parse_signed(parser);
    for (char sign; product != NO_EXPR && ((sign = peek(parser)) == '*' || sign == '/');) {
        parser->at++;
        const expr factor = parse_signed(parser);
        if (factor == NO_EXPR)
            return NO_EXPR;
        product = sign == '*' ? expr_multiply(parser->graph, product, factor)
                              : combine(parser, OP_DIVIDE, product, factor);
    }
    return product;
}

static expr parse_sum(struct parser *parser)
{
    expr sum = parse_product(parser);
    while (sum != NO_EXPR && (peek(parser) == '+' || peek(parser) == '-')) {
        const expr term = parse_product(parser); /* which takes the sign as its own */
        if (term == NO_EXPR)
            return NO_EXPR;
        sum = combine(parser, OP_ADD, sum, term);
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
