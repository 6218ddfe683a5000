/* Coefficients with their values, as in shape=2,scale=-13.5,0.63 or scale~volts=0.63. */
#include "base/buffer.h"
#include "base/number_text.h"
#include "model/regression.h"

#include <math.h>

struct values regression_no_values(const struct regression *regression, struct arena *arena)
{
    const struct values values = {.slope = arena_doubles(arena, regression->slopes)};
    for (size_t i = 0; i < regression->slopes; i++)
        values.slope[i] = NAN;
    return values;
}

static const char *name_of(const struct regression *regression, struct coefficient_name name)
{
    return coefficient_named(regression->law, regression, name)->name;
}

static bool is_given(const struct values *values, struct coefficient_name name)
{
    return name.slope == NO_SLOPE ? values->given[name.parameter] : !isnan(values->slope[name.slope]);
}

static bool read_coefficient(const struct regression *regression, struct coefficient_name name,
                             struct span text, double sign, struct values *values, struct error *error)
{
    double value = 0;
    if (!number_read(span_trim(text), &value))
        return bad_usage(error, "%.100s is given as '%.*s', which is not one finite number",
                         name_of(regression, name), SPAN_SHOWN(text));
    if (is_given(values, name))
        return bad_usage(error, "%.100s is given twice", name_of(regression, name));
    if (name.slope != NO_SLOPE) {
        values->slope[name.slope] = sign * value;
    } else {
        values->given[name.parameter] = true;
        values->coordinate[name.parameter] = values->value[name.parameter] = sign * value;
    }
    return true;
}

static bool read_list(const struct regression *regression, struct parameter_name target,
                      struct key_value item, struct values *values, struct error *error)
{
    struct coefficient_name name[MAX_COEFFICIENTS];
    const size_t count = coefficients_of(regression->law, regression, target.parameter, name);
    if (span_count(item.value, ',') + 1 != count) {
        error_set(error, EXIT_USAGE,
                  "'%.*s' does not list the coefficients of %s, which varies; give a value for each of:",
                  SPAN_SHOWN(item.whole), regression->law->parameter[target.parameter].name);
        for (size_t i = 0; i < count; i++)
            error_offer(error, name_of(regression, name[i]));
        return false;
    }
    bool good = true;
    for (size_t i = 0; good && i < count; i++)
        good = read_coefficient(regression, name[i], span_cut(&item.value, ','), target.reciprocal ? -1 : 1,
                                values, error);
    return good;
}

static bool read_item(const struct regression *regression, struct key_value item, struct values *values,
                      struct error *error)
{
    const struct span key = span_trim(item.key);
    struct coefficient_name name;
    struct parameter_name target;
    if (item.value.text && span_has(key, '~'))
        return regression_find_name(regression, key, &name, error) &&
               read_coefficient(regression, name, item.value, 1, values, error);
    if (item.value.text && law_has_name(regression->law, key, &target) &&
        law_varies(regression->law, target.parameter))
        return read_list(regression, target, item, values, error);
    return values_add(regression->law, item, values, error);
}

bool regression_values_parse(const struct regression *regression, struct span text, struct values *values,
                             struct error *error)
{
    while (text.text)
        if (!read_item(regression, key_value_take(&text), values, error))
            return false;
    return true;
}

bool regression_values_parse_all(const struct regression *regression, struct span text, struct values *values,
                                 struct arena *arena, struct error *error)
{
    const struct law *law = regression->law;
    *values = regression_no_values(regression, arena);
    if (!regression_values_parse(regression, text, values, error))
        return false;
    for (size_t i = 0; i < law->parameters; i++) {
        struct coefficient_name name[MAX_COEFFICIENTS];
        for (size_t j = 0, count = coefficients_of(regression->law, regression, i, name); j < count; j++)
            if (!is_given(values, name[j]))
                return bad_usage(error, "'%.*s' lacks %.100s; give every parameter and coefficient",
                                 SPAN_SHOWN(text), name_of(regression, name[j]));
    }
    return true;
}

void regression_values_write(struct buffer *out, const struct regression *regression,
                             const struct values *values)
{
    const struct law *law = regression->law;
    for (size_t i = 0; i < law->parameters; i++) {
        struct coefficient_name name[MAX_COEFFICIENTS];
        for (size_t j = 0, count = coefficients_of(regression->law, regression, i, name); j < count; j++) {
            char number[NUMBER_ROOM];
            *number_write(number, name[j].slope == NO_SLOPE ? values->value[i] : values->slope[name[j].slope],
                          DIGITS_EXACT) = '\0';
            buffer_printf(out, "%s%s=%s", i + j > 0 ? "," : "", name_of(regression, name[j]), number);
        }
    }
}

struct member regression_member(const struct regression *regression, const struct values *values,
                                const double *x)
{
    struct member member = member_of(regression->law, values->coordinate);
    for (size_t i = 0; i < regression->slopes; i++)
        member.coordinate[regression->slope[i].parameter] += values->slope[i] * x[i % regression->regressors];
    return member;
}
