#include "model/quantity.h"

#include "base/number_text.h"
#include "law/parameter_values.h"

static enum contrast take_contrast(struct span *text)
{
    const enum contrast contrast = span_starts(*text, "ratio:")  ? CONTRAST_RATIO
                                   : span_starts(*text, "diff:") ? CONTRAST_DIFFERENCE
                                                                 : CONTRAST_NONE;
    if (contrast != CONTRAST_NONE)
        span_cut(text, ':');
    return contrast;
}

static struct range range_of_contrast(enum contrast contrast, struct range group)
{
    if (contrast == CONTRAST_RATIO)
        return range_between(group.low >= 0 ? 0 : -INFINITY, INFINITY);
    if (contrast == CONTRAST_DIFFERENCE)
        return (struct range){LINK_IDENTITY, group.low - group.high, group.high - group.low};
    return group;
}

/* As in B10, the life by which 10% fail. */
static bool names_b_life(struct span name, double *percent)
{
    return name.length > 1 && name.text[0] == 'B' && number_read(span_from(name, 1), percent);
}

static struct range range_of_kind(const struct quantity_kind *kind, bool whole_line)
{
    if (kind->values == VALUES_PROBABILITY)
        return range_between(0, 1);
    if (kind->values == VALUES_SURVIVAL)
        return (struct range){LINK_SURVIVAL, 0, 1};
    return range_between(
        kind->values == VALUES_REAL || (kind->values == VALUES_TIME && whole_line) ? -INFINITY : 0, INFINITY);
}

static const struct quantity_kind *find_in(const struct quantity_kind *kind, struct span name)
{
    while (kind->form && !span_equal(name, (struct span){kind->form, strcspn(kind->form, ":")}))
        kind++;
    return kind->form ? kind : NULL;
}

struct span quantity_without_contrast(struct span text)
{
    take_contrast(&text);
    return text;
}

bool quantity_is_of_causes(struct span text)
{
    take_contrast(&text);
    return find_in(quantity_kinds_of_causes, span_cut(&text, ':'));
}

/* NULL if there is none. */
static const struct quantity_kind *find_kind(struct span name)
{
    name = span_among(name, "mttf mtbf")  ? span_of("mean")
           : span_is(name, "reliability") ? span_of("survival")
                                          : name;
    const struct quantity_kind *kind = find_in(quantity_kinds, name);
    return kind ? kind : find_in(quantity_kinds_of_causes, name);
}

static struct quantity of_kind(const struct quantity_kind *kind, double argument, const struct law *law)
{
    const struct range range = range_of_kind(kind, law->whole_line);
    return (struct quantity){span_of(kind->form), kind,          argument, .sign = 1,
                             .own_range = range,  .range = range};
}

struct quantity quantity_named(const char *name, double argument, const struct law *law)
{
    return of_kind(find_kind(span_of(name)), argument, law);
}

struct quantity quantity_inverse(const struct quantity *survival, double coordinate, const struct law *law)
{
    struct quantity quantile = quantity_named("quantile", exp(-coordinate), law);
    quantile.cause = survival->cause;
    quantile.left_out = survival->left_out;
    return quantile;
}

struct quantity quantity_of_parameter(const struct law *law, size_t parameter)
{
    const struct parameter *own = &law->parameter[parameter];
    return (struct quantity){span_of(own->name), &quantity_kind_parameter, .parameter = parameter,
                             .sign = 1,          .own_range = own->range,  .range = own->range};
}

struct quantity quantity_of_coefficient(struct span text, struct coefficient_name name)
{
    return (struct quantity){
        text,      &quantity_kind_coefficient, .parameter = name.parameter, .slope = name.slope,
        .sign = 1, .own_range = RANGE_REAL,    .range = RANGE_REAL};
}

struct quantity quantity_compared(const struct quantity *contrast)
{
    struct quantity own = *contrast;
    own.contrast = CONTRAST_NONE;
    own.range = own.own_range;
    return own;
}

static bool unknown(struct span text, const struct law *law, struct error *error)
{
    error_set(error, EXIT_USAGE, "unknown quantity '%.*s'; use one of:", SPAN_SHOWN(text));
    law_offer_names(law, error);
    for (const struct quantity_kind *kind = quantity_kinds; kind->form; kind++)
        error_offer(error, kind->form);
    error_offer(error, "mttf, mtbf, median, B10, reliability:T, ratio:Q, diff:Q, share, incidence:T");
    return false;
}

/* `whole` is the text as typed, and `argument` is what follows any contrast. */
static bool read_kind(struct span whole, struct span argument, const struct law *law,
                      struct quantity *quantity, struct error *error)
{
    const bool is_contrast = argument.length < whole.length;
    const struct span name = span_cut(&argument, ':');
    const struct quantity_kind *kind = find_kind(name);
    const char *takes = kind ? strchr(kind->form, ':') : NULL;
    if (!kind || (!takes && argument.text) || (!kind->jet && is_contrast))
        return unknown(whole, law, error);
    if (quantity_is_of_causes(name) && !law_causes(law))
        return bad_usage(error, "%.*s is about causes of failure; name their column with --cause",
                         SPAN_SHOWN(whole));
    double value = 0;
    const bool is_number = argument.text && number_read(argument, &value);
    *quantity = of_kind(kind, takes && takes[1] == 'P' ? -log1p(-value) : value, law);
    if (takes && takes[1] == 'P')
        return (is_number && value > 0 && value < 1) ||
               bad_usage(error, "'%.*s' needs a probability between 0 and 1, as in %.*s:0.1",
                         SPAN_SHOWN(whole), SPAN_SHOWN(name));
    return !takes || (is_number && (value >= 0 || law->whole_line)) ||
           bad_usage(error, "'%.*s' needs a time%s, as in %.*s:100", SPAN_SHOWN(whole),
                     law->whole_line ? "" : " of 0 or more", SPAN_SHOWN(name));
}

bool quantity_parse(struct span text, const struct law *law, struct quantity *quantity, struct error *error)
{
    struct span own = text;
    const enum contrast contrast = take_contrast(&own);
    struct parameter_name name;
    double percent = 50;
    if (law_has_name(law, own, &name)) {
        *quantity = quantity_of_parameter(law, name.parameter);
        quantity->sign = name.reciprocal ? -1 : 1;
    } else if (span_is(own, "median") || names_b_life(own, &percent)) {
        if (!(percent / 100 > 0 && percent / 100 < 1))
            return bad_usage(error, "'%.*s' needs a percent between 0 and 100, as in B10", SPAN_SHOWN(text));
        *quantity = quantity_named("quantile", -log1p(-percent / 100), law);
    } else if (!read_kind(text, own, law, quantity, error)) {
        return false;
    }
    quantity->text = text;
    quantity->contrast = contrast;
    quantity->range = range_of_contrast(contrast, quantity->own_range);
    return true;
}

bool quantity_parse_in(struct span text, const struct law *law, const struct regression *regression,
                       struct quantity *quantity, struct error *error)
{
    if (!span_has(text, '~'))
        return quantity_parse(text, law, quantity, error);
    struct span own = text;
    const enum contrast contrast = take_contrast(&own);
    struct coefficient_name name;
    if (!regression_find_name(regression, own, &name, error))
        return false;
    *quantity = quantity_of_coefficient(text, name);
    quantity->contrast = contrast;
    return true;
}

bool quantity_is_fixed(const struct quantity *quantity, const struct specification *specification)
{
    if (quantity_is_coefficient(quantity) && quantity->slope != NO_SLOPE)
        return slope_is_fixed(specification, quantity->slope);
    return quantity_is_parameter(quantity) && specification->fixed.given[quantity->parameter] &&
           !quantity_varies(quantity, specification->law);
}

bool quantity_range_by_name(struct span text, struct range *range)
{
    if (span_has(text, '~')) {
        *range = (struct range)RANGE_REAL;
        return true;
    }
    const enum contrast contrast = take_contrast(&text);
    const struct span name = span_cut(&text, ':');
    const struct quantity_kind *kind = find_kind(name);
    struct range own = RANGE_POSITIVE;
    double percent = 0;
    const bool is_life = name.length > 2 && names_b_life(name, &percent); /* B0 to B9 may be parameters */
    if (kind && kind->jet)
        own = range_of_kind(kind, false);
    else if (!is_life && !span_among(name, "median quantile hazard next new within") &&
             !parameter_range_by_name(name, &own) && contrast != CONTRAST_DIFFERENCE)
        return false;
    *range = range_of_contrast(contrast, own);
    return true;
}

/* A cause that acts alone has its family's own formulas, if it shares the axis. */
void quantity_jet(const struct quantity *quantity, const struct member *member, enum order order,
                  struct jet *jet)
{
    if (!quantity->left_out) {
        quantity->kind->jet(quantity, member, order, jet);
        return;
    }
    const struct law *law = member->law;
    struct member fewer = *member;
    member_leave_out(&fewer, quantity->left_out);
    size_t acting = 0, last = 0;
    for (size_t j = 0; j < law->parts; j++) {
        acting += !member_lacks_cause(&fewer, j);
        last = member_lacks_cause(&fewer, j) ? last : j;
    }
    if (acting == 1 && law->part[last].law->whole_line == law->whole_line) {
        struct jet own;
        fewer = member_part(member, last);
        quantity->kind->jet(quantity, &fewer, order, &own);
        member_lift_jet(law, last, &own, jet);
    } else {
        quantity->kind->jet(quantity, &fewer, order, jet);
    }
}

double quantity_coordinate(const struct quantity *quantity, const struct member *member)
{
    struct jet jet;
    quantity_jet(quantity, member, VALUE_ONLY, &jet);
    return jet_value(&jet);
}

/* What is subtracted: the value for a difference, its logarithm for a ratio. */
static struct taylor contrasted(const struct quantity *quantity, double coordinate)
{
    return (quantity->range.link == LINK_IDENTITY ? range_taylor : range_log_taylor)(&quantity->own_range,
                                                                                     coordinate);
}

void contrast_jet(const struct quantity *quantity, double first, double second, struct jet *jet)
{
    const struct taylor a = contrasted(quantity, first), b = contrasted(quantity, second);
    if (quantity->contrast == CONTRAST_RATIO && quantity->range.link == LINK_IDENTITY) {
        const double ratio = a.value / b.value, slope = b.first / b.value;
        *jet = (struct jet){2,
                            {ratio, a.first / b.value, -ratio * slope, a.second / b.value,
                             -a.first * slope / b.value, ratio * (2 * slope * slope - b.second / b.value)}};
    } else {
        *jet = (struct jet){2, {a.value - b.value, a.first, -b.first, a.second, 0, -b.second}};
    }
}

double quantity_truth(const struct quantity *quantity, const struct member *first,
                      const struct member *second)
{
    const struct range range = quantity_is_parameter(quantity)
                                   ? quantity->own_range
                                   : range_of_kind(quantity->kind, first->law->whole_line);
    const double value = range_value(&range, quantity_coordinate(quantity, first));
    if (quantity->contrast == CONTRAST_NONE)
        return value;
    const double other = range_value(&range, quantity_coordinate(quantity, second));
    return quantity->contrast == CONTRAST_RATIO ? value / other : value - other;
}
