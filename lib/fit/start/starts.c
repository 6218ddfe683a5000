#include "fit/start/starts.h"

#include "fit/start/hazard_plane.h"
#include "fit/start/split_starts.h"
#include "law/combined/parts.h"
#include "model/hazard_line_fit.h"

enum { FAR_STARTS = 4 };

/* Whether its slopes can take a parameter where the law's start would have it, though its intercept is fixed.
 */
static bool moves_by_slopes(const struct model *model, size_t row, size_t parameter)
{
    const struct predictor own = design_predictor(&model->design, row);
    for (const struct design_entry *entry = own.first; entry < own.end; entry++)
        if (entry->parameter == parameter && model_fixes(model, parameter) &&
            !law_has_added(model->law, parameter))
            return true;
    return false;
}

/* The point has any slopes of time and the hazard, and if `has_agreed`, the coefficients that strata share.
 */
static struct start start_in(const struct starts *starts, size_t row, size_t number, const double *point,
                             bool has_agreed)
{
    const struct model *model = starts->model;
    const struct values *guess = &model->specification->start;
    struct start start = {has_agreed || model->covariates ? model_at(model, point, row)
                                                          : member_of(model->law, model->design.offset),
                          .line = &starts->line[row]};
    for (size_t i = 0; i < model->law->parameters; i++) {
        const size_t own = model_coefficient(model, row, i);
        start.held[i] = own == NO_COEFFICIENT ? !(model->covariates && moves_by_slopes(model, row, i))
                                              : has_agreed && model_is_shared(model, own);
        if (!start.held[i]) {
            start.held[i] = number == 0 && guess->given[i] && !law_varies(model->law, i);
            start.member.coordinate[i] = guess->coordinate[i];
        }
    }
    start_find(&start, number);
    return start;
}

struct starts starts_without_slopes(const struct model *model, double tolerance, struct arena *arena)
{
    const struct starts starts = {model, arena_take(arena, model->strata, sizeof(struct hazard_line)),
                                  model->covariates ? arena_zeroed(arena, model->size, sizeof(double)) : NULL,
                                  NULL};
    for (size_t g = 0; g < model->strata; g++)
        starts.line[g] =
            hazard_line_of(&model->stratum[g], model->law->straight ? tolerance : HAZARD_LINE_ROUGH, arena);
    return starts;
}

/* That of the rows which a column covers. */
static double mass_of_column(const struct model *model, size_t coefficient)
{
    return model_is_shared(model, coefficient)
               ? model->mass
               : stratum_mass(&model->stratum[model_column(model, coefficient)->first_row]);
}

struct starts starts_new(const struct model *model, double tolerance, struct arena *arena)
{
    if (law_takes_local_peak(model->law) && !model->specification->cause)
        return (struct starts){model, .split = split_starts_new(model, arena)};
    const struct starts starts = starts_without_slopes(model, tolerance, arena);
    for (size_t row = 0; model->covariates && !model->specification->cause && row < model->strata; row++) {
        double shift[MAX_COEFFICIENTS] = {0};
        hazard_plane_fit(model, row, &starts.line[row], shift, arena);
        const struct predictor own = design_predictor(&model->design, row);
        for (const struct design_entry *entry = own.first; entry < own.end; entry++)
            starts.shift[entry->column] += shift[entry - own.first] * stratum_mass(&model->stratum[row]) /
                                           mass_of_column(model, entry->column);
    }
    return starts;
}

/* A column of ones takes its strata's mean, weighted by failures. */
static void agree_on_shared(const struct starts *starts, size_t number, double *point, struct arena *arena)
{
    const struct model *model = starts->model;
    struct start *start = arena_take(arena, model->strata, sizeof *start);
    for (size_t row = 0; row < model->strata; row++)
        start[row] = start_in(starts, row, number, point, false);
    for (size_t c = 0; c < model->size; c++) {
        const struct design_column *column = model_column(model, c);
        if (column->x)
            continue;
        point[c] = 0;
        for (size_t row = column->first_row; row < column->end_row; row++)
            point[c] += start[row].member.coordinate[column->parameter] * stratum_mass(&model->stratum[row]) /
                        mass_of_column(model, c);
    }
}

/* A formula's real parameter has the unit that its start found, and so have its slopes for each unit of
 * theirs. */
static void set_units(const struct model *model, size_t row, const struct start *start)
{
    const struct predictor own = design_predictor(&model->design, row);
    for (const struct design_entry *entry = own.first; entry < own.end; entry++)
        if (!model_parameter(model, entry->column)->is_place)
            model->unit[entry->column] = start->unit[entry->parameter] *
                                         (model->covariates ? model_relative_unit(model, entry->column) : 1);
}

bool starts_point(const struct starts *starts, size_t number, double *point, struct arena *arena)
{
    const struct model *model = starts->model;
    if (starts->split)
        return split_starts_point(starts->split, number, point, arena);
    if (model->specification->cause)
        return cause_starts_point(model, number, point, arena);
    if (number > 3 + FAR_STARTS * model->law->parameters)
        return false;
    const struct arena_mark mark = arena_mark(arena);
    const bool has_shared = model->size > 0 && model_is_shared(model, 0);
    struct member *member = model->covariates ? arena_take(arena, model->strata, sizeof *member) : NULL;
    if (member)
        starts_add_multipliers(starts, number, point);
    if (has_shared)
        agree_on_shared(starts, number, point, arena);
    for (size_t row = 0; row < model->strata; row++) {
        const struct start start = start_in(starts, row, number, point, has_shared);
        for (size_t i = 0; i < model->law->parameters; i++) {
            const size_t c = model_coefficient(model, row, i);
            if (c != NO_COEFFICIENT)
                point[c] = start.member.coordinate[i];
        }
        if (number == 0)
            set_units(model, row, &start);
        if (member)
            member[row] = start.member;
    }
    if (member)
        starts_add_slopes(starts, number, member, point);
    arena_release(arena, mark);
    return true;
}
