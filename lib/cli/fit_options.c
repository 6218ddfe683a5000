#include "cli/fit_options.h"

#define AT(member) .offset = offsetof(struct fit_options, member)

const struct option_spec model_specs[] = {
    {"fix", 0, "KEY=VALUE,...", "parameters that are known", option_joined, AT(fix)},
    {"common", 0, "LIST", "parameters that the groups share", option_joined, AT(common)},
    {"start", 0, "KEY=VALUE,...", "a first guess, which is seldom needed", option_joined, AT(start)},
    {0},
};

const struct option_spec quantity_specs[] = {
    {"quantities", 'Q', "LIST",
     "parameters, mean (mttf), median, quantile:P, B10,\n"
     "survival:T (reliability:T), hazard:T;\n"
     "for two groups ratio:Q and diff:Q",
     option_joined, AT(quantities)},
    {0},
};

const struct option_spec confidence_specs[] = {
    {"level", 'l', "P", "of the intervals, as 0.95 (default) or 95", option_level,
     .offset = offsetof(struct confidence_options, level)},
    {"side", 0, "two|lower|upper", "both ends, or one bound alone", option_choice,
     .offset = offsetof(struct confidence_options, side)},
    {0},
};

const struct option_spec information_specs[] = {
    {"info", 0, "observed|missing", "the information behind the standard errors", option_choice, .offset = 0},
    {0},
};

static bool read_values(const struct law *law, const char *option, const char *text, struct values *values,
                        struct error *error)
{
    if (!text || values_parse(law, span_of(text), values, error))
        return true;
    error_prepend(error, "%s: ", option);
    return false;
}

static bool read_common(struct specification *specification, const char *text, struct error *error)
{
    for (struct span rest = text ? span_of(text) : (struct span){0}; rest.text;) {
        struct parameter_name name;
        if (!law_find_name(specification->law, span_trim(span_cut(&rest, ',')), &name, error)) {
            error_prepend(error, "--common: ");
            return false;
        }
        specification->common[name.parameter] = true;
    }
    return true;
}

static bool add_quantity(struct request *request, struct span text, struct error *error)
{
    for (size_t i = 0; i < request->quantities; i++)
        if (span_equal(request->quantity[i].text, text))
            return bad_usage(error, "the quantity %.*s is given twice", SPAN_SHOWN(text));
    return quantity_parse(text, request->specification.law, &request->quantity[request->quantities++], error);
}

static bool read_quantities(struct request *request, const char *list, enum default_quantities defaults,
                            struct arena *arena, struct error *error)
{
    const struct law *law = request->specification.law;
    struct span rest = list ? span_of(list) : (struct span){0};
    request->quantity =
        arena_take(arena, span_count(rest, ',') + MAX_PARAMETERS + 1, sizeof *request->quantity);
    bool good = true;
    while (good && rest.text)
        good = add_quantity(request, span_trim(span_cut(&rest, ',')), error);
    for (size_t i = 0; good && !list && i < law->parameters; i++)
        good = add_quantity(request, span_of(law->parameter[i].name), error);
    if (good && !list && defaults == PARAMETERS_AND_LOGLIK)
        good = add_quantity(request, span_of("loglik"), error);
    size_t rows = 0;
    for (size_t i = 0; good && i < request->quantities; i++) {
        const struct quantity *quantity = &request->quantity[i];
        if (quantity_is_loglik(quantity) && defaults != PARAMETERS_AND_LOGLIK)
            return bad_usage(error, "loglik is no quantity for this tool; censor-mle gives it");
        rows += !quantity_is_parameter(quantity) || !request->specification.fixed.given[quantity->parameter];
    }
    return good && (rows > 0 ||
                    bad_usage(error, "--fix leaves nothing to estimate; ask for another quantity with -Q"));
}

bool request_read(struct request *request, const struct law *law, const struct fit_options *options,
                  enum default_quantities quantities, struct arena *arena, struct error *error)
{
    struct specification *specification = &request->specification;
    *request = (struct request){.specification.law = law};
    return read_values(law, "--fix", options->fix, &specification->fixed, error) &&
           read_values(law, "--start", options->start, &specification->start, error) &&
           read_common(specification, options->common, error) &&
           (quantities == OWN_QUANTITIES ||
            read_quantities(request, options->quantities, quantities, arena, error));
}

static double truth_in(const struct quantity *quantity, const struct law *asked,
                       const struct true_model *model, size_t group)
{
    const struct values *own = &model->of[group];
    const struct member first = member_of(model->law, own->coordinate),
                        last = member_of(model->law, model->of[model->groups - 1].coordinate);
    const double truth = quantity_truth(quantity, asked, &first, &last);
    const bool was_typed = quantity_is_parameter(quantity) && quantity->sign > 0 &&
                           quantity->contrast == CONTRAST_NONE && !isnan(truth);
    return was_typed ? own->value[quantity->parameter] : truth;
}

const double *request_truth(const struct request *request, const struct true_model *model,
                            struct arena *arena)
{
    const size_t count = request->quantities;
    double *truth = arena_doubles(arena, (model->groups + 1) * count),
           *shared = truth + model->groups * count;
    for (size_t q = 0; q < count; q++) {
        const struct quantity *quantity = &request->quantity[q];
        for (size_t g = 0; g < model->groups; g++) {
            const double value = truth[g * count + q] =
                truth_in(quantity, request->specification.law, model, g);
            if (g == 0 || (quantity->contrast == CONTRAST_NONE && value != shared[q]))
                shared[q] = g == 0 ? value : NAN;
        }
    }
    return truth;
}
