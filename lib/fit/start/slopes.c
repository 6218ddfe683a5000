/* Starting values for a regression's slopes, from how far each regressor moves the hazard line. */
#include "fit/start/starts.h"
#include "num/logspace.h"

static double guessed_or(const struct model *model, size_t number, size_t coefficient, double found)
{
    const double guess = model->specification->start.slope[model_column(model, coefficient)->slope];
    if (model->pinned && model->pinned[coefficient])
        return 0;
    return number == 0 && !isnan(guess) ? guess : isfinite(found) ? found : 0;
}

void starts_add_multipliers(const struct starts *starts, size_t number, double *point)
{
    const struct model *model = starts->model;
    for (size_t c = 0; c < model->size; c++) {
        const struct design_column *column = model_column(model, c);
        const double by_shift =
            column->parameter == model->law->hazard ? -starts->line[column->first_row].slope : 1;
        point[c] = law_has_added(model->law, column->parameter)
                       ? guessed_or(model, number, c, by_shift * starts->shift[c])
                       : 0;
    }
}

/* The slope that moves ln H as the shift does, where the failures lie. */
static double slope_for_shift(const struct starts *starts, size_t coefficient, const struct member *member)
{
    const struct design_column *column = model_column(starts->model, coefficient);
    const struct parameter *target = &starts->model->law->parameter[column->parameter];
    const struct hazard_line *line = &starts->line[column->first_row];
    if (target->stretches || target->is_place)
        return target->lengthens * starts->shift[coefficient];
    struct jet log_cumhaz;
    member_jet(&member[column->first_row], LOG_CUMHAZ, line->x, WITH_DERIVATIVES, &log_cumhaz);
    return -line->slope * starts->shift[coefficient] / jet_first(&log_cumhaz, column->parameter);
}

/* With the intercept fixed, the slopes must take a parameter to its place. */
static void reach_by_slopes(const struct model *model, size_t row, size_t parameter, double wanted,
                            double *point)
{
    const struct predictor own = design_predictor(&model->design, row);
    const double miss = wanted - model_at(model, point, row).coordinate[parameter];
    double squares = 0;
    for (const struct design_entry *entry = own.first; entry < own.end; entry++)
        squares += entry->parameter == parameter ? square(entry->x * model->unit[entry->column]) : 0;
    for (const struct design_entry *entry = own.first; entry < own.end; entry++)
        if (entry->parameter == parameter)
            point[entry->column] += miss * entry->x * square(model->unit[entry->column]) / (squares + 1);
}

/* So far it is the parameter's coordinate at typical values. One that the user guessed is that where every
 * term is 0. */
static double intercept_at_centre(const struct model *model, size_t number, size_t coefficient,
                                  const double *point)
{
    const struct design_column *column = model_column(model, coefficient);
    const struct values *guess = &model->specification->start;
    const bool is_guessed = number == 0 && guess->given[column->parameter];
    double sum = 0;
    for (size_t row = column->first_row; row < column->end_row; row++) {
        struct equation equation;
        model_equation(model, point, row, &equation);
        for (const struct equation_term *term = equation.term;
             is_guessed && term < equation.term + equation.terms; term++)
            sum += term->parameter == column->parameter ? term->value * term->centre : 0;
        sum += is_guessed
                   ? guess->coordinate[column->parameter]
                   : 2 * point[coefficient] - model_at(model, point, row).coordinate[column->parameter];
    }
    return sum / (double)(column->end_row - column->first_row);
}

void starts_add_slopes(const struct starts *starts, size_t number, const struct member *member, double *point)
{
    const struct model *model = starts->model;
    const struct law *law = model->law;
    for (size_t c = 0; c < model->size; c++)
        if (model_column(model, c)->x && !law_has_added(law, model_column(model, c)->parameter))
            point[c] = guessed_or(model, number, c, slope_for_shift(starts, c, member));
    for (size_t c = 0; c < model->size; c++)
        if (!model_column(model, c)->x && law_varies(law, model_column(model, c)->parameter))
            point[c] = intercept_at_centre(model, number, c, point);
    for (size_t i = 0; i < law->parameters; i++)
        for (size_t row = 0;
             law_varies(law, i) && !law_has_added(law, i) && model_fixes(model, i) && row < model->strata;
             row++)
            reach_by_slopes(model, row, i, member[row].coordinate[i], point);
}
