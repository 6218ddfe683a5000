/* What -Q asks for under causes: each cause's own quantities in turn, and then those that need them all. */
#include "cli/cause_names.h"
#include "cli/request_reading.h"

/* Else it may be a derived quantity, as a normal's mean is for another family and for the unit. */
static bool is_only_a_parameter(const struct specification *whole, struct span item)
{
    const struct span name = quantity_without_contrast(item);
    return is_name_of_some_cause(whole, name) && !span_is(name, "mean");
}

static bool needs_every_cause(const struct specification *whole, struct span item)
{
    return !is_only_a_parameter(whole, item) && (quantity_is_of_causes(item) || span_is(item, "loglik"));
}

static bool read_own(struct request *request, size_t cause, const char *list, struct arena *arena,
                     struct error *error)
{
    const struct specification *whole = &request->specification;
    struct request *own = &request->cause[cause];
    struct span rest = list ? span_of(list) : (struct span){0};
    request_make_room(own, span_count(rest, ',') + 1, arena);
    bool good = list || request_add_parameters(own, error);
    while (good && rest.text) {
        const struct span item = span_trim(span_cut_item(&rest)), plain = quantity_without_contrast(item),
                          name = name_for_cause(whole, cause, plain);
        if (name.text || !(is_only_a_parameter(whole, item) || needs_every_cause(whole, item)))
            good = request_add_typed(own, name.text ? span_between(item.text, name.text + name.length) : item,
                                     error);
    }
    return good;
}

/* The same quantity of the whole law. */
static struct quantity lifted(const struct specification *whole, size_t cause, struct quantity quantity)
{
    if (!quantity_is_parameter(&quantity)) {
        struct error unused; /* it has been read once, and only its range may differ */
        quantity_parse(quantity.text, whole->law, &quantity, &unused);
        quantity.left_out = ~(1u << cause);
    }
    quantity.parameter += whole->law->part[cause].first;
    if (quantity_is_coefficient(&quantity) && quantity.slope != NO_SLOPE)
        quantity.slope += cause * whole->regression->regressors;
    quantity.cause = cause;
    return quantity;
}

/* One that is shared has one row, unless covariates set the causes' values apart. */
static void add_lifted(struct request *request, size_t cause, struct quantity *own)
{
    const struct specification *whole = &request->specification;
    struct quantity quantity = lifted(whole, cause, *own);
    own->number = request->quantities;
    if (whole->ties && quantity_is_parameter(&quantity) && !quantity_varies(&quantity, whole->law)) {
        const struct coefficient_name name = {quantity.parameter,
                                              quantity_is_coefficient(&quantity) ? quantity.slope : NO_SLOPE};
        if (coefficient_is_tied(whole, name)) {
            const size_t first = coefficient_leader(whole, name).parameter;
            for (size_t i = 0; i < request->quantities; i++)
                if (request->quantity[i].parameter == first &&
                    span_equal(request->quantity[i].text, quantity.text))
                    return;
        }
        quantity.cause =
            coefficient_is_tied(whole, name) || coefficient_followers(whole, name) ? ALL_CAUSES : cause;
    }
    request->quantity[request->quantities++] = quantity;
}

static bool add_of_all(struct request *request, struct span item, struct error *error)
{
    const struct law *law = request->specification.law;
    struct quantity quantity;
    if (!quantity_parse(item, law, &quantity, error))
        return false;
    for (const struct quantity *other = request->quantity; other < request->quantity + request->quantities;
         other++)
        if (span_equal(other->text, item) &&
            (other->cause == ALL_CAUSES || other >= request->quantity + request->own_quantities))
            return bad_usage(
                error,
                quantity_is_parameter(other)
                    ? "%.*s would be both a shared parameter and the unit's; write mttf for the unit's"
                    : "the quantity %.*s is given twice",
                SPAN_SHOWN(item));
    const bool is_of_each = quantity_is_of_causes(item);
    quantity.left_out = is_of_each ? 0 : request->left_out;
    for (size_t j = 0; j < (is_of_each ? law->parts : 1); j++) {
        quantity.cause = is_of_each ? j : ALL_CAUSES;
        request->quantity[request->quantities++] = quantity;
    }
    return true;
}

bool request_read_quantities_of_causes(struct request *request, const char *list,
                                       enum default_quantities defaults, struct arena *arena,
                                       struct error *error)
{
    const struct specification *whole = &request->specification;
    const size_t causes = whole->law->parts;
    struct span rest = list                                ? span_of(list)
                       : defaults == PARAMETERS_AND_LOGLIK ? span_of("loglik")
                                                           : (struct span){0};
    request_make_room(request, (span_count(rest, ',') + 1) * (causes + 1), arena);
    for (size_t j = 0; j < causes; j++) {
        if (!read_own(request, j, list, arena, error))
            return false;
        for (size_t i = 0; i < request->cause[j].quantities; i++)
            add_lifted(request, j, &request->cause[j].quantity[i]);
    }
    request->own_quantities = request->quantities;
    bool uses_without = false;
    while (rest.text) {
        const struct span item = span_trim(span_cut_item(&rest));
        if (is_only_a_parameter(whole, item))
            continue;
        if (!add_of_all(request, item, error))
            return false;
        uses_without = uses_without || !needs_every_cause(whole, item);
    }
    for (size_t i = 0; i < request->quantities; i++)
        request->quantity[i].number = i;
    return uses_without || !request->left_out ||
           bad_usage(
               error,
               "--without changes only the unit's own quantities; ask for one with -Q, as in -Q median");
}
