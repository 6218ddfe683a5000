#include "model/life.h"

#include "num/logspace.h"

static double cumhaz_in(const struct life_step *step, double t)
{
    return step->extra_cumhaz - member_value(&step->member, LOG_SURVIVAL, t + step->head_start);
}

/* The unit is as old, under the new stretch, as its exposure has made it, and H goes on from where it was. */
static void continue_from(const struct life_step *before, struct life_step *step)
{
    const double age = (step->from + before->head_start) *
                       exp(member_log_stretch(&step->member) - member_log_stretch(&before->member));
    step->cumhaz = cumhaz_in(before, step->from);
    step->head_start = age - step->from;
    step->extra_cumhaz = step->cumhaz + member_value(&step->member, LOG_SURVIVAL, age);
}

struct life life_of(const struct equation *equation, size_t condition, struct arena *arena)
{
    const struct covariates *covariates = equation->covariates;
    const size_t first = covariates ? first_stage(covariates, condition) : 0,
                 steps = covariates ? first_stage(covariates, condition + 1) - first : 1;
    struct life_step *step = arena_take(arena, steps, sizeof *step);
    for (size_t j = 0; j < steps; j++) {
        step[j] = (struct life_step){j > 0 ? covariates->from[first + j] : -INFINITY,
                                     .member = equation_member(equation, first + j)};
        if (j > 0)
            continue_from(&step[j - 1], &step[j]);
    }
    return (struct life){steps, step};
}

static const struct life_step *step_at(const struct life *life, double t)
{
    const struct life_step *step = life->step;
    while (step + 1 < life->step + life->steps && step[1].from < t)
        step++;
    return step;
}

double life_cumhaz(const struct life *life, double t)
{
    const struct life_step *step = step_at(life, t);
    return larger(step->cumhaz, cumhaz_in(step, t));
}

double life_log_hazard(const struct life *life, double t)
{
    const struct life_step *step = step_at(life, t);
    return member_value(&step->member, LOG_HAZARD, t + step->head_start);
}

void life_times(const struct life *life, double *values, size_t count)
{
    if (life->steps == 1) {
        member_times(&life->step->member, values, count);
        return;
    }
    const struct life_step *step = life->step, *last = step + life->steps - 1;
    for (size_t first = 0, length = 0; first < count; first += length) {
        double batch[BLOCK];
        while (step < last && values[first] > step[1].cumhaz)
            step++;
        for (length = 0;
             length < block_length(first, count) && !(step < last && values[first + length] > step[1].cumhaz);
             length++)
            batch[length] = values[first + length] - step->extra_cumhaz;
        vector_pad(batch, length);
        member_times(&step->member, batch, length);
        for (size_t i = 0; i < length; i++)
            values[first + i] =
                clamp(batch[i] - step->head_start, step->from, step < last ? step[1].from : INFINITY);
    }
}
