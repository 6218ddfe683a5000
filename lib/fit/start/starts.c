#include "fit/start/starts.h"

#include "model/hazard_line_fit.h"

enum { FAR_STARTS = 4 };

/* `shared` has the coefficients that several strata must agree on, or is NULL. */
static struct start start_in(const struct starts *starts, size_t row, size_t number, const double *shared)
{
    const struct model *model = starts->model;
    const struct values *guess = &model->specification->start;
    struct start start = {member_of(model->law, model->design.offset), .line = &starts->line[row]};
    if (shared)
        start.member = model_at(model, shared, row);
    for (size_t i = 0; i < model->law->parameters; i++) {
        const size_t own = model_coefficient(model, row, i);
        start.held[i] = shared ? own == NO_COEFFICIENT || model_is_shared(model, own) : model_fixes(model, i);
        if (!start.held[i]) {
            start.held[i] = number == 0 && guess->given[i];
            start.member.coordinate[i] = guess->coordinate[i];
        }
    }
    start_find(&start, number);
    return start;
}

struct starts starts_new(const struct model *model, double tolerance, struct arena *arena)
{
    const struct starts starts = {model, arena_take(arena, model->strata, sizeof(struct hazard_line))};
    for (size_t g = 0; g < model->strata; g++)
        starts.line[g] =
            hazard_line_of(&model->stratum[g], model->law->straight ? tolerance : HAZARD_LINE_ROUGH, arena);
    return starts;
}

/* A column of ones takes its strata's mean, weighted by failures, and any other starts at 0. */
static void agree_on_shared(const struct starts *starts, size_t number, double *point, struct arena *arena)
{
    const struct model *model = starts->model;
    struct start *start = arena_take(arena, model->strata, sizeof *start);
    for (size_t row = 0; row < model->strata; row++)
        start[row] = start_in(starts, row, number, NULL);
    for (size_t c = 0; c < model->size; c++) {
        const struct design_column *column = &model->design.column[c];
        double mass = 0;
        for (size_t row = column->first_row; row < column->end_row; row++)
            mass += stratum_mass(&model->stratum[row]);
        point[c] = 0;
        for (size_t row = column->first_row; !column->x && row < column->end_row; row++)
            point[c] +=
                start[row].member.coordinate[column->parameter] * stratum_mass(&model->stratum[row]) / mass;
    }
}

bool starts_point(const struct starts *starts, size_t number, double *point, struct arena *arena)
{
    const struct model *model = starts->model;
    if (number > 3 + FAR_STARTS * model->law->parameters)
        return false;
    const struct arena_mark mark = arena_mark(arena);
    const bool has_shared = model->size > 0 && model_is_shared(model, 0);
    if (has_shared)
        agree_on_shared(starts, number, point, arena);
    for (size_t row = 0; row < model->strata; row++) {
        const struct start start = start_in(starts, row, number, has_shared ? point : NULL);
        for (size_t i = 0; i < model->law->parameters; i++) {
            const size_t c = model_coefficient(model, row, i);
            if (c == NO_COEFFICIENT)
                continue;
            point[c] = start.member.coordinate[i];
            if (number == 0 && !model_parameter(model, c)->is_place)
                model->unit[c] = start.unit[i];
        }
    }
    arena_release(arena, mark);
    return true;
}
