#include "model/life.h"

#include "num/logspace.h"
#include "num/root.h"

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

static void add_causes(struct life *life, const struct equation *equation, size_t condition,
                       struct arena *arena)
{
    struct life *cause = arena_take(arena, equation->law->parts, sizeof *cause);
    struct equation own;
    for (size_t j = 0; j < equation->law->parts; j++)
        if (equation_of_cause(equation, j, &own))
            cause[life->causes++] = life_of(&own, condition, arena);
    life->cause = cause;
    for (size_t j = 1; j < life->steps; j++)
        life->step[j].cumhaz = life_cumhaz(life, life->step[j].from);
}

struct life life_of(const struct equation *equation, size_t condition, struct arena *arena)
{
    const struct covariates *covariates = equation->covariates;
    const size_t first = covariates ? first_stage(covariates, condition) : 0,
                 steps = covariates ? first_stage(covariates, condition + 1) - first : 1;
    const bool has_causes = steps > 1 && law_causes(equation->law);
    struct life life = {steps, .step = arena_take(arena, steps, sizeof *life.step)};
    for (size_t j = 0; j < steps; j++) {
        life.step[j] = (struct life_step){j > 0 ? covariates->from[first + j] : -INFINITY,
                                          .member = equation_member(equation, first + j)};
        if (j > 0 && !has_causes)
            continue_from(&life.step[j - 1], &life.step[j]);
    }
    if (has_causes)
        add_causes(&life, equation, condition, arena);
    return life;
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
    if (t == -INFINITY)
        return 0;
    double sum = 0;
    for (size_t j = 0; j < life->causes; j++)
        sum += life_cumhaz(&life->cause[j], t);
    const struct life_step *step = step_at(life, t);
    return life->cause ? sum : larger(step->cumhaz, cumhaz_in(step, t));
}

double life_log_hazard(const struct life *life, double t)
{
    double sum = -INFINITY;
    for (size_t j = 0; j < life->causes; j++)
        sum = log_add(sum, life_log_hazard(&life->cause[j], t));
    const struct life_step *step = step_at(life, t);
    return life->cause ? sum : member_value(&step->member, LOG_HAZARD, t + step->head_start);
}

static double time_of_least(const struct life *life, double cumhaz)
{
    const struct law *law = life->step->member.law;
    struct root_search search = root_search_new(-INFINITY, INFINITY, law->whole_line ? 1e307 : LARGEST_LOG);
    double x = law_axis(law, life->step[1].from);
    for (int i = 0; i < MOST_ROOT_STEPS && !search.done; i++) {
        const double t = law_time(law, x), here = log(life_cumhaz(life, t));
        x = root_search_next(&search, x, log(cumhaz) - here,
                             exp(life_log_hazard(life, t) - here + (law->whole_line ? 0 : x)));
    }
    return law_time(law, x);
}

void life_times(const struct life *life, double *values, size_t count)
{
    if (life->steps == 1) {
        member_times(&life->step->member, values, count);
        return;
    }
    for (size_t i = 0; life->cause && i < count; i++)
        values[i] = time_of_least(life, values[i]);
    const struct life_step *step = life->step, *last = step + life->steps - 1;
    for (size_t first = 0, length = 0; !life->cause && first < count; first += length) {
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

double life_time(const struct life *life, double cumhaz)
{
    double value[LANES] = {cumhaz};
    vector_pad(value, 1);
    life_times(life, value, 1);
    return value[0];
}
