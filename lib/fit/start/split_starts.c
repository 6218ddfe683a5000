/* A regression's conditions can pass for the parts of a mixture. So a pilot fit, with the parts alike, finds
 * the slopes, and the first round of starts splits the times with their effect taken out. The second round
 * has no slopes. */
#include "fit/start/split_starts.h"

#include "fit/edges/search.h"
#include "fit/start/splits.h"
#include "num/logspace.h"

enum { FURTHER_STARTS = 240 };

struct round {
    double *point; /* which has its slopes */
    struct sketch *sketch;
};

struct split_starts {
    const struct model *model;
    struct splits splits;
    size_t each, rounds;
    struct round round[2];
};

static struct start start_in(const struct split_starts *starts, const struct round *round, size_t row,
                             size_t number, const double *point, bool keeps_shared, struct arena *arena)
{
    const struct model *model = starts->model;
    struct start start = {.member = sketch_baseline(model, row, point)};
    for (size_t i = 0; i < model->law->parameters; i++) {
        const size_t c = model_coefficient(model, row, i);
        start.held[i] = c == NO_COEFFICIENT || (keeps_shared && model_is_shared(model, c)) ||
                        (number == 0 && round == starts->round && model->specification->start.given[i]);
    }
    splits_find(&starts->splits, &round->sketch[row], &start, number, arena);
    return start;
}

/* Gives a row's own parameters the start's coordinates, at typical covariates. */
static void set_row(const struct model *model, size_t row, const struct start *start, double *point)
{
    const struct member before = model_at(model, point, row);
    for (size_t i = 0; i < model->law->parameters; i++) {
        const size_t c = model_coefficient(model, row, i);
        if (c != NO_COEFFICIENT && !model_is_shared(model, c))
            point[c] = start->member.coordinate[i] - (before.coordinate[i] - point[c]);
    }
}

/* A shared parameter takes its rows' mean, weighted by failures, but a threshold must suit them all. */
static void agree_on_shared(const struct split_starts *starts, const struct round *round, size_t number,
                            double *point, struct arena *arena)
{
    const struct model *model = starts->model;
    double *agreed = arena_zeroed(arena, model->size, sizeof *agreed);
    for (size_t row = 0; row < model->strata; row++) {
        const struct start start = start_in(starts, round, row, number, point, false, arena);
        const struct member before = model_at(model, point, row);
        for (size_t i = 0; i < model->law->parameters; i++) {
            const size_t c = model_coefficient(model, row, i);
            if (c == NO_COEFFICIENT)
                continue;
            const double own = start.member.coordinate[i] - (before.coordinate[i] - point[c]);
            const int side = parameter_side(model_parameter(model, c));
            if (side)
                agreed[c] = row == 0 || (own < agreed[c]) == (side < 0) ? own : agreed[c];
            else if (fabs(own) == COORDINATE_EDGE && model_is_closed(model, c, own))
                agreed[c] = own;
            else
                agreed[c] += own * stratum_mass(&model->stratum[row]) / model->mass;
        }
    }
    for (size_t c = 0; c < model->size; c++)
        point[c] = model_is_shared(model, c) && !model_column(model, c)->x ? agreed[c] : point[c];
}

/* An intercept that the user guessed is that where every term is 0. */
static void take_guesses(const struct model *model, double *point, struct arena *arena)
{
    const struct values *guess = &model->specification->start;
    for (size_t c = 0; c < model->size; c++) {
        const struct design_column *column = model_column(model, c);
        if (column->x && !isnan(guess->slope[column->slope]) && !(model->pinned && model->pinned[c]))
            point[c] = guess->slope[column->slope];
    }
    for (size_t c = 0; c < model->size; c++) {
        const struct design_column *column = model_column(model, c);
        const size_t i = column->parameter;
        if (column->x || !guess->given[i])
            continue;
        point[c] = 0;
        const double by_slopes =
            model->covariates
                ? predictor_member(model_predictor(model, column->first_row, NULL, arena), model->law, point)
                      .coordinate[i]
                : 0;
        point[c] = guess->coordinate[i] - by_slopes;
    }
}

static void point_in_round(const struct split_starts *starts, const struct round *round, size_t number,
                           double *point, struct arena *arena)
{
    const struct model *model = starts->model;
    const struct arena_mark mark = arena_mark(arena);
    for (size_t c = 0; c < model->size; c++)
        point[c] = model_column(model, c)->x ? round->point[c] : 0;
    if (number == 0 && round == starts->round)
        take_guesses(model, point, arena);
    if (model->size > 0 && model_is_shared(model, 0))
        agree_on_shared(starts, round, number, point, arena);
    for (size_t row = 0; row < model->strata; row++) {
        const struct start start = start_in(starts, round, row, number, point, true, arena);
        set_row(model, row, &start, point);
    }
    arena_release(arena, mark);
}

static void set_units(const struct split_starts *starts, const double *point, struct arena *arena)
{
    const struct model *model = starts->model;
    for (size_t row = 0; row < model->strata; row++) {
        const struct start start = start_in(starts, starts->round, row, START_UNSPLIT, point, false, arena);
        const struct predictor own = design_predictor(&model->design, row);
        for (const struct design_entry *entry = own.first; entry < own.end; entry++)
            if (!model_parameter(model, entry->column)->is_place)
                model->unit[entry->column] =
                    start.unit[entry->parameter] *
                    (model->covariates ? model_relative_unit(model, entry->column) : 1);
    }
}

static struct round round_at(const struct model *model, double *point, bool moves_times, struct arena *arena)
{
    const struct round round = {point, arena_take(arena, model->strata, sizeof(struct sketch))};
    for (size_t row = 0; row < model->strata; row++)
        round.sketch[row] = sketch_of(model, row, moves_times ? point : NULL, arena);
    return round;
}

/* Only what is not a threshold, a weight or a fraction moves, so that the pilot does not run off. */
static void add_pilot_round(struct split_starts *starts, struct arena *arena)
{
    const struct model *model = starts->model;
    struct optimum pilot = optimum_new(model->size, arena);
    point_in_round(starts, starts->round, START_UNSPLIT, pilot.point, arena);
    bool *held = arena_take(arena, model->size, sizeof *held);
    for (size_t c = 0; c < model->size; c++)
        held[c] = !model_column(model, c)->x &&
                  (threshold_side(model, c) != 0 ||
                   model->law->parameter[model_column(model, c)->parameter].range.link == LINK_BETWEEN);
    model_climb(model, held, NEWTON_ROUGH, &pilot, arena);
    if (pilot.value == -INFINITY)
        return;
    starts->round[starts->rounds++] = starts->round[0];
    starts->round[0] = round_at(model, pilot.point, true, arena);
}

const struct split_starts *split_starts_new(const struct model *model, struct arena *arena)
{
    struct split_starts *starts = arena_take(arena, 1, sizeof *starts);
    starts->model = model;
    splits_init(&starts->splits, model->specification, model->mass / (double)model->strata);
    starts->each = splits_starts(&starts->splits, model->law->base ? model->law->base : model->law);
    starts->rounds = 1;
    starts->round[0] = round_at(model, arena_zeroed(arena, model->size, sizeof(double)), false, arena);
    set_units(starts, starts->round[0].point, arena);
    if (model->covariates)
        add_pilot_round(starts, arena);
    return starts;
}

size_t split_starts_usual(const struct split_starts *starts)
{
    return starts->rounds * starts->each;
}

bool split_starts_point(const struct split_starts *starts, size_t number, double *point, struct arena *arena)
{
    const size_t usual = split_starts_usual(starts);
    if (number >= usual + (starts->model->law->may_spike ? FURTHER_STARTS : 0))
        return false;
    if (number < usual)
        point_in_round(starts, &starts->round[number / starts->each], number % starts->each, point, arena);
    else
        point_in_round(starts, starts->round, number - usual + starts->each, point, arena);
    return true;
}

bool split_starts_row(const struct split_starts *starts, size_t row, size_t number, double *point,
                      struct arena *arena)
{
    if (number >= starts->each)
        return false;
    const struct start start = start_in(starts, starts->round, row, number, point, true, arena);
    set_row(starts->model, row, &start, point);
    return true;
}
