#include "cli/cause_names.h"

#include "cli/request_reading.h"
#include "io/text/label.h"

struct span name_for_cause(const struct specification *whole, size_t cause, struct span name)
{
    if (specification_has_name(whole->cause[cause], name))
        return name;
    for (size_t dot = 0; name.text && dot < name.length; dot++)
        if (name.text[dot] == '.' &&
            label_is_typed_as(whole->law->part[cause].label, span_from(name, dot + 1)) &&
            specification_has_name(whole->cause[cause], (struct span){name.text, dot}))
            return (struct span){name.text, dot};
    return (struct span){0};
}

bool refuse_name_of_no_cause(const struct specification *whole, struct span name, struct error *error)
{
    error_set(
        error, EXIT_USAGE,
        "no cause has a parameter '%.*s'; give one of these, or for all causes its name before the dot:",
        SPAN_SHOWN(name));
    for (size_t i = 0; i < whole->law->parameters; i++) {
        struct coefficient_name own[MAX_COEFFICIENTS];
        for (size_t j = 0, count = coefficients_of(whole->law, whole->regression, i, own); j < count; j++)
            error_offer(error, coefficient_named(whole->law, whole->regression, own[j])->name);
    }
    return false;
}

bool is_name_of_some_cause(const struct specification *whole, struct span name)
{
    for (size_t j = 0; j < whole->law->parts; j++)
        if (name_for_cause(whole, j, name).text)
            return true;
    return false;
}
