/* The units that a forecast is about, and their distributions at a point. */
#include "predict/predictive.h"

#include "num/logspace.h"

#include <stdlib.h>

struct predictor forecast_predictor_in(const struct forecast *forecast, size_t stage)
{
    struct arena *arena = forecast->inference->arena;
    return model_predictor(forecast->model, forecast->row,
                           stage_regressors(forecast->model->covariates, stage, arena), arena);
}

void forecast_set_cohorts(struct forecast *forecast, struct age_cohorts cohorts)
{
    const struct model *model = forecast->model;
    forecast->cohorts = cohorts;
    forecast->is_alike = true;
    if (!model->covariates) {
        forecast->predictor = design_predictor(&model->design, forecast->row);
    } else if (cohorts.count == 0) {
        forecast->predictor =
            model_predictor(model, forecast->row, forecast->question->x, forecast->inference->arena);
    } else {
        const size_t condition = cohorts.of->condition, stage = first_stage(model->covariates, condition);
        forecast->predictor = forecast_predictor_in(forecast, stage);
        forecast->is_alike = first_stage(model->covariates, condition + 1) == stage + 1;
        for (size_t i = 1; i < cohorts.count; i++)
            forecast->is_alike = forecast->is_alike && cohorts.of[i].condition == condition;
    }
}

struct member forecast_under(const struct forecast *forecast, const struct posterior *posterior,
                             const double *point)
{
    struct member member = posterior ? posterior_member(posterior, forecast->predictor, point)
                                     : predictor_member(forecast->predictor, forecast->model->law, point);
    member_leave_out(&member, forecast->question->left_out);
    return member;
}

struct lives forecast_lives_under(const struct forecast *forecast, const struct posterior *posterior,
                                  struct age_cohorts cohorts, const double *point, enum foresight foresight)
{
    struct equation equation;
    if (posterior)
        posterior_equation(posterior, point, forecast->row, &equation);
    else
        model_equation(forecast->model, point, forecast->row, &equation);
    struct member offset = member_of(equation.law, equation.offset);
    member_leave_out(&offset, forecast->question->left_out);
    equation.offset = offset.coordinate;
    return lives_new(&equation, cohorts, foresight, forecast->inference->arena);
}

static const struct posterior *own_posterior(const struct forecast *forecast)
{
    return forecast->part ? &forecast->part->posterior : NULL;
}

struct member forecast_at(const struct forecast *forecast, const double *point)
{
    return forecast_under(forecast, own_posterior(forecast), point);
}

struct lives forecast_lives(const struct forecast *forecast, struct age_cohorts cohorts, const double *point,
                            enum foresight foresight)
{
    return forecast_lives_under(forecast, own_posterior(forecast), cohorts, point, foresight);
}

/* The least of several lifetimes is infinite only if all are. */
bool forecast_may_be_defective(const struct forecast *forecast)
{
    const struct law *law = forecast->model->law;
    const struct member typical = forecast_at(forecast, forecast->typical);
    bool may = law_causes(law) || law->may_be_defective;
    for (size_t j = 0; j < law_causes(law); j++)
        may = may && (member_lacks_cause(&typical, j) || law->part[j].law->may_be_defective);
    return may;
}

/* A threshold that is stretched with time keeps only its sign, and one that varies not even that. */
static double earliest_of(const struct member *member, unsigned varying)
{
    const struct law *law = member->law;
    double earliest = law->whole_line ? -INFINITY : 0;
    if (law->threshold != NO_PARAMETER && !(varying >> law->threshold & 1))
        earliest = law_time(law, member->coordinate[law->threshold]);
    for (size_t j = 0, seen = 0; law->threshold == NO_PARAMETER && j < law->parts; j++) {
        const struct member part = member_part(member, j);
        const double own = earliest_of(&part, varying >> law->part[j].first);
        if (!member_lacks_cause(member, j))
            earliest = seen++ ? smaller(earliest, own) : own;
    }
    return law->time == NO_PARAMETER ? earliest : earliest >= 0 ? 0 : -INFINITY;
}

double forecast_earliest(const struct forecast *forecast)
{
    double *lowest = arena_copy(forecast->inference->arena, forecast->typical, forecast->model->size);
    for (size_t c = 0; forecast->part && c < forecast->model->size; c++)
        lowest[c] = -INFINITY;
    const struct member member = forecast_at(forecast, lowest);
    return earliest_of(&member, member.law->varying);
}

static int by_value(const void *first, const void *second)
{
    const double *a = first, *b = second;
    return (*a > *b) - (*a < *b);
}

/* Conditions are many, but their profiles are those of the table. */
struct jumps forecast_jumps(const struct forecast *forecast, double from)
{
    const struct covariates *covariates = forecast->model->covariates;
    if (forecast->is_alike || !covariates->steps)
        return (struct jumps){NULL, 0};
    const struct steps *steps = covariates->steps;
    double *place = arena_doubles(forecast->inference->arena, steps->table.count);
    size_t count = 0;
    for (size_t i = 0; i < forecast->cohorts.count; i++) {
        const size_t condition = forecast->cohorts.of[i].condition;
        for (size_t stage = stage_at(covariates, condition, nextafter(from, INFINITY)) + 1;
             stage < first_stage(covariates, condition + 1); stage++) {
            const double own = log(covariates->from[stage] - from);
            if (bsearch(&own, place, count, sizeof own, by_value))
                continue;
            size_t k = count++;
            for (; k > 0 && place[k - 1] > own; k--)
                place[k] = place[k - 1];
            place[k] = own;
        }
    }
    return (struct jumps){place, count};
}
