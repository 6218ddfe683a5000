#include "cli/request_reading.h"

#include "base/key_value.h"
#include "base/name_set.h"
#include "io/text/label.h"

bool specification_read_values(const struct specification *specification, struct span text,
                               struct values *values, struct error *error)
{
    return specification->regression ? regression_values_parse(specification->regression, text, values, error)
                                     : values_parse(specification->law, text, values, error);
}

static bool read_values(const struct specification *specification, const char *option, const char *text,
                        struct values *values, struct error *error)
{
    if (!text || specification_read_values(specification, span_of(text), values, error))
        return true;
    error_prepend(error, "%s: ", option);
    return false;
}

bool specification_has_name(const struct specification *specification, struct span name)
{
    const struct regression *regression = specification->regression;
    for (size_t i = 0; regression && i < regression->slopes; i++)
        if (span_equal(regression->slope[i].term, name))
            return true;
    return law_has_name(specification->law, name, &(struct parameter_name){0}) ||
           (regression && regression_has_name(regression, name, &(struct coefficient_name){0}));
}

/* A name may be a parameter's, for all its coefficients, or a factor's term, for all its levels. */
bool specification_make_common(struct specification *specification, struct span text, struct error *error)
{
    const struct regression *regression = specification->regression;
    struct parameter_name whole = {NO_PARAMETER, false};
    struct coefficient_name one = {NO_PARAMETER, NO_SLOPE};
    if (!span_has(text, '~') && !law_find_name(specification->law, text, &whole, error))
        return false;
    bool is_term = false;
    for (size_t i = 0; regression && i < regression->slopes; i++) {
        is_term |= span_equal(regression->slope[i].term, text);
        specification->common_slope[i] |=
            regression->slope[i].parameter == whole.parameter || span_equal(regression->slope[i].term, text);
    }
    if (whole.parameter == NO_PARAMETER && !is_term && !regression_find_name(regression, text, &one, error))
        return false;
    if (one.slope != NO_SLOPE)
        specification->common_slope[one.slope] = true;
    else if (!is_term)
        specification->common[whole.parameter != NO_PARAMETER ? whole.parameter : one.parameter] = true;
    return true;
}

static bool read_common(struct specification *specification, const char *text, struct error *error)
{
    for (struct span rest = text ? span_of(text) : (struct span){0}; rest.text;)
        if (!specification_make_common(specification, span_trim(span_cut_item(&rest)), error)) {
            error_prepend(error, "--common: ");
            return false;
        }
    return true;
}

static bool add_quantity(struct request *request, struct span text, struct error *error)
{
    for (size_t i = 0; i < request->quantities; i++)
        if (span_equal(request->quantity[i].text, text))
            return bad_usage(error, "the quantity %.*s is given twice", SPAN_SHOWN(text));
    return quantity_parse_in(text, request->specification.law, request->specification.regression,
                             &request->quantity[request->quantities++], error);
}

/* A factor's term stands for each of its coefficients. */
bool request_add_typed(struct request *request, struct span text, struct error *error)
{
    const struct regression *regression = request->specification.regression;
    const size_t before = request->quantities;
    for (size_t i = 0; regression && i < regression->slopes; i++)
        if (span_equal(regression->slope[i].term, text) &&
            !add_quantity(request, span_of(regression->slope[i].named.name), error))
            return false;
    return request->quantities > before || add_quantity(request, text, error);
}

/* Or their coefficients, if they vary. */
bool request_add_parameters(struct request *request, struct error *error)
{
    const struct law *law = request->specification.law;
    const struct regression *regression = request->specification.regression;
    struct coefficient_name name[MAX_COEFFICIENTS];
    for (size_t parameter = 0; parameter < law->parameters; parameter++)
        for (size_t i = 0, count = coefficients_of(law, regression, parameter, name); i < count; i++)
            if (!add_quantity(request, span_of(coefficient_named(law, regression, name[i])->name), error))
                return false;
    return true;
}

void request_make_room(struct request *request, size_t quantities, struct arena *arena)
{
    const struct regression *regression = request->specification.regression;
    request->quantity = arena_take(arena, quantities + MAX_PARAMETERS + (regression ? regression->slopes : 0),
                                   sizeof *request->quantity);
}

static bool read_quantities(struct request *request, const char *list, enum default_quantities defaults,
                            struct arena *arena, struct error *error)
{
    struct span rest = list ? span_of(list) : (struct span){0};
    request_make_room(request, span_count(rest, ',') + 1, arena);
    bool good =
        list || (request_add_parameters(request, error) &&
                 (defaults != PARAMETERS_AND_LOGLIK || add_quantity(request, span_of("loglik"), error)));
    while (good && rest.text)
        good = request_add_typed(request, span_trim(span_cut_item(&rest)), error);
    for (size_t i = 0; i < request->quantities; i++)
        request->quantity[i].number = i;
    return good;
}

static bool is_known_column(const struct covariates *covariates, struct span name)
{
    return conditions_find(&covariates->stages, name) != NO_COVARIATE ||
           conditions_find(&covariates->conditions, name) != NO_COVARIATE;
}

static struct span label_of_condition(const struct conditions *at, size_t condition,
                                      const struct covariates *covariates, struct arena *arena)
{
    struct buffer text = {0};
    for (const struct covariate *column = at->column; column < at->column + at->columns; column++) {
        if (!is_known_column(covariates, column->name))
            continue;
        buffer_puts(&text, text.length ? "," : "");
        label_encode(&text, column->name);
        buffer_put(&text, '=');
        covariate_write(&text, column, condition);
    }
    const struct span label = span_kept(buffer_span(&text), arena);
    buffer_free(&text);
    return label;
}

/* A file may have other columns, as a design's has its counts. */
static bool read_conditions(struct request *request, const struct condition_table *table,
                            const struct covariates *covariates, struct arena *arena, struct error *error)
{
    const struct conditions *at = &table->conditions;
    if (at->count == 0)
        return true;
    if (!covariates || !covariates->terms)
        return bad_usage(error, "--at gives values of covariates, but the model has none; add them with -x");
    for (size_t i = 0; i < at->columns && !table->position->file; i++)
        if (!is_known_column(covariates, at->column[i].name)) {
            error_set(error, EXIT_USAGE, "--at: no term reads '%.*s'; use", SPAN_SHOWN(at->column[i].name));
            for (size_t j = 0; j < covariates->stages.columns; j++)
                error_append(error, "%s %.*s", j ? "," : ":", SPAN_SHOWN(covariates->stages.column[j].name));
            return false;
        }
    size_t faulty = NO_CONDITION;
    struct span *label = arena_take(arena, at->count, sizeof *label);
    request->at =
        (struct wanted_conditions){at->count, label, covariates_at(covariates, at, &faulty, arena, error)};
    struct name_set labels = {0};
    for (size_t c = 0; request->at.x && c < at->count && faulty == NO_CONDITION; c++)
        if (name_set_add(&labels, label[c] = label_of_condition(at, c, covariates, arena)) < c) {
            error_set(error, EXIT_USAGE, "the condition %.*s is given twice", SPAN_SHOWN(label[c]));
            faulty = c;
        }
    name_set_free(&labels);
    if (request->at.x && faulty == NO_CONDITION)
        return true;
    condition_table_blame(table, faulty, error);
    error_prepend(error, "--at: ");
    return false;
}

bool request_read_model(struct request *request, const struct requests *requests,
                        const struct covariates *covariates, struct error *error)
{
    if (covariates && covariates->terms) {
        const struct regression *regression =
            regression_new(request->specification.law, covariates, requests->arena, error);
        if (!regression)
            return false;
        request->specification = specification_of_regression(regression, requests->arena);
    }
    return read_conditions(request, &requests->options->at.table, covariates, requests->arena, error);
}

bool request_read_plain(struct request *request, const struct requests *requests,
                        const struct covariates *covariates, struct error *error)
{
    const struct fit_options *options = requests->options;
    struct specification *specification = &request->specification;
    if (options->without)
        return bad_usage(
            error, "--without leaves causes out, but the sample has none; name their column with --cause");
    return request_read_model(request, requests, covariates, error) &&
           read_values(specification, "--fix", options->fix, &specification->fixed, error) &&
           read_values(specification, "--start", options->start, &specification->start, error) &&
           read_common(specification, options->common, error) &&
           (requests->quantities == OWN_QUANTITIES ||
            read_quantities(request, options->quantities, requests->quantities, requests->arena, error));
}
