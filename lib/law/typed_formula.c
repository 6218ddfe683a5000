/* Families that users type. */
#include "base/key_value.h"
#include "base/number_text.h"
#include "expr/parse.h"
#include "law/compile.h"
#include "law/family.h"
#include "law/member.h"

enum { LONGEST_NAME = 63, TRIALS = 400 };

/* One block, so that freeing the family frees its text. */
struct formula {
    struct family family;
    char name[MAX_PARAMETERS][LONGEST_NAME + 1];
    char text[];
};

struct name_search {
    struct graph graph;
    struct law *law;
    struct formula *formula;
    bool has_time;
};

static expr note_name(void *context, struct span name, struct error *error)
{
    struct name_search *search = context;
    struct law *law = search->law;
    if (span_is(name, "t")) {
        search->has_time = true;
        return expr_leaf(&search->graph, OP_TIME, 0);
    }
    size_t i = 0;
    while (i < law->parameters && !span_is(name, law->parameter[i].name))
        i++;
    if (i == MAX_OWN_PARAMETERS) {
        error_set(error, EXIT_USAGE, "'%.*s' is one parameter more than the limit of %d", SPAN_SHOWN(name),
                  MAX_OWN_PARAMETERS);
        return NO_EXPR;
    }
    if (name.length > LONGEST_NAME || span_is(name, "loglik")) {
        error_set(error, EXIT_USAGE, "'%.*s' cannot name a parameter; choose a short name of your own",
                  SPAN_SHOWN(name));
        return NO_EXPR;
    }
    if (i == law->parameters) {
        memcpy(search->formula->name[i], name.text, name.length);
        law->parameter[i] = (struct parameter){search->formula->name[i], RANGE_POSITIVE, .is_monotone = true};
        law->parameters++;
    }
    return expr_leaf(&search->graph, OP_COORDINATE, (double)i);
}

static bool find_parameters(struct law *law, struct formula *formula, struct error *error)
{
    const struct span text = span_of(formula->text);
    if (!span_starts(text, "cdf:") && !span_starts(text, "sf:") && !span_starts(text, "cumhaz:"))
        return bad_usage(error,
                         "'%.*s' is no family; a formula starts with cdf:, sf: or cumhaz:", SPAN_SHOWN(text));
    struct name_search search = {.law = law, .formula = formula};
    const struct vocabulary vocabulary = {note_name, &search, DIALECT_FAMILY};
    const expr parsed = expr_parse(&search.graph, text, strcspn(text.text, ":") + 1, &vocabulary, error);
    graph_free(&search.graph);
    if (parsed == NO_EXPR)
        return false;
    if (!search.has_time)
        return bad_usage(error, "the formula has no t; write it as a function of the time t");
    return law->parameters > 0 ||
           bad_usage(error, "the formula has no parameter; name one, and give it a value with --fix or -p");
}

static bool read_range(struct law *law, struct span text, struct error *error)
{
    struct span others = text;
    const struct key_value item = key_value_take(&others);
    const struct span name = span_trim(item.key);
    struct span rest = others.text ? (struct span){0} : item.value;
    const struct span low_text = rest.text ? span_trim(span_cut(&rest, ',')) : rest;
    double low = 0, high = 0;
    if (!rest.text || !number_read_extended(low_text, &low) ||
        !number_read_extended(span_trim(rest), &high) || !(low < high))
        return bad_usage(error, "'%.*s' is no range; write NAME=LO,HI with LO below HI, as in m=-inf,inf",
                         SPAN_SHOWN(text));
    for (size_t i = 0; i < law->parameters; i++)
        if (span_is(name, law->parameter[i].name)) {
            law->parameter[i].range = range_between(low, high);
            return true;
        }
    error_set(error, EXIT_USAGE, "a range for '%.*s', which the formula lacks; it has:", SPAN_SHOWN(name));
    for (size_t i = 0; i < law->parameters; i++)
        error_offer(error, law->parameter[i].name);
    return false;
}

/* Coordinates spread about 0, ever wider, by a Weyl sequence. */
static void trial_coordinates(size_t parameters, int trial, double *coordinate)
{
    static const double prime[MAX_OWN_PARAMETERS] = {2, 3, 5, 7, 11, 13, 17, 19};
    for (size_t i = 0; i < parameters; i++)
        coordinate[i] = (2 * fmod((trial + 1) * sqrt(prime[i]), 1) - 1) * (0.5 + trial * 0.03);
}

/* NULL if the formula is a law for some parameters; else what is wrong with it at ordinary ones. */
static const char *fault_everywhere(const struct law *law, int trials)
{
    const char *first = NULL;
    for (int trial = 0; trial < trials; trial++) {
        struct member member = {.law = law};
        trial_coordinates(law->parameters, trial, member.coordinate);
        const char *fault = member_fault(&member);
        if (!fault)
            return NULL;
        first = first ? first : fault;
    }
    return first;
}

static bool derive_on(struct law *law, bool whole_line, struct error *error)
{
    law_forget_programs(law);
    law->whole_line = whole_line;
    return law_compile(law, WITH_DERIVATIVES, error);
}

/* Times are positive unless, at ordinary parameters, the formula is a law only over the whole line. */
static bool choose_axis(struct law *law, struct error *error)
{
    enum { ORDINARY = 1 };
    if (!derive_on(law, false, error))
        return false;
    if (!fault_everywhere(law, ORDINARY))
        return true;
    if (derive_on(law, true, error) && !fault_everywhere(law, ORDINARY))
        return true;
    if (!derive_on(law, false, error))
        return false;
    const char *fault = fault_everywhere(law, TRIALS);
    return !fault ||
           bad_usage(error,
                     "the formula is no lifetime law: %s; check it, and whether it is a cdf:, sf: or cumhaz:",
                     fault);
}

/* The formula is read again with the value in the parameter's place, so a mere limit such as 0/0 is no law.
 */
static bool is_law_at(const struct law *law, size_t parameter, double value)
{
    enum { FEW_TRIALS = 8 };
    struct law held = {.family = law->family,
                       .parameters = law->parameters,
                       .own_family = law->own_family,
                       .time = NO_PARAMETER,
                       .hazard = NO_PARAMETER,
                       .may_be_invalid = true,
                       .whole_line = law->whole_line};
    memcpy(held.parameter, law->parameter, sizeof held.parameter);
    held.parameter[parameter].range.low = held.parameter[parameter].range.high = value;
    struct error unused;
    const bool is_law = law_compile(&held, VALUE_ONLY, &unused) && !fault_everywhere(&held, FEW_TRIALS);
    law_forget_programs(&held);
    return is_law;
}

static void find_ends(struct law *law)
{
    for (size_t i = 0; i < law->parameters; i++)
        for (int high = 0; high < 2; high++) {
            struct parameter *parameter = &law->parameter[i];
            const double end = high ? parameter->range.high : parameter->range.low;
            parameter->is_closed[high] = isfinite(end) && is_law_at(law, i, end);
            parameter->edge = parameter->is_closed[high] ? EDGE_CLOSED : parameter->edge;
        }
}

static char *without_blanks(struct span text)
{
    char *name = memory_zeroed(text.length + 1, 1), *end = name;
    for (size_t i = 0; i < text.length; i++)
        if (!is_blank(text.text[i]))
            *end++ = text.text[i];
    return name;
}

struct law *law_of_formula(struct span text, struct error *error)
{
    struct span ranges = text;
    const struct span body = span_cut(&ranges, ';');
    struct formula *formula = memory_zeroed(1, sizeof *formula + body.length + 1);
    memcpy(formula->text, body.text, body.length);
    formula->family = (struct family){.law = formula->text};
    char *name = without_blanks(text);
    struct law *law = memory_zeroed(1, sizeof *law);
    /* Nothing is known of a formula, so it may have any failing. */
    *law = (struct law){.name = name,
                        .title = name,
                        .threshold = NO_PARAMETER,
                        .scale = NO_PARAMETER,
                        .usual_target = NO_PARAMETER,
                        .time = NO_PARAMETER,
                        .hazard = NO_PARAMETER,
                        .has_unknown_limits = true,
                        .may_be_defective = true,
                        .may_be_invalid = true,
                        .may_lose_digits = true,
                        .family = &formula->family,
                        .own_family = &formula->family};
    bool good = find_parameters(law, formula, error);
    while (good && ranges.text)
        good = read_range(law, span_cut(&ranges, ';'), error);
    if (!good || !choose_axis(law, error)) {
        law_free(law);
        return NULL;
    }
    law->may_spike = law->parameters > 2;
    law->peaks = law->parameters > 2 ? SEVERAL_PEAKS : RARELY_SEVERAL_PEAKS;
    find_ends(law);
    return law;
}
