#include "bayes/posterior.h"

#include "model/stratum_loglik.h"
#include "num/logspace.h"

#include <float.h>

static bool is_inside(const struct support_map *support, double x)
{
    return x > support->low && x < support->high;
}

static bool any_inside(const struct support_map *support, const struct points *points)
{
    for (size_t i = 0; i < points->count; i++)
        if (is_inside(support, points->x[i]))
            return true;
    return false;
}

/* The likelihood bends sharply where a threshold passes an age that some unit reached. */
static bool passes_an_age(const struct model *model, const struct support_map *support)
{
    for (const struct stratum *stratum = model->stratum; stratum < model->stratum + model->strata;
         stratum++) {
        if (any_inside(support, &stratum->right) || any_inside(support, &stratum->entry) ||
            (stratum->causes && any_inside(support, &stratum->fail)))
            return true;
        for (size_t i = 0; i < stratum->gaps; i++)
            if (is_inside(support, law_axis(model->law, stratum->gap[i].from)))
                return true;
    }
    return false;
}

static bool passes_a_deadline(const struct model *model, const struct support_map *support)
{
    for (const struct stratum *stratum = model->stratum; stratum < model->stratum + model->strata;
         stratum++) {
        if (any_inside(support, &stratum->left))
            return true;
        for (size_t i = 0; i < stratum->gaps; i++)
            if (is_inside(support, law_axis(model->law, stratum->gap[i].to)))
                return true;
    }
    return false;
}

/* A vague prior can put most of the mass where a rate is too near its limiting family's 0 for a double. */
static double floor_of(const struct model *model, size_t coefficient)
{
    if (!model_parameter(model, coefficient)->vanishes_into_limit)
        return -INFINITY;
    double latest = 1;
    for (size_t row = 0; row < model->strata; row++)
        latest = larger(latest, model->stratum[row].latest_survival);
    return -log(latest) - 100;
}

void threshold_keep_before(const struct model *model, size_t coefficient, double bound,
                           struct support_map *support)
{
    const bool needs_margin = model_parameter(model, coefficient)->is_gradual && isfinite(bound);
    support->high = smaller(support->high, needs_margin ? bound - DBL_EPSILON * fabs(bound) : bound);
}

static void set_coefficient(struct posterior *posterior, size_t coefficient, struct priors priors)
{
    const struct model *model = posterior->model;
    const struct design_column *own = model_column(model, coefficient);
    const bool is_labelled = posterior->group_label && own->group != ALL_GROUPS;
    const struct prior *prior = &posterior->prior[coefficient];
    const struct range *range = model_range(model, coefficient);
    struct support_map *support = &posterior->support[coefficient];
    posterior->prior[coefficient] =
        priors_find(priors, model->specification, (struct coefficient_name){own->parameter, own->slope},
                    is_labelled ? &posterior->group_label[own->group] : NULL);
    posterior->floor[coefficient] = floor_of(model, coefficient);
    *support = (struct support_map){prior_end(prior, range, -1), prior_end(prior, range, 1),
                                    model->unit[coefficient]};
    if (model_is_threshold(model, coefficient)) {
        threshold_keep_before(model, coefficient, model_bound(model, coefficient), support);
        posterior->has_kinks = posterior->has_kinks || passes_an_age(model, support);
    } else if (model_is_last_time(model, coefficient)) {
        support->low = larger(support->low, model_bound(model, coefficient));
        posterior->has_kinks = posterior->has_kinks || passes_a_deadline(model, support);
    }
}

/* Gaps are not summed as vectors, and under causes they may need an integral. */
static size_t points_of(const struct stratum *stratum, size_t causes)
{
    size_t points = stratum->fail.count + stratum->right.count + stratum->left.count + stratum->entry.count +
                    stratum->horizon.count + 20 * (stratum->gaps + stratum->windows);
    for (size_t i = 0; causes && i < stratum->causes->joints; i++) {
        const struct gap *gap = &stratum->causes->joint[i];
        points += gap->from == gap->to || gap->causes == ANY_CAUSE ? 20 : 1000;
    }
    return causes ? causes * points : points;
}

void posterior_init(struct posterior *posterior, const struct analysis *analysis, size_t part,
                    struct priors priors, struct arena *arena)
{
    const struct model *model = &analysis->model[part];
    *posterior = (struct posterior){.model = model,
                                    .size = model->size,
                                    .group_label = analysis->sample->frame.group_label,
                                    .prior = arena_take(arena, model->size, sizeof(struct prior)),
                                    .support = arena_take(arena, model->size, sizeof(struct support_map)),
                                    .floor = arena_doubles(arena, model->size)};
    for (size_t c = 0; c < model->size; c++)
        set_coefficient(posterior, c, priors);
    for (size_t row = 0; row < model->strata; row++)
        posterior->points += points_of(&model->stratum[row], law_causes(model->law));
    if (model->specification->cause)
        posterior_leave_causes_out(posterior, arena);
}

/* Whether a coefficient's prior is counted with this row, as each is with its first. */
static bool counts_in(const struct model *model, size_t row, size_t coefficient)
{
    return coefficient != NO_COEFFICIENT && model_column(model, coefficient)->first_row == row;
}

/* The log density of a coefficient's place, whose coordinate is `value`. */
static double log_prior(const struct posterior *posterior, size_t coefficient, double place, double value)
{
    const struct support_map *support = &posterior->support[coefficient];
    return prior_log_density(&posterior->prior[coefficient], model_range(posterior->model, coefficient),
                             value)
               .value +
           (support_is_bounded(support) ? support_log_slope(support, place).value : 0);
}

/* That of the coefficients that are counted with a row. One that causes share has an entry for each. */
static double row_log_prior(const struct posterior *posterior, size_t row, const double *point)
{
    const struct predictor own = design_predictor(&posterior->model->design, row);
    double sum = 0;
    for (const struct design_entry *entry = own.first; entry < own.end; entry++)
        if (counts_in(posterior->model, row, entry->column) &&
            entry->parameter == model_column(posterior->model, entry->column)->parameter)
            sum += log_prior(posterior, entry->column, point[entry->column],
                             support_value(&posterior->support[entry->column], point[entry->column]));
    return sum;
}

struct member posterior_member(const struct posterior *posterior, struct predictor predictor,
                               const double *point)
{
    struct member member = member_of(posterior->model->law, predictor.offset);
    for (const struct design_entry *entry = predictor.first; entry < predictor.end; entry++)
        member.coordinate[entry->parameter] +=
            entry->x * posterior_coordinate(posterior, entry->column, point[entry->column]);
    return member;
}

void posterior_equation(const struct posterior *posterior, const double *point, size_t row,
                        struct equation *equation)
{
    model_equation(posterior->model, point, row, equation);
    for (struct equation_term *term = equation->term; term < equation->term + equation->free_terms; term++)
        term->value = posterior_coordinate(posterior, term->column, term->value);
}

/* The part of a tilted prior that joins two parameters: C * threshold / scale, once for each pair of them. */
static void add_tilt(const struct posterior *posterior, size_t row, const struct member *member,
                     struct jet *jet)
{
    const struct model *model = posterior->model;
    const size_t threshold = model->law->threshold, scale = model->law->scale;
    const size_t own = threshold == NO_PARAMETER ? NO_COEFFICIENT : model_coefficient(model, row, threshold);
    if (own == NO_COEFFICIENT || posterior->prior[own].kind != PRIOR_TILTED ||
        !(counts_in(model, row, own) || counts_in(model, row, model_coefficient(model, row, scale))))
        return;
    const double slope = posterior->prior[own].first * exp(-member->coordinate[scale]),
                 tilt = slope * member->coordinate[threshold];
    jet->part[0] += tilt;
    if (jet->variables == 0)
        return;
    jet->part[1 + threshold] += slope;
    jet->part[1 + scale] -= tilt;
    jet->part[jet_second_index(jet->variables, scale, scale)] += tilt;
    jet->part[jet_second_index(jet->variables, threshold, scale)] -= slope;
}

/* The row's share. The derivatives, which are in the coordinates, leave out the priors. */
static double row_log_density(const struct posterior *posterior, size_t row, const double *point,
                              const struct derivatives *sum)
{
    const struct model *model = posterior->model;
    double value = row_log_prior(posterior, row, point);
    if (model_needs_equations(model)) {
        struct equation equation;
        posterior_equation(posterior, point, row, &equation);
        value += equation_loglik(&equation, &model->stratum[row], sum);
    } else {
        const struct member member = posterior_at(posterior, point, row);
        struct jet jet;
        stratum_loglik(&model->stratum[row], &member, sum->gradient ? WITH_DERIVATIVES : VALUE_ONLY, &jet);
        add_tilt(posterior, row, &member, &jet);
        if (sum->gradient)
            predictor_add_jet(design_predictor(&model->design, row), 1, &jet, sum);
        value += jet_value(&jet);
    }
    return value < INFINITY ? value : -INFINITY;
}

double posterior_rows_log_density(const struct posterior *posterior, size_t first_row, size_t end_row,
                                  const double *point)
{
    double sum = 0;
    for (size_t row = first_row; row < end_row; row++)
        sum += row_log_density(posterior, row, point, &(struct derivatives){0});
    return sum;
}

static double quadratic_log_density(const struct posterior *posterior, const double *point)
{
    double sum = 0;
    for (size_t i = 0; i < posterior->size; i++)
        for (size_t j = 0; j < posterior->size; j++)
            sum += (point[i] - posterior->mode[i]) * posterior->quadratic[i * posterior->size + j] *
                   (point[j] - posterior->mode[j]);
    return sum / 2;
}

double posterior_log_density(const struct posterior *posterior, const double *point)
{
    return posterior->quadratic ? quadratic_log_density(posterior, point)
                                : posterior_rows_log_density(posterior, 0, posterior->model->strata, point);
}

bool posterior_prior_gradient(const struct posterior *posterior, const double *coordinate, double *gradient)
{
    const struct model *model = posterior->model;
    bool is_allowed = true;
    for (size_t c = 0; c < model->size; c++) {
        gradient[c] = prior_log_density(&posterior->prior[c], model_range(model, c), coordinate[c]).first;
        is_allowed = is_allowed && is_inside(&posterior->support[c], coordinate[c]);
    }
    for (size_t row = 0; row < model->strata; row++) {
        const struct member member = model_at(model, coordinate, row);
        struct jet tilt;
        jet_constant(&tilt, model->law->parameters, 0);
        add_tilt(posterior, row, &member, &tilt);
        predictor_add_jet(design_predictor(&model->design, row), 1, &tilt,
                          &(struct derivatives){0, model->size, gradient, NULL});
    }
    return is_allowed;
}

static bool lies_within(const struct design_column *column, const struct block *block)
{
    return column->first_row >= block->first_row && column->end_row <= block->end_row;
}

struct block posterior_block(const struct posterior *posterior, size_t coefficient)
{
    const struct design_column *column = posterior->model->design.column;
    struct block block = {coefficient, coefficient, column[coefficient].first_row,
                          column[coefficient].end_row};
    while (block.begin > 0 && lies_within(&column[block.begin - 1], &block))
        block.begin--;
    while (block.end < posterior->size && lies_within(&column[block.end], &block))
        block.end++;
    return block;
}

/* Adds a coefficient's prior to the derivatives, and takes them on from its coordinate to its place. */
static void add_prior_derivatives(const struct posterior *posterior, size_t coefficient, double place,
                                  const struct derivatives *sum)
{
    const struct support_map *support = &posterior->support[coefficient];
    const struct taylor prior =
        prior_log_density(&posterior->prior[coefficient], model_range(posterior->model, coefficient),
                          support_value(support, place));
    const size_t i = coefficient - sum->first;
    double *first = &sum->gradient[i], *second = &sum->hessian[i * (sum->size + 1)];
    *first += prior.first;
    *second += prior.second;
    if (!support_is_bounded(support))
        return;
    const struct taylor log_slope = support_log_slope(support, place);
    const double slope = exp(log_slope.value);
    for (size_t j = 0; j < sum->size; j++) {
        sum->hessian[i * sum->size + j] *= slope;
        sum->hessian[j * sum->size + i] *= slope;
    }
    *second = *second + *first * slope * log_slope.first + log_slope.second;
    *first = *first * slope + log_slope.first;
}

double posterior_block_derivatives(const struct posterior *posterior, const struct block *block,
                                   const double *point, double *gradient, double *hessian)
{
    const struct derivatives sum =
        derivatives_zeroed(block->begin, block->end - block->begin, gradient, hessian);
    double value = 0;
    for (size_t row = block->first_row; row < block->end_row; row++)
        value += row_log_density(posterior, row, point, &sum);
    for (size_t c = block->begin; c < block->end; c++)
        add_prior_derivatives(posterior, c, point[c], &sum);
    return value;
}

const char *posterior_coefficient_name(const struct posterior *posterior, size_t coefficient,
                                       struct arena *arena)
{
    const char *name = model_parameter(posterior->model, coefficient)->name;
    const size_t group = model_column(posterior->model, coefficient)->group;
    return posterior->group_label && group != ALL_GROUPS
               ? arena_printf(arena, "%s.%.*s", name, SPAN_SHOWN(posterior->group_label[group]))
               : name;
}
