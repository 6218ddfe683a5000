#include "law/parameter_values.h"

#include "base/key_value.h"
#include "base/number_text.h"
#include "law/family.h"
#include "num/logspace.h"

bool law_has_name(const struct law *law, struct span name, struct parameter_name *found)
{
    for (size_t i = 0; i < law->parameters; i++) {
        const struct parameter *own = &law->parameter[i];
        *found = (struct parameter_name){i, own->reciprocal && span_is(name, own->reciprocal)};
        if (found->reciprocal || span_is(name, own->name))
            return true;
    }
    return false;
}

void law_offer_names(const struct law *law, struct error *error)
{
    for (size_t i = 0; i < law->parameters; i++)
        error_offer(error, law->parameter[i].name);
    for (size_t i = 0; i < law->parameters; i++)
        if (law->parameter[i].reciprocal)
            error_offer(error, law->parameter[i].reciprocal);
}

bool law_find_name(const struct law *law, struct span name, struct parameter_name *found, struct error *error)
{
    if (law_has_name(law, name, found))
        return true;
    error_set(error, EXIT_USAGE, "%.60s has no parameter '%.*s'; use one of:", law->name, SPAN_SHOWN(name));
    law_offer_names(law, error);
    return false;
}

bool values_add(const struct law *law, struct key_value item, struct values *values, struct error *error)
{
    struct parameter_name name;
    struct span extra = item.value;
    const struct span text = extra.text ? span_cut(&extra, ',') : extra,
                      stray = text.text ? extra : item.whole;
    if (stray.text)
        return bad_usage(error, "'%.*s' is not KEY=VALUE; write as in %s=2", SPAN_SHOWN(stray),
                         law->parameter[0].name);
    if (!law_find_name(law, span_trim(item.key), &name, error))
        return false;
    const size_t i = name.parameter;
    if (values->given[i])
        return bad_usage(error, "%s is given twice", law->parameter[i].name);
    const struct range *range = &law->parameter[i].range;
    double value = 0;
    if (!number_read_extended(span_trim(text), &value) || isnan(value))
        return bad_usage(error, "in '%.*s', the value is not a number", SPAN_SHOWN(item.whole));
    const bool on_edge = (value == range->low && law->parameter[i].is_closed[0]) ||
                         (value == range->high && law->parameter[i].is_closed[1]);
    if (!on_edge && !(value > range->low && value < range->high))
        return bad_usage(error, "in '%.*s', the value must lie between %g and %g", SPAN_SHOWN(item.whole),
                         range->low, range->high);
    const double coordinate = range_coordinate(range, value);
    values->given[i] = true;
    values->value[i] = name.reciprocal ? 1 / value : value;
    values->coordinate[i] = name.reciprocal ? -coordinate
                            : on_edge       ? clamp(coordinate, -COORDINATE_EDGE, COORDINATE_EDGE)
                                            : coordinate;
    return true;
}

bool values_parse(const struct law *law, struct span text, struct values *values, struct error *error)
{
    while (text.text)
        if (!values_add(law, key_value_take(&text), values, error))
            return false;
    return true;
}

bool values_parse_all(const struct law *law, struct span text, struct values *values, struct error *error)
{
    *values = (struct values){0};
    if (!values_parse(law, text, values, error))
        return false;
    for (size_t i = 0; i < law->parameters; i++)
        if (!values->given[i])
            return bad_usage(error, "'%.*s' lacks %s; give every parameter of %.60s", SPAN_SHOWN(text),
                             law->parameter[i].name, law->name);
    const struct member member = member_of(law, values->coordinate);
    const char *fault = member_fault(&member);
    return !fault || bad_usage(error, "at %.*s the formula is no lifetime law: %s", SPAN_SHOWN(text), fault);
}

/* The first family with a name decides it. Short names, and sigma, are too common in formulas to trust. */
static bool range_in_families(struct span name, struct range *range)
{
    if (span_among(name, "weight fraction threshold")) {
        *range = span_is(name, "threshold") ? (struct range)RANGE_REAL : range_between(0, 1);
        return true;
    }
    for (size_t f = 0; families[f] && name.length > 1 && !span_among(name, "mu sigma"); f++)
        for (const struct family_parameter *parameter = families[f]->parameter; parameter->name; parameter++)
            if (span_is(name, parameter->name)) {
                *range = range_between(parameter->kind == PARAMETER_LOG_TIME ? -INFINITY : 0, INFINITY);
                return parameter->kind != PARAMETER_LOCATION && parameter->kind != PARAMETER_EARLIEST;
            }
    return false;
}

bool parameter_range_by_name(struct span name, struct range *range)
{
    while (name.length > 0 && (name.text[name.length - 1] == '1' || name.text[name.length - 1] == '2'))
        name.length--; /* a part's */
    return range_in_families(name, range);
}
