/* Families that users type. */
#include "base/buffer.h"
#include "base/key_value.h"
#include "base/number_text.h"
#include "expr/parse.h"
#include "law/compile.h"
#include "law/family.h"
#include "law/member.h"
#include "law/support.h"

enum { LONGEST_NAME = 63, TRIALS = 400, FEW_TRIALS = 8 };

/* One block, so that freeing the family frees its text. */
struct formula {
    struct family family;
    char name[MAX_PARAMETERS][LONGEST_NAME + 1];
    struct support_end support[ENDS];
    char text[];
};

struct name_search {
    struct graph graph;
    struct law *law;
    struct formula *formula;
    bool has_time;
};

/* Adds it if it is new. NO_PARAMETER after a usage error. */
static size_t note_parameter(struct law *law, struct formula *formula, struct span name, struct error *error)
{
    size_t i = 0;
    while (i < law->parameters && !span_is(name, law->parameter[i].name))
        i++;
    if (i == MAX_OWN_PARAMETERS) {
        error_set(error, EXIT_USAGE, "'%.*s' is one parameter more than the limit of %d", SPAN_SHOWN(name),
                  MAX_OWN_PARAMETERS);
        return NO_PARAMETER;
    }
    if (name.length > LONGEST_NAME || span_is(name, "loglik")) {
        error_set(error, EXIT_USAGE, "'%.*s' cannot name a parameter; choose a short name of your own",
                  SPAN_SHOWN(name));
        return NO_PARAMETER;
    }
    if (i == law->parameters) {
        memcpy(formula->name[i], name.text, name.length);
        law->parameter[i] = (struct parameter){formula->name[i], RANGE_POSITIVE, .is_monotone = true};
        law->parameters++;
    }
    return i;
}

static expr note_name(void *context, struct span name, struct error *error)
{
    struct name_search *search = context;
    if (span_is(name, "t")) {
        search->has_time = true;
        return expr_leaf(&search->graph, OP_TIME, 0);
    }
    const size_t i = note_parameter(search->law, search->formula, name, error);
    return i == NO_PARAMETER ? NO_EXPR : expr_leaf(&search->graph, OP_COORDINATE, (double)i);
}

static bool find_parameters(struct law *law, struct formula *formula, struct error *error)
{
    const struct span text = span_of(formula->text);
    if (!span_starts(text, "cdf:") && !span_starts(text, "sf:") && !span_starts(text, "cumhaz:") &&
        !family_is_integrated(&formula->family))
        return bad_usage(error,
                         "'%.*s' is no family; a formula starts with cdf:, sf:, cumhaz:, pdf: or hazard:",
                         SPAN_SHOWN(text));
    struct name_search search = {.law = law, .formula = formula};
    const struct vocabulary vocabulary = {note_name, &search, DIALECT_FAMILY, NULL};
    const expr parsed = expr_parse(&search.graph, text, strcspn(text.text, ":") + 1, &vocabulary, error);
    graph_free(&search.graph);
    if (parsed == NO_EXPR)
        return false;
    return search.has_time || family_is_integrated(&formula->family) ||
           bad_usage(error, "the formula has no t; write it as a function of the time t");
}

static bool is_name(struct span text)
{
    for (size_t i = 0; i < text.length; i++)
        if (!(i == 0 ? is_letter : continues_name)(text.text[i]))
            return false;
    return text.length > 0 && !span_is(text, "t");
}

static bool read_support(struct law *law, struct formula *formula, struct span text, struct error *error)
{
    struct support_end *end = formula->support;
    if (formula->family.support)
        return bad_usage(error, "the support is given twice");
    formula->family.support = end;
    struct span rest = text;
    bool good = true;
    for (int i = 0; good && i < ENDS; i++) {
        const struct span item = rest.text ? span_trim(span_cut(&rest, ',')) : span_of("");
        end[i] = (struct support_end){span_is(item, "-pi") ? -M_PI : M_PI, .parameter = NO_PARAMETER};
        good = item.length > 0;
        if (!good || span_among(item, "pi -pi") || number_read_extended(item, &end[i].time))
            continue;
        end[i].time = i == END_LATE ? INFINITY : -INFINITY;
        good = is_name(item);
        if (good && (end[i].parameter = note_parameter(law, formula, item, error)) == NO_PARAMETER)
            return false;
    }
    return (good && !rest.text && end[0].time < end[1].time &&
            (end[0].parameter == NO_PARAMETER || end[0].parameter != end[1].parameter)) ||
           bad_usage(error,
                     "'%.*s' is no support; write LO,HI with LO below HI, each a number or a parameter, as "
                     "in 0,1 or m,inf",
                     SPAN_SHOWN(text));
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

/* The support comes first, as it may bring a parameter. */
static bool read_ranges(struct law *law, struct formula *formula, struct span ranges, struct error *error)
{
    bool good = true;
    for (int is_first = 1; is_first >= 0; is_first--)
        for (struct span rest = ranges; good && rest.text;) {
            const struct span range = span_cut(&rest, ';');
            struct span value = range;
            if ((span_is(span_trim(span_cut(&value, '=')), "t") && value.text) == is_first)
                good = is_first ? read_support(law, formula, value, error) : read_range(law, range, error);
        }
    return good &&
           (law->parameters > 0 ||
            bad_usage(error, "the formula has no parameter; name one, and give it a value with --fix or -p"));
}

/* The support settles the axis. The coordinate of an end that is a parameter must be its place there. */
static bool place_ends(struct law *law, struct error *error)
{
    const struct support_end *end = law->family->support;
    law->whole_line = end->parameter == NO_PARAMETER && end->time < 0;
    for (int i = 0; i < ENDS; i++) {
        if (end[i].parameter == NO_PARAMETER)
            continue;
        const struct parameter *own = &law->parameter[end[i].parameter];
        if (own->range.link != LINK_IDENTITY && !range_is_positive(&own->range))
            return bad_usage(error, "%s is an end of the support, so its range must be 0,inf or -inf,inf",
                             own->name);
        law->whole_line |= own->range.link == LINK_IDENTITY;
    }
    law->whole_line |= end[END_LATE].time <= 0;
    for (int i = 0; i < ENDS; i++)
        if (end[i].parameter != NO_PARAMETER) {
            struct parameter *own = &law->parameter[end[i].parameter];
            *own = (struct parameter){own->name, range_between(law->whole_line ? -INFINITY : 0, INFINITY),
                                      i == END_LATE ? EDGE_LATEST : EDGE_EARLIEST, .moves_time = true,
                                      .is_place = true};
        }
    law->threshold = end->parameter;
    return true;
}

/* Coordinates spread about 0, ever wider, by a Weyl sequence. */
static struct member trial_member(const struct law *law, int trial)
{
    struct member member = {.law = law};
    static const double prime[MAX_OWN_PARAMETERS] = {2, 3, 5, 7, 11, 13, 17, 19};
    for (size_t i = 0; i < law->parameters; i++)
        member.coordinate[i] = (2 * fmod((trial + 1) * sqrt(prime[i]), 1) - 1) * (0.5 + trial * 0.03);
    law_order_ends(law, member.coordinate);
    return member;
}

/* NULL if the formula is a law for some parameters; else what is wrong with it at ordinary ones. */
static const char *fault_everywhere(const struct law *law, int trials)
{
    const char *first = NULL;
    for (int trial = 0; trial < trials; trial++) {
        const struct member member = trial_member(law, trial);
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

/* Where a formula is negative or has no integral it is merely no law, but a finite total that is not 1 shows
 * a wrong constant. */
static bool has_right_total(const struct law *law, struct error *error)
{
    struct member member = trial_member(law, 0);
    bool diverges = true, is_wrong = false;
    for (int trial = 0; trial < FEW_TRIALS && !is_wrong; trial++) {
        member = trial_member(law, trial);
        const double total = member_total(&member);
        is_wrong = isfinite(total) && !(fabs(total - 1) < TOTAL_SLACK);
        diverges = diverges && total == INFINITY;
    }
    if (!is_wrong && !(diverges && fault_everywhere(law, TRIALS)))
        return true;
    struct buffer values = {0};
    for (size_t i = 0; i < law->parameters; i++)
        buffer_printf(&values, "%s%s=%.4g", i ? "," : "", law->parameter[i].name,
                      range_value(&law->parameter[i].range, member.coordinate[i]));
    error_set(error, EXIT_USAGE,
              "the density must integrate to 1 whatever the parameters, but at %s its total is %.7g; check "
              "the formula's constants, and its --support",
              buffer_text(&values), member_total(&member));
    buffer_free(&values);
    return false;
}

static bool is_law(const struct law *law, struct error *error)
{
    if (!has_right_total(law, error))
        return false;
    const char *fault = fault_everywhere(law, TRIALS);
    return !fault ||
           bad_usage(error, "the formula is no lifetime law: %s; check it, and whether it is a cdf:, sf:%s",
                     fault, family_is_integrated(law->family) ? ", cumhaz:, pdf: or hazard:" : " or cumhaz:");
}

static bool is_ordinarily_law(const struct law *law)
{
    return !fault_everywhere(law, 1) && has_right_total(law, &(struct error){0});
}

/* With no support, times are positive unless, at ordinary parameters, the formula is a law only over the
 * whole line. */
static bool choose_axis(struct law *law, struct error *error)
{
    if (law->family->support)
        return place_ends(law, error) && derive_on(law, law->whole_line, error) && is_law(law, error);
    if (!derive_on(law, false, error))
        return false;
    return is_ordinarily_law(law) || (derive_on(law, true, error) && is_ordinarily_law(law)) ||
           (derive_on(law, false, error) && is_law(law, error));
}

static void judge_support(struct law *law, struct support_end *support)
{
    for (enum end end = END_EARLY; end < ENDS; end++)
        if (support[end].parameter != NO_PARAMETER)
            law->parameter[support[end].parameter].is_gradual = !law_jumps_at(law, support[end].parameter);
        else if (isfinite(support[end].time))
            support[end].is_gradual = !law_jumps_at_time(law, end, support[end].time);
}

/* The formula is read again with the value in the parameter's place, so a mere limit such as 0/0 is no law.
 */
static bool is_law_at(const struct law *law, size_t parameter, double value)
{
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
    const bool holds = law_compile(&held, VALUE_ONLY, &unused) && !fault_everywhere(&held, FEW_TRIALS);
    law_forget_programs(&held);
    return holds;
}

static void find_ends(struct law *law)
{
    for (size_t i = 0; i < law->parameters; i++)
        for (int high = 0; high < 2 && !law->parameter[i].is_place; high++) {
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
    if (!find_parameters(law, formula, error) || !read_ranges(law, formula, ranges, error) ||
        !choose_axis(law, error)) {
        law_free(law);
        return NULL;
    }
    law->may_spike = law->parameters > 2;
    law->peaks = law->parameters > 2 ? SEVERAL_PEAKS : RARELY_SEVERAL_PEAKS;
    if (law->family->support)
        judge_support(law, formula->support);
    find_ends(law);
    return law;
}
