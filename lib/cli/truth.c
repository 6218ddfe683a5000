#include "cli/truth.h"

#include "cli/cause_names.h"
#include "model/part_order.h"
#include "num/vector.h"

#include <math.h>

struct true_values {
    const struct law *law;
    const struct regression *regression; /* may be NULL */
    const struct values *of;             /* each group */
    size_t groups;
    bool has_other_steps; /* than the fit has */
    const double
        *x; /* its regressors at the conditions that were asked for; NULL if those do not settle them */
    const struct true_values *cause; /* under causes, each one's, in place of the values here */
};

static struct member true_member(const struct true_values *model, size_t group, size_t condition)
{
    if (model->cause) {
        struct member whole = {.law = model->law};
        for (size_t j = 0; j < model->law->parts; j++) {
            const struct member own = true_member(&model->cause[j], group, condition);
            memcpy(whole.coordinate + model->law->part[j].first, own.coordinate,
                   own.law->parameters * sizeof(double));
        }
        return whole;
    }
    const struct values *own = &model->of[group];
    return model->regression && model->x
               ? regression_member(model->regression, own,
                                   model->x + condition * model->regression->regressors)
               : member_of(model->law, own->coordinate);
}

static double true_coefficient(const struct quantity *quantity, const struct values *values)
{
    return quantity->slope == NO_SLOPE ? values->value[quantity->parameter] : values->slope[quantity->slope];
}

/* A parameter that was typed is given as it was typed. */
static double true_value(const struct true_values *model, const struct quantity *quantity, size_t group,
                         size_t condition)
{
    const bool varies = quantity_varies(quantity, model->law);
    if (quantity_is_loglik(quantity) || (varies && !model->x))
        return NAN;
    if (quantity_is_coefficient(quantity)) {
        const double first = true_coefficient(quantity, &model->of[group]),
                     last = true_coefficient(quantity, &model->of[model->groups - 1]);
        return quantity->contrast == CONTRAST_NONE    ? first
               : quantity->contrast == CONTRAST_RATIO ? first / last
                                                      : first - last;
    }
    if (quantity_is_parameter(quantity) && !varies && quantity->sign > 0 &&
        quantity->contrast == CONTRAST_NONE)
        return model->of[group].value[quantity->parameter];
    const bool of_conditions = quantity->contrast != CONTRAST_NONE && model->groups == 1;
    const struct member first = true_member(model, group, of_conditions ? 0 : condition),
                        last =
                            true_member(model, model->groups - 1, of_conditions ? condition > 0 : condition);
    return quantity_truth(quantity, &first, &last);
}

static bool read_model(struct true_values *model, const struct true_model *given, const struct record *record,
                       const struct conditions *at, struct requests *models, struct arena *arena,
                       struct error *error)
{

    *model = (struct true_values){given->law, NULL, given->of, .groups = given->groups};
    if (given->of)
        return true;
    if (!record->stream_covariates)
        return bad_data(error, "it has coefficients, but no '#: covariates' gives their terms");
    const struct request *own = requests_find(models, given->law, record->stream_covariates, error);
    if (!own)
        return false;
    struct values *values = arena_take(arena, given->groups, sizeof *values);
    struct error unused;
    size_t faulty = 0;
    *model = (struct true_values){
        own->specification.law,
        own->specification.regression,
        values,
        given->groups,
        record->stream_covariates->steps != record->sample.frame.covariates->steps,
        .x = at->count ? covariates_at(record->stream_covariates, at, &faulty, arena, &unused) : NULL};
    for (size_t g = 0; g < given->groups; g++)
        if (!regression_values_parse_all(model->regression, given->typed[g], &values[g], arena, error))
            return false;
    return true;
}

/* As a fit orders them, by the medians in the middle of any covariates. */
static void order_parts(struct true_values *model, const struct specification *fitted,
                        const struct record *record, struct arena *arena)
{
    const struct law *law = model->law;
    if (law->parts == 0 || strcmp(law->name, fitted->law->name) != 0 ||
        (law->varying ^ fitted->law->varying) % (1u << (law->base ? law->base : law)->parameters) != 0)
        return;
    size_t alike[MAX_PARAMETERS];
    specification_find_alike(fitted, alike);
    const size_t slopes = model->regression ? model->regression->slopes : 0;
    double *middle = arena_doubles(arena, slopes);
    for (size_t s = 0; s < slopes; s++) {
        const size_t stages = record->stream_covariates->stages.count;
        middle[s] = vector_sum(record->stream_covariates->regressor[s].x, stages) / (double)stages;
    }
    struct values *ordered = arena_take(arena, model->groups, sizeof *ordered);
    for (size_t g = 0; g < model->groups; g++) {
        const struct values *leader = &model->of[specification_shares_parts(fitted) ? 0 : g];
        const struct member by = slopes ? regression_member(model->regression, leader, middle)
                                        : member_of(law, leader->coordinate);
        struct values *own = &ordered[g];
        *own = model->of[g];
        own->slope = slopes ? arena_copy(arena, own->slope, slopes) : NULL;
        coefficients_order_parts(&by, alike, model->regression, own->coordinate, own->slope);
        for (size_t i = 0; i < law->parameters; i++)
            if (own->coordinate[i] != model->of[g].coordinate[i])
                own->value[i] = law_varies(law, i)
                                    ? own->coordinate[i]
                                    : range_value(&law->parameter[i].range, own->coordinate[i]);
    }
    model->of = ordered;
}

static bool read_causes(struct true_values *model, const struct specification *fitted,
                        const struct record *record, const struct conditions *at, struct requests *models,
                        struct arena *arena, struct error *error)
{
    const struct frame *frame = &record->sample.frame;
    struct true_values *own = arena_take(arena, frame->causes, sizeof *own);
    const struct law *law[MAX_CAUSES];
    for (size_t j = 0; j < frame->causes; j++) {
        if (!read_model(&own[j], &record->model->cause[j], record, at, models, arena, error))
            return false;
        order_parts(&own[j], fitted->cause[j], record, arena);
        law[j] = own[j].law;
    }
    *model = (struct true_values){requests_law_of_causes(models, law, frame, error), .groups = own->groups,
                                  .x = own->x, .cause = own};
    return model->law;
}

/* With one past the last group, that of all; likewise for the conditions. */
static double *place_of(const struct truth *truth, size_t quantity, size_t group, size_t condition)
{
    return &truth->value[(quantity * (truth->conditions + 1) + condition) * (truth->groups + 1) + group];
}

/* Whether each of one regression's slopes is the other's too. Either may be NULL. */
static bool is_within(const struct regression *inner, const struct regression *outer)
{
    struct coefficient_name unused;
    for (size_t i = 0; inner && i < inner->slopes; i++)
        if (!outer || !regression_has_name(outer, span_of(inner->slope[i].named.name), &unused))
            return false;
    return true;
}

static bool has_baseline(const struct law *law)
{
    return law->time != NO_PARAMETER || law->hazard != NO_PARAMETER;
}

/* A parameter has a truth only in its own family. A coefficient, and a baseline's parameter, also change
 * their meaning with the terms, unless terms are only added or left out. */
static bool keeps_meaning(const struct quantity *quantity, const struct specification *fitted,
                          const struct true_values *model)
{
    const bool depends_on_terms =
        quantity_is_coefficient(quantity) || has_baseline(fitted->law) || has_baseline(model->law);
    return strcmp(fitted->law->name, model->law->name) == 0 &&
           (!depends_on_terms ||
            (!model->has_other_steps && (is_within(fitted->regression, model->regression) ||
                                         is_within(model->regression, fitted->regression))));
}

/* A parameter is found again by name. A slope that is not found is that of a term with no effect. */
static void fill(const struct truth *truth, const struct true_values *model,
                 const struct specification *fitted, struct quantity quantity)
{
    const size_t number = quantity.number;
    struct error unused;
    const bool has_meaning = !quantity_is_parameter(&quantity) || keeps_meaning(&quantity, fitted, model);
    const double otherwise = has_meaning && quantity_is_coefficient(&quantity) &&
                                     quantity.slope != NO_SLOPE && quantity.contrast != CONTRAST_RATIO
                                 ? 0
                                 : NAN;
    const bool is_known =
        has_meaning &&
        (!quantity_is_parameter(&quantity) ||
         (quantity_parse_in(quantity.text, model->law, model->regression, &quantity, &unused) &&
          quantity_is_parameter(&quantity)));
    for (size_t c = 0; c <= truth->conditions; c++) {
        /* The row that has no condition compares the first two, or must be the same in all. */
        const bool has_place = c < truth->conditions || !quantity_varies(&quantity, model->law) ||
                               (quantity.contrast != CONTRAST_NONE && truth->groups == 1);
        const size_t condition = c < truth->conditions ? c : truth->conditions > 1;
        double *shared = place_of(truth, number, truth->groups, c);
        for (size_t g = 0; g < truth->groups; g++) {
            const double value = *place_of(truth, number, g, c) =
                is_known && has_place ? true_value(model, &quantity, g, condition)
                : is_known            ? NAN
                                      : otherwise;
            if (g == 0 || (quantity.contrast == CONTRAST_NONE && value != *shared))
                *shared = g == 0 ? value : NAN;
        }
    }
}

/* One that causes share has a truth only if it is the same in each. */
static void fill_parameter_of_causes(const struct truth *truth, const struct true_values *model,
                                     const struct specification *fitted, const struct quantity *quantity,
                                     struct arena *arena)
{
    const size_t size = (truth->conditions + 1) * (truth->groups + 1);
    double *value = place_of(truth, quantity->number, 0, 0);
    const double *before = NULL;
    for (size_t j = 0; j < fitted->law->parts; j++) {
        if (quantity->cause == ALL_CAUSES
                ? !name_for_cause(fitted, j, quantity_without_contrast(quantity->text)).text
                : j != quantity->cause)
            continue;
        fill(truth, &model->cause[j], fitted->cause[j], *quantity);
        for (size_t i = 0; before && i < size; i++)
            value[i] = value[i] == before[i] ? value[i] : NAN;
        before = arena_copy(arena, value, size);
    }
}

const struct truth *truth_new(const struct request *request, const struct record *record,
                              const struct conditions *at, struct requests *models, struct arena *arena,
                              struct error *error)
{
    struct true_values model;
    if (!(request->cause ? read_causes(&model, &request->specification, record, at, models, arena, error)
                         : read_model(&model, record->model, record, at, models, arena, error))) {
        error->status = EXIT_DATA;
        error_prepend(error, "#: model: ");
        error_at(error, record->position);
        return NULL;
    }
    if (!request->cause)
        order_parts(&model, &request->specification, record, arena);
    struct truth *truth = arena_take(arena, 1, sizeof *truth);
    *truth = (struct truth){model.groups, at->count,
                            arena_doubles(arena, request->quantities * (at->count + 1) * (model.groups + 1))};
    for (const struct quantity *quantity = request->quantity;
         quantity < request->quantity + request->quantities; quantity++)
        if (request->cause && quantity_is_parameter(quantity))
            fill_parameter_of_causes(truth, &model, &request->specification, quantity, arena);
        else
            fill(truth, &model, &request->specification, *quantity);
    return truth;
}

double truth_of(const struct truth *truth, const struct target *target)
{
    return *place_of(truth, target->quantity->number,
                     target->group < truth->groups ? target->group : truth->groups,
                     target->condition < truth->conditions ? target->condition : truth->conditions);
}
