#include "model/parts_and_targets.h"

static void split_into_parts(struct analysis *analysis, const struct model *whole,
                             const struct sample *sample, struct arena *arena)
{
    const size_t groups = sample->frame.groups;
    struct model *model = arena_take(arena, groups + 1, sizeof *model);
    size_t *part_of = arena_take(arena, groups, sizeof *part_of), parts = 0;
    for (size_t g = 0; g < groups; parts++) {
        model[parts] = model_part(whole, parts > 0 ? &model[parts - 1] : NULL, arena);
        while (g < model[parts].first_row + model[parts].strata)
            part_of[g++] = parts;
    }
    model[parts] = *whole;
    *analysis = (struct analysis){whole->specification, sample, parts, model, part_of};
}

bool analysis_init(struct analysis *analysis, const struct specification *specification,
                   const struct sample *sample, struct arena *arena, struct error *error)
{
    struct model whole;
    if (!model_of_sample(&whole, specification, sample, arena, error))
        return false;
    split_into_parts(analysis, &whole, sample, arena);
    return true;
}

void analysis_init_like(struct analysis *analysis, const struct analysis *original,
                        const struct specification *specification, const struct sample *sample,
                        struct arena *arena)
{
    const struct stratum *stratum = strata_for(specification, sample, arena);
    const struct model *like = &original->model[original->parts];
    struct model whole = like->covariates ? model_with_strata(like, stratum)
                                          : model_new(specification, sample->frame.groups, stratum, arena);
    whole.specification = specification;
    whole.unit = arena_copy(arena, whole.unit, whole.size);
    split_into_parts(analysis, &whole, sample, arena);
}

/* A row of a model, and the regressors there. */
struct side {
    const struct model *model;
    size_t row;
    const double *x;
};

static const struct predictor *predictors_of(const struct quantity *quantity, const struct side *side,
                                             size_t sides, struct arena *arena)
{
    if (!side->model->covariates)
        return NULL;
    struct predictor *predictor = arena_take(arena, sides, sizeof *predictor);
    for (size_t i = 0; i < sides; i++)
        predictor[i] = quantity_predictor(quantity, side[i].model, side[i].row, side[i].x, arena);
    return predictor;
}

struct target analysis_target(const struct analysis *analysis, const struct quantity *quantity, size_t group,
                              const double *x, struct arena *arena)
{
    const size_t part = analysis->part_of[group], row = group - analysis->model[part].first_row;
    return (struct target){
        quantity,     group,
        part,         row,
        NO_CONDITION, predictors_of(quantity, &(struct side){&analysis->model[part], row, x}, 1, arena),
        NULL};
}

/* A contrast of two groups, or else of the condition at `x` and the next. */
static struct target target_of_contrast(const struct analysis *analysis, const struct quantity *quantity,
                                        const double *x, struct arena *arena)
{
    const size_t part = analysis->parts > 1 ? analysis->parts : 0;
    const struct model *model = &analysis->model[part];
    const bool of_groups = model->strata > 1;
    const struct side both[] = {{model, 0, x},
                                {model, of_groups, of_groups ? x : x + model->covariates->regressors}},
                      apart[] = {{analysis->model, 0, x}, {analysis->model + 1, 0, x}};
    return (struct target){quantity,
                           ALL_GROUPS,
                           part,
                           0,
                           NO_CONDITION,
                           predictors_of(quantity, both, 2, arena),
                           part > 0 ? predictors_of(quantity, apart, 2, arena) : NULL};
}

/* A parameter is about all groups if each of its coefficients is shared. */
static bool is_about_all(const struct analysis *analysis, const struct quantity *quantity)
{
    const struct model *first_part = analysis->model;
    if (quantity->contrast != CONTRAST_NONE || first_part->strata == 1)
        return quantity->contrast != CONTRAST_NONE && analysis->sample->frame.groups > 1;
    bool is_shared = quantity_is_parameter(quantity);
    for (const struct design_entry *entry = design_row(&first_part->design, 0);
         is_shared && entry < design_row(&first_part->design, 1); entry++) {
        const struct design_column *column = model_column(first_part, entry->column);
        if (entry->parameter == quantity->parameter &&
            (!quantity_is_coefficient(quantity) || quantity->slope == column->slope))
            is_shared = model_is_shared(first_part, entry->column);
    }
    return is_shared || quantity_is_loglik(quantity);
}

static bool check_quantity(const struct analysis *analysis, const struct quantity *quantity,
                           const struct wanted_conditions *at, struct error *error)
{
    const size_t groups = analysis->sample->frame.groups;
    const bool varies = quantity_varies(quantity, analysis->specification->law);
    if (varies && at->count == 0)
        return bad_usage(error, "%.*s depends on the covariates; say where with --at, as in --at %.*s=VALUE",
                         SPAN_SHOWN(quantity->text),
                         SPAN_SHOWN(analysis->sample->frame.covariates->stages.column->name));
    if (quantity->contrast == CONTRAST_NONE || groups == 2)
        return true;
    if (varies && groups == 1)
        return at->count == 2 || bad_usage(error, "%.*s compares two conditions, but --at gives %zu",
                                           SPAN_SHOWN(quantity->text), at->count);
    if (at->count > 0 && groups == 1)
        return bad_usage(error,
                         "%.*s compares a parameter that is the same at every condition; try ratio:median",
                         SPAN_SHOWN(quantity->text));
    return bad_usage(error, "%.*s compares two groups, but the sample has %zu", SPAN_SHOWN(quantity->text),
                     groups);
}

/* For a group, or with one past the last, for all. */
static void add_targets(const struct analysis *analysis, const struct quantity *quantity, size_t group,
                        const struct wanted_conditions *at, struct targets *targets, struct arena *arena)
{
    const size_t groups = analysis->sample->frame.groups;
    const bool varies = quantity_varies(quantity, analysis->specification->law),
               is_contrast = quantity->contrast != CONTRAST_NONE,
               at_each = varies && !(is_contrast && groups == 1);
    for (size_t c = 0; c < (at_each ? at->count : 1); c++) {
        const double *x = varies ? at->x + c * analysis->specification->regression->regressors : NULL;
        struct target *target = &targets->of[targets->count++];
        *target = is_contrast ? target_of_contrast(analysis, quantity, x, arena)
                              : analysis_target(analysis, quantity, group < groups ? group : 0, x, arena);
        target->group = group < groups ? group : ALL_GROUPS;
        target->condition = at_each ? c : NO_CONDITION;
    }
}

bool analysis_targets(const struct analysis *analysis, const struct quantity *quantity, size_t quantities,
                      const struct wanted_conditions *at, struct targets *targets, struct arena *arena,
                      struct error *error)
{
    const size_t groups = analysis->sample->frame.groups;
    *targets = (struct targets){
        arena_take(arena, groups * quantities * (at->count ? at->count : 1), sizeof(struct target)), 0};
    for (size_t g = 0; g <= groups; g++)
        for (const struct quantity *q = quantity; q < quantity + quantities; q++) {
            if (g == 0 && !check_quantity(analysis, q, at, error))
                return false;
            if (is_about_all(analysis, q) == (g == groups) && !quantity_is_fixed(q, analysis->specification))
                add_targets(analysis, q, g, at, targets, arena);
        }
    return true;
}
