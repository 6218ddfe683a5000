#include "model/parts_and_targets.h"

void analysis_init(struct analysis *analysis, const struct specification *specification,
                   const struct sample *sample, struct arena *arena)
{
    const size_t groups = sample->frame.groups;
    const struct model whole =
        model_new(specification, design_of_groups(specification, groups, arena),
                  strata_of_sample(sample, specification->law->whole_line, arena), arena);
    struct model *model = arena_take(arena, groups + 1, sizeof *model);
    size_t *part_of = arena_take(arena, groups, sizeof *part_of), parts = 0;
    for (size_t g = 0; g < groups; parts++) {
        model[parts] = model_part(&whole, parts > 0 ? &model[parts - 1] : NULL, arena);
        while (g < model[parts].first_row + model[parts].strata)
            part_of[g++] = parts;
    }
    model[parts] = whole;
    *analysis = (struct analysis){specification, sample, parts, model, part_of};
}

struct target analysis_target(const struct analysis *analysis, const struct quantity *quantity, size_t group)
{
    const size_t part = analysis->part_of[group];
    return (struct target){quantity, group, part, group - analysis->model[part].first_row};
}

static bool is_about_all(const struct model *first_part, const struct quantity *quantity)
{
    if (quantity->contrast != CONTRAST_NONE || first_part->strata == 1)
        return quantity->contrast != CONTRAST_NONE;
    const size_t coefficient = target_coefficient(&(struct target){.quantity = quantity}, first_part);
    return quantity_is_loglik(quantity) ||
           (coefficient != NO_COEFFICIENT && model_is_shared(first_part, coefficient));
}

bool analysis_targets(const struct analysis *analysis, const struct quantity *quantity, size_t quantities,
                      struct targets *targets, struct arena *arena, struct error *error)
{
    const size_t groups = analysis->sample->frame.groups, whole = analysis->parts > 1 ? analysis->parts : 0;
    *targets = (struct targets){arena_take(arena, groups * quantities, sizeof(struct target)), 0};
    for (size_t g = 0; g <= groups; g++)
        for (const struct quantity *q = quantity; q < quantity + quantities; q++) {
            if (q->contrast != CONTRAST_NONE && groups != 2)
                return bad_usage(error, "%.*s compares two groups, but the sample has %zu",
                                 SPAN_SHOWN(q->text), groups);
            if (is_about_all(analysis->model, q) == (g == groups) &&
                !(quantity_is_parameter(q) && model_fixes(analysis->model, q->parameter)))
                targets->of[targets->count++] =
                    g == groups ? (struct target){q, ALL_GROUPS, whole, 0} : analysis_target(analysis, q, g);
        }
    return true;
}
