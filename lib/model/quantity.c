#include "model/quantity.h"

#include "base/number_text.h"
#include "law/mean.h"
#include "law/parameter_values.h"
#include "law/quantile.h"
#include "model/terms.h"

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

static bool names_mean(struct span name)
{
    return span_is(name, "mean") || span_among(name, "mttf mtbf");
}

static bool names_survival(struct span name)
{
    return span_is(name, "survival") || span_is(name, "reliability");
}

/* As in B10, the life by which 10% fail. */
static bool names_b_life(struct span name, double *percent)
{
    return name.length > 1 && name.text[0] == 'B' && number_read(span_from(name, 1), percent);
}

static bool set_quantile(struct quantity *quantity, double p)
{
    quantity->kind = QUANTITY_QUANTILE;
    quantity->argument = -log1p(-p);
    return p > 0 && p < 1;
}

static bool read_argument(struct span name, struct span argument, const struct law *law,
                          struct quantity *quantity, struct error *error)
{
    double value = 0;
    const bool is_number = argument.text && number_read(argument, &value);
    if (span_is(name, "quantile"))
        return (is_number && set_quantile(quantity, value)) ||
               bad_usage(error, "'%.*s' needs a probability between 0 and 1, as in quantile:0.1",
                         SPAN_SHOWN(quantity->text));
    quantity->kind = names_survival(name) ? QUANTITY_SURVIVAL : QUANTITY_HAZARD;
    quantity->argument = value;
    quantity->own_range =
        quantity->kind == QUANTITY_SURVIVAL ? (struct range)RANGE_SURVIVAL : (struct range)RANGE_POSITIVE;
    return (is_number && (value >= 0 || law->whole_line)) ||
           bad_usage(error, "'%.*s' needs a time%s, as in %.*s:100", SPAN_SHOWN(quantity->text),
                     law->whole_line ? "" : " of 0 or more", SPAN_SHOWN(name));
}

static bool unknown(struct span text, const struct law *law, struct error *error)
{
    error_set(error, EXIT_USAGE, "unknown quantity '%.*s'; use one of:", SPAN_SHOWN(text));
    law_offer_names(law, error);
    error_offer(error, "loglik, mean, mttf, mtbf, median, quantile:P, B10, survival:T, reliability:T, "
                       "hazard:T, ratio:Q, diff:Q");
    return false;
}

bool quantity_parse(struct span text, const struct law *law, struct quantity *quantity, struct error *error)
{
    *quantity = (struct quantity){.text = text,
                                  .own_range = range_between(law->whole_line ? -INFINITY : 0, INFINITY)};
    quantity->contrast = take_contrast(&text);
    struct span argument = text;
    const struct span name = span_cut(&argument, ':');
    struct parameter_name parameter;
    double percent = 0;
    if (law_has_name(law, text, &parameter)) {
        quantity->kind = parameter.reciprocal ? QUANTITY_RECIPROCAL : QUANTITY_PARAMETER;
        quantity->parameter = parameter.parameter;
        quantity->own_range = law->range[parameter.parameter];
    } else if (span_is(text, "loglik") && quantity->contrast == CONTRAST_NONE) {
        quantity->kind = QUANTITY_LOGLIK;
        quantity->own_range = (struct range)RANGE_REAL;
    } else if (names_mean(text)) {
        quantity->kind = QUANTITY_MEAN;
    } else if (span_is(text, "median")) {
        set_quantile(quantity, 0.5);
    } else if (names_b_life(text, &percent)) {
        if (!set_quantile(quantity, percent / 100))
            return bad_usage(error, "'%.*s' needs a percent between 0 and 100, as in B10",
                             SPAN_SHOWN(quantity->text));
    } else if (!span_is(name, "quantile") && !names_survival(name) && !span_is(name, "hazard")) {
        return unknown(quantity->text, law, error);
    } else if (!read_argument(name, argument, law, quantity, error)) {
        return false;
    }
    quantity->range = range_of_contrast(quantity->contrast, quantity->own_range);
    return true;
}

struct quantity quantity_quantile(const struct law *law, double cumhaz)
{
    const struct range range = range_between(law->whole_line ? -INFINITY : 0, INFINITY);
    return (struct quantity){
        .kind = QUANTITY_QUANTILE, .argument = cumhaz, .own_range = range, .range = range};
}

struct quantity quantity_of_group(const struct quantity *contrast)
{
    struct quantity own = *contrast;
    own.contrast = CONTRAST_NONE;
    own.range = own.own_range;
    return own;
}

/* A parameter's name settles its range if the built-in families that have it agree, and one-letter names
 * are too common in formulas to trust. */
static bool parameter_range_by_name(struct span name, struct range *range)
{
    for (size_t f = 0; families[f] && name.length > 1; f++)
        for (const struct parameter *parameter = families[f]->parameter; parameter->name; parameter++)
            if (span_is(name, parameter->name)) {
                *range = range_between(parameter->kind == PARAMETER_LOG_TIME ? -INFINITY : 0, INFINITY);
                return parameter->kind != PARAMETER_LOCATION && parameter->kind != PARAMETER_EARLIEST;
            }
    return false;
}

bool quantity_range_by_name(struct span text, struct range *range)
{
    const enum contrast contrast = take_contrast(&text);
    const struct span name = span_cut(&text, ':');
    struct range group = RANGE_POSITIVE;
    double percent = 0;
    const bool is_life = name.length > 2 && names_b_life(name, &percent); /* B0 to B9 may be parameters */
    if (names_survival(name))
        group = (struct range)RANGE_SURVIVAL;
    else if (!names_mean(name) && !is_life && !span_among(name, "median quantile hazard next new within") &&
             !parameter_range_by_name(name, &group) && contrast != CONTRAST_DIFFERENCE)
        return false;
    *range = range_of_contrast(contrast, group);
    return true;
}

static void negate(struct jet *jet)
{
    for (size_t i = 0; i < jet_parts(jet->variables); i++)
        jet->part[i] = -jet->part[i];
}

void quantity_jet(const struct quantity *quantity, const struct law *law, const double *coordinate,
                  enum order order, struct jet *jet)
{
    const bool at_birth = !law->whole_line && quantity->argument <= 0;
    switch (quantity->kind) {
    case QUANTITY_MEAN:
        law_mean_jet(law, coordinate, order, jet);
        break;
    case QUANTITY_QUANTILE:
        law_place_jet(law, coordinate, quantity->argument, order, jet);
        break;
    case QUANTITY_SURVIVAL:
        if (at_birth)
            jet_constant(jet, law_variables(law, order), -INFINITY);
        else
            law_jet(law, LOG_CUMHAZ, coordinate, law_axis(law, quantity->argument), order, jet);
        negate(jet);
        break;
    case QUANTITY_HAZARD:
        law_jet(law, LOG_HAZARD, coordinate, law_axis(law, at_birth ? NEAR_ZERO : quantity->argument), order,
                jet);
        if (at_birth) { /* a hazard that still moves so near 0 is on its way to 0 or inf */
            const double change = jet_value(jet) - law_value(law, LOG_HAZARD, coordinate, sqrt(NEAR_ZERO));
            if (fabs(change) > 1e-9)
                jet_constant(jet, jet->variables, copysign(INFINITY, change));
        }
        break;
    default:
        jet_constant(jet, law_variables(law, order), coordinate[quantity->parameter]);
        if (order == WITH_DERIVATIVES)
            jet->part[1 + quantity->parameter] = 1;
        if (quantity->kind == QUANTITY_RECIPROCAL)
            negate(jet);
    }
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

double quantity_truth(const struct quantity *quantity, const struct law *asked, const struct law *law,
                      const double *first, const double *second)
{
    if (quantity->kind == QUANTITY_LOGLIK ||
        (quantity_is_parameter(quantity) && strcmp(asked->name, law->name) != 0))
        return NAN;
    struct quantity own = *quantity;
    if (quantity->kind == QUANTITY_MEAN || quantity->kind == QUANTITY_QUANTILE)
        own.own_range = range_between(law->whole_line ? -INFINITY : 0, INFINITY);
    struct jet jet;
    quantity_jet(&own, law, first, VALUE_ONLY, &jet);
    const double value = range_value(&own.own_range, jet_value(&jet));
    if (quantity->contrast == CONTRAST_NONE)
        return value;
    quantity_jet(&own, law, second, VALUE_ONLY, &jet);
    const double other = range_value(&own.own_range, jet_value(&jet));
    return quantity->contrast == CONTRAST_RATIO ? value / other : value - other;
}
