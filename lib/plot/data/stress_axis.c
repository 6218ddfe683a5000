#include "plot/data/stress_axis.h"

#include "expr/program.h"
#include "num/logspace.h"
#include "num/order_statistics.h"
#include "plot/layout/text.h"

static const struct covariates *covariates_of(const struct stress_axis *stress)
{
    return stress->chart->request->covariates;
}

static const struct covariate *column_of(const struct stress_axis *stress)
{
    return &covariates_of(stress)->stages.column[stress->column];
}

static double place_of(const struct stress_axis *stress, double value)
{
    const struct regression_term *term = covariates_of(stress)->terms->of;
    double place = stress->sign;
    for (size_t i = 0; i < term->multiplicands; i++) {
        double own = value;
        if (term->multiplicand[i].formula)
            program_run(term->multiplicand[i].formula, (double[MAX_PARAMETERS]){value}, 0, 0, &own);
        place *= own;
    }
    return stress->sign == 0 ? value : place;
}

static bool find_column(struct stress_axis *stress)
{
    const struct regressor *first = covariates_of(stress)->regressor;
    const struct regression_term *term = first->term;
    stress->column = NO_COVARIATE;
    for (size_t i = 0; i < term->multiplicands; i++) {
        if (term->multiplicand[i].columns == 0)
            continue;
        stress->column = stress->column == NO_COVARIATE ? *term->multiplicand[i].column : stress->column;
        if (term->multiplicand[i].columns != 1 || *term->multiplicand[i].column != stress->column)
            return bad_usage(
                stress->chart->error,
                "life is drawn against the first term, but %.*s is not a function of one column; put "
                "one that is first in -x, or use -k residuals",
                SPAN_SHOWN(term->name));
        stress->is_factor |= first->level[i] > 0;
    }
    return true;
}

static void reach(struct stress_axis *stress, const struct covariate *column, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        stress->low = smaller(stress->low, covariate_number(column, i));
        stress->high = larger(stress->high, covariate_number(column, i));
    }
}

/* 0 unless the term moves one way all along the axis. */
static double direction_of(struct stress_axis stress)
{
    enum { STEPS = 1000 };
    stress.sign = 1;
    double last = place_of(&stress, stress.low);
    const double sign = place_of(&stress, stress.high) > last ? 1 : -1;
    for (int i = 1; i <= STEPS; i++) {
        const double next = place_of(&stress, stress.low + (stress.high - stress.low) * i / STEPS);
        if (!(sign * (next - last) > 0) || isinf(next - last))
            return 0;
        last = next;
    }
    return sign;
}

static double value_at(const struct stress_axis *stress, double place)
{
    double low = stress->low, high = stress->high;
    for (int i = 0; i < 100; i++)
        *(place_of(stress, low / 2 + high / 2) < place ? &low : &high) = low / 2 + high / 2;
    return high;
}

static bool span_numbers(struct stress_axis *stress)
{
    const struct chart *chart = stress->chart;
    const struct plot_request *request = chart->request;
    reach(stress, column_of(stress), covariates_of(stress)->stages.count);
    if (request->at.count > 0)
        reach(stress, &wanted_table(chart).column[stress->column], request->at.count);
    stress->low = isnan(request->x.low) ? stress->low : request->x.low;
    stress->high = isnan(request->x.high) ? stress->high : request->x.high;
    if (!(stress->low < stress->high))
        return bad_usage(chart->error, "%.*s has no range to draw; give one with --xrange LO,HI",
                         SPAN_SHOWN(column_of(stress)->name));
    stress->sign = direction_of(*stress);
    stress->points = BAND_POINTS;
    const double first = place_of(stress, stress->low), last = place_of(stress, stress->high);
    for (size_t i = 0; i < BAND_POINTS; i++) {
        stress->value[i] = i == 0 ? stress->low
                           : i + 1 == BAND_POINTS
                               ? stress->high
                               : value_at(stress, first + (last - first) * (double)i / (BAND_POINTS - 1));
        stress->place[i] = place_of(stress, stress->value[i]);
    }
    return true;
}

bool stress_axis_init(struct stress_axis *stress, const struct chart *chart)
{
    enum { MOST_LEVELS = 20 };
    *stress = (struct stress_axis){chart, .low = INFINITY, .high = -INFINITY};
    if (!find_column(stress))
        return false;
    if (!stress->is_factor)
        return span_numbers(stress);
    const struct covariate *column = column_of(stress);
    if (column->levels > MOST_LEVELS)
        return bad_usage(chart->error,
                         "%.*s has over %d levels, too many for an axis; put another term first in -x",
                         SPAN_SHOWN(column->name), MOST_LEVELS);
    if (!isnan(chart->request->x.low) || !isnan(chart->request->x.high))
        return bad_usage(chart->error, "--xrange: that axis holds the levels of %.*s, not numbers",
                         SPAN_SHOWN(column->name));
    for (; stress->points < column->levels; stress->points++)
        stress->value[stress->points] = stress->place[stress->points] = (double)stress->points;
    return true;
}

static void add_tick(const struct stress_axis *stress, struct axis *axis, double value)
{
    const double slack = 1e-12 * fabs(value);
    if (value >= stress->low - slack && value <= stress->high + slack)
        axis->tick[axis->ticks++] =
            (struct tick){place_of(stress, value), short_number(value, 13, stress->chart->arena)};
}

/* Round values, the roundest first. They go by decades where the term makes much room for the small ones. */
static void add_ticks(const struct stress_axis *stress, struct axis *axis)
{
    static const double lead[] = {1, 2, 5};
    enum { MOST_STEPS = 14 };
    axis->tick = arena_take(stress->chart->arena, COUNT_OF(lead) * (MOST_STEPS + 2), sizeof *axis->tick);
    if (stress->low > 0 && stress->high > 10 * stress->low &&
        stress->value[BAND_POINTS / 2] < 0.3 * stress->high) {
        const int first = (int)floor(log10(stress->low)), last = (int)ceil(log10(stress->high));
        for (size_t i = 0; i < (last - first > 6 ? 1 : COUNT_OF(lead)); i++)
            for (int decade = first; decade <= last; decade += 1 + (last - first) / MOST_STEPS)
                add_tick(stress, axis, lead[i] * pow(10, decade));
        return;
    }
    const double step = round_step((stress->high - stress->low) / MOST_STEPS),
                 first = 2 * floor(stress->low / step / 2);
    const double per_decade = round(pow(10, floor(log10(step) + 1.01)) / step);
    for (int rank = 0; rank < 3; rank++)
        for (int i = 0; i <= MOST_STEPS + 2; i++)
            if (rank == (fmod(first + i, per_decade) == 0 ? 0 : 1 + i % 2))
                add_tick(stress, axis, (first + i) * step);
}

void stress_axis_show(const struct stress_axis *stress, struct axis *axis)
{
    enum { LABEL_ROOM = 76 };
    struct arena *arena = stress->chart->arena;
    const struct covariate *column = column_of(stress);
    const struct span term = covariates_of(stress)->terms->of->name;
    axis->label =
        stress->sign == 0 || span_equal(term, column->name)
            ? arena_printf(arena, "%.*s", SPAN_SHOWN(column->name))
            : arena_printf(arena, "%.*s, on the scale of %.*s", SPAN_SHOWN(column->name), SPAN_SHOWN(term));
    if (stress->is_factor) {
        axis_of_names(axis, stress->points, arena);
        for (size_t i = 0; i < stress->points; i++)
            axis->tick[i].text = text_shortened(text_of_label(column->label[i], arena),
                                                1 + LABEL_ROOM / stress->points, arena);
        return;
    }
    const struct axis_request *asked = &stress->chart->request->x;
    const double first = stress->place[0], last = stress->place[BAND_POINTS - 1],
                 margin = 0.06 * (last - first);
    axis->kind = AXIS_OWN_TICKS;
    axis->low = first - (isnan(asked->low) ? margin : 0);
    axis->high = last + (isnan(asked->high) ? margin : 0);
    add_ticks(stress, axis);
}

/* NaN beyond the axis, where the term may turn back. */
static double place_within(const struct stress_axis *stress, double value)
{
    return value >= stress->low && value <= stress->high ? place_of(stress, value) : NAN;
}

double stress_place_of_stage(const struct stress_axis *stress, size_t stage)
{
    return stress->is_factor ? column_of(stress)->value[stage]
                             : place_within(stress, covariate_number(column_of(stress), stage));
}

double stress_place_of_wanted(const struct stress_axis *stress, size_t condition)
{
    return stress->is_factor
               ? NAN
               : place_within(stress, covariate_number(&wanted_table(stress->chart).column[stress->column],
                                                       condition));
}

static double typical_value(const struct sample *sample, const struct covariate *column, struct arena *arena)
{
    const struct arena_mark mark = arena_mark(arena);
    double *value = arena_doubles(arena, sample->rows),
           *count = arena_copy(arena, sample->count, sample->rows);
    double units = 0, so_far = 0, run = 0, longest = 0, typical = 0;
    for (size_t i = 0; i < sample->rows; i++) {
        value[i] =
            column->value[stage_at(sample->frame.covariates, sample_condition(sample, i), sample->time[i])];
        units += count[i];
    }
    order_sort(value, count, sample->rows, arena);
    const bool has_words = covariate_word(column).text;
    for (size_t i = 0; i < sample->rows; i++) {
        run = count[i] + (i > 0 && value[i] == value[i - 1] ? run : 0);
        if (has_words ? run > longest : so_far < units / 2)
            typical = value[i];
        longest = larger(longest, run);
        so_far += count[i];
    }
    arena_release(arena, mark);
    return typical;
}

struct conditions typical_condition(const struct chart *chart)
{
    const struct conditions *stages = &chart->request->covariates->stages;
    struct covariate *column = arena_take(chart->arena, stages->columns, sizeof *column);
    double *value = arena_doubles(chart->arena, stages->columns);
    for (size_t i = 0; i < stages->columns; i++) {
        value[i] = typical_value(chart->whole, &stages->column[i], chart->arena);
        column[i] = stages->column[i];
        column[i].value = &value[i];
    }
    return (struct conditions){1, stages->columns, column};
}

bool stress_holds_alike(const struct stress_axis *stress, const struct conditions *first, size_t first_row,
                        const struct conditions *second, size_t second_row)
{
    for (size_t i = 0; i < first->columns; i++) {
        const struct covariate *a = &first->column[i], *b = &second->column[i];
        if (i != stress->column && covariate_number(a, first_row) != covariate_number(b, second_row) &&
            !(a->label && b->label &&
              span_equal(a->label[(size_t)a->value[first_row]], b->label[(size_t)b->value[second_row]])))
            return false;
    }
    return true;
}

const double *stress_regressors(const struct stress_axis *stress, const struct conditions *held, size_t row)
{
    struct arena *arena = stress->chart->arena;
    struct covariate *column = arena_take(arena, held->columns, sizeof *column);
    for (size_t i = 0; i < held->columns; i++) {
        double *value = arena_doubles(arena, stress->points);
        for (size_t j = 0; j < stress->points; j++)
            value[j] = i == stress->column ? stress->value[j] : held->column[i].value[row];
        column[i] = i != stress->column ? held->column[i]
                    : stress->is_factor ? *column_of(stress)
                                        : (struct covariate){.name = held->column[i].name};
        column[i].value = value;
    }
    size_t faulty = NO_CONDITION;
    return covariates_at(covariates_of(stress), &(struct conditions){stress->points, held->columns, column},
                         &faulty, arena, stress->chart->error);
}
