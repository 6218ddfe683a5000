#include "sample/terms.h"

#include "base/number_text.h"
#include "expr/parse.h"
#include "expr/program.h"

#include <stdlib.h>

enum { LONGEST_TERMS = 20000 };

struct formula_reading {
    struct terms *terms;
    struct multiplicand *multiplicand;
    struct graph graph;
};

static bool find_column(struct terms *terms, struct span name, size_t *column, struct error *error)
{
    if (expr_column_length(name) == name.length && span_starts(name, "`"))
        name = (struct span){name.text + 1, name.length - 2};
    for (*column = 0; *column < terms->columns; ++*column)
        if (span_equal(terms->column[*column].name, name))
            return true;
    if (terms->columns == MAX_COEFFICIENTS)
        return bad_usage(error, "the terms read more than the limit of %d columns", MAX_COEFFICIENTS);
    terms->column[terms->columns++] = (struct term_column){.name = name};
    return true;
}

static expr resolve(void *context, struct span name, struct error *error)
{
    struct formula_reading *reading = context;
    struct multiplicand *own = reading->multiplicand;
    size_t column = 0, i = 0;
    if (!find_column(reading->terms, name, &column, error))
        return NO_EXPR;
    while (i < own->columns && own->column[i] != column)
        i++;
    if (i == MAX_TERM_COLUMNS) {
        error_set(error, EXIT_USAGE, "a term may read no more than %d columns", MAX_TERM_COLUMNS);
        return NO_EXPR;
    }
    own->column[i] = column;
    own->columns += i == own->columns;
    return expr_leaf(&reading->graph, OP_COORDINATE, (double)i);
}

/* What stands in factor( ); the text is NULL for anything else. */
static struct span inside_factor(struct span text)
{
    const size_t skipped = strlen("factor");
    const struct span rest = span_starts(text, "factor") ? span_trim(span_from(text, skipped)) : span_of("");
    const bool is_call = rest.length > 1 && rest.text[0] == '(' && rest.text[rest.length - 1] == ')';
    return is_call ? span_trim((struct span){rest.text + 1, rest.length - 2}) : (struct span){0};
}

static bool read_multiplicand(struct terms *terms, struct span text, struct multiplicand *own,
                              struct error *error)
{
    const struct span factor = inside_factor(text);
    if (factor.length > 0 || (text.length > 0 && expr_column_length(text) == text.length)) {
        *own = (struct multiplicand){1, .is_factor = factor.length > 0};
        if (!find_column(terms, factor.length > 0 ? factor : text, own->column, error))
            return false;
        terms->column[*own->column].is_factor |= own->is_factor;
        return true;
    }
    struct formula_reading reading = {terms, own, .graph = {0}};
    const expr formula = expr_parse(&reading.graph, text, 0,
                                    &(struct vocabulary){resolve, &reading, DIALECT_TERM, NULL}, error);
    if (formula != NO_EXPR)
        own->formula = program_compile(&reading.graph, &formula, 1);
    graph_free(&reading.graph);
    return formula != NO_EXPR;
}

/* Leaves out what would keep the name from being one field, or one item of a list. */
static char *append_name(char *out, struct span text)
{
    for (size_t i = 0; i < text.length; i++)
        if (!strchr(" \t`\"'#,=;@~", text.text[i]))
            *out++ = text.text[i];
    return out;
}

static void term_free(struct regression_term *term)
{
    while (term->multiplicands > 0)
        program_free(term->multiplicand[--term->multiplicands].formula);
}

/* A product is taken apart, so that factors can be among the things that it multiplies. */
static bool read_product(struct terms *terms, struct span text, struct regression_term *term,
                         struct error *error)
{
    const bool is_product = span_find_outside(text, "-") == text.length;
    char *name = arena_take(&terms->arena, text.length + 1, 1), *end = name;
    term->multiplicand = arena_zeroed(&terms->arena, span_count(text, '*') + 1, sizeof *term->multiplicand);
    for (struct span rest = text;; *end++ = '*') {
        const size_t length = is_product ? span_find_outside(rest, "*") : rest.length;
        const struct span own = span_trim((struct span){rest.text, length});
        if (!read_multiplicand(terms, own, &term->multiplicand[term->multiplicands++], error))
            return false;
        end = append_name(end, inside_factor(own).length > 0 ? inside_factor(own) : own);
        if (length == rest.length)
            break;
        rest = span_from(rest, length + 1);
    }
    term->name = span_between(name, end);
    return true;
}

static bool reads_column(const struct regression_term *term)
{
    for (size_t i = 0; i < term->multiplicands; i++)
        if (term->multiplicand[i].columns > 0)
            return true;
    return false;
}

/* What is no formula may yet be a header, as "Temp (C)" is. */
static bool read_term(struct terms *terms, struct span target, struct span text, struct error *error)
{
    double number = 0;
    if (text.length == 0)
        return bad_usage(error, "a term is missing; write as in log(volts),maker or shape~maker");
    if (number_read(text, &number))
        return bad_usage(
            error, "the term '%.*s' is a number; the intercept needs none, and the third column is '$3'",
            SPAN_SHOWN(text));
    if (terms->count == MAX_COEFFICIENTS)
        return bad_usage(error, "more than the limit of %d terms", MAX_COEFFICIENTS);
    struct regression_term *term = &terms->of[terms->count++];
    const size_t columns = terms->columns;
    term->target = target;
    if (read_product(terms, text, term, error))
        return reads_column(term) ||
               bad_data(error, "the term %.*s is constant, as it reads no column; leave it out",
                        SPAN_SHOWN(text));
    term_free(term);
    terms->columns = columns;
    char *name = arena_take(&terms->arena, text.length, 1);
    term->name = span_between(name, append_name(name, text));
    term->multiplicand[term->multiplicands++] = (struct multiplicand){.columns = 1};
    const char *fault = arena_printf(&terms->arena, "%s", error->text);
    if (!find_column(terms, text, term->multiplicand->column, error))
        return false;
    terms->column[*term->multiplicand->column].as_formula = fault;
    return true;
}

/* The plus in 1e+3 is the number's. */
static size_t term_length(struct span rest)
{
    for (size_t length = 0;; length++) {
        length += span_find_outside(span_from(rest, length), ",+");
        size_t start = length > 0 ? length - 1 : 0;
        while (start > 0 && (is_digit(rest.text[start - 1]) || rest.text[start - 1] == '.'))
            start--;
        double number = 0;
        const char *end = number_scan(rest.text + start, rest.text + rest.length, &number);
        const bool ends_name = start > 0 && expr_column_length((struct span){rest.text + start - 1, 1}) > 0;
        if (length == 0 || length == rest.length || ends_name || !end || end <= rest.text + length + 1 ||
            !is_letter(rest.text[length - 1]))
            return length;
    }
}

static bool read_list(struct terms *terms, struct span rest, struct error *error)
{
    const size_t tilde = span_find_outside(rest, "~");
    struct span target = {0};
    if (tilde < rest.length) {
        target = span_trim((struct span){rest.text, tilde});
        rest = span_from(rest, tilde + 1);
    }
    if (span_find_outside(rest, "~") < rest.length)
        return bad_usage(error, "'%.*s' names a second target; give -x once for each", SPAN_SHOWN(rest));
    for (;;) {
        const size_t length = term_length(rest);
        if (!read_term(terms, target.length > 0 ? target : (struct span){0},
                       span_trim((struct span){rest.text, length}), error))
            return false;
        if (length == rest.length)
            return true;
        rest = span_from(rest, length + 1);
    }
}

static bool read_lists(struct terms *terms, struct span rest, struct error *error)
{
    if (rest.length > LONGEST_TERMS)
        return bad_usage(error, "the terms are longer than the limit of %d bytes", LONGEST_TERMS);
    for (size_t i = 0; i < rest.length; i++)
        if ((unsigned char)rest.text[i] < ' ' && rest.text[i] != '\t')
            return bad_usage(error, "the terms hold a line break or a control character");
    for (;;) {
        const size_t length = span_find_outside(rest, ";");
        if (!read_list(terms, (struct span){rest.text, length}, error))
            return false;
        if (length == rest.length)
            return true;
        rest = span_from(rest, length + 1);
    }
}

/* Conditions name their columns in any case, so could not keep t and T apart. */
static bool check_spellings(const struct terms *terms, struct error *error)
{
    for (const struct term_column *own = terms->column; own < terms->column + terms->columns; own++)
        for (const struct term_column *other = terms->column; other < own; other++)
            if (span_equal_any_case(own->name, other->name))
                return bad_usage(
                    error,
                    "'%.*s' and '%.*s' differ only in case; spell them alike, or if they are two "
                    "columns, give their numbers as in '$3'",
                    SPAN_SHOWN(other->name), SPAN_SHOWN(own->name));
    return true;
}

struct terms *terms_new(struct span text, struct error *error)
{
    struct terms *terms = memory_zeroed(1, sizeof *terms);
    text = span_kept(span_trim(text), &terms->arena);
    terms->text = text.text;
    if (read_lists(terms, text, error) && check_spellings(terms, error))
        return terms;
    terms_free(terms);
    return NULL;
}

void terms_free(struct terms *terms)
{
    if (!terms)
        return;
    for (size_t i = 0; i < terms->count; i++)
        term_free(&terms->of[i]);
    arena_free(&terms->arena);
    free(terms);
}
