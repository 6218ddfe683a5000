#include "questions.h"

#include "../unit/support/check.h"

#include "num/logspace.h"

#define MOST_RANK 40 /* a simulation's cost grows with it */

static double rank_among(double units, struct random *random)
{
    return floor(pow(smaller(units, MOST_RANK) + 1, random_uniform(random)));
}

/* A horizon in which the truth expects from a small part of one failure to a few dozen. */
static double horizon_for(struct trial *trial, const struct survivors *survivors)
{
    const struct member *truth = &trial->truth;
    const double age = survivors->all.of[survivors->all.count - 1].age;
    const double rise = smaller(3, 0.05 * pow(500, random_uniform(&trial->random)) / survivors->total);
    const double cumhaz = rise - member_value(truth, LOG_SURVIVAL, age);
    return law_time(truth->law, member_place(truth, cumhaz)) - age;
}

struct question trial_question(struct trial *trial)
{
    size_t sets = 0;
    const struct survivors *survivors = survivors_of_sample(&trial->sample, &sets, trial->arena);
    const size_t kind = random_below(&trial->random, 3);
    const double horizon = survivors->total > 0 ? horizon_for(trial, survivors) : NAN;
    const double units = floor(pow(1e4, square(random_uniform(&trial->random))));
    const char *text =
        kind == 0 && survivors->on_test > 0 && !survivors->is_ragged
            ? arena_printf(trial->arena, "next:%.0f", rank_among(survivors->on_test, &trial->random))
        : kind == 1 && horizon > 0 && horizon < INFINITY
            ? arena_printf(trial->arena, "within:%.9g", horizon)
            : arena_printf(trial->arena, "new:%.0f/%.0f", rank_among(units, &trial->random), units);
    struct predictand *predictand = arena_take(trial->arena, 1, sizeof *predictand);
    struct error error;
    CHECK(predictand_parse(span_of(text), predictand, &error));
    return (struct question){predictand, .survivors = predictand->kind == PREDICTAND_NEW ? NULL : survivors};
}

/* On the scale of cumulative hazard lifetimes are standard exponentials, so have no memory. */
static double gap_among(double units, struct random *random)
{
    return -log(random_uniform(random)) / units;
}

static double cumhaz_at(const struct member *member, double time)
{
    return -member_value(member, LOG_SURVIVAL, time);
}

static double count_failures(const struct question *question, const struct member *member,
                             struct random *random)
{
    const struct survivors *survivors = question->survivors;
    double failures = 0;
    for (size_t i = 0; i < survivors->all.count; i++) {
        double rise = cumhaz_at(member, survivors->all.of[i].age + question->predictand->horizon) -
                      cumhaz_at(member, survivors->all.of[i].age);
        size_t left = (size_t)survivors->all.of[i].count;
        while (left > 0 && (rise -= gap_among((double)left, random)) > 0)
            left--;
        failures += survivors->all.of[i].count - (double)left;
    }
    return failures;
}

double question_simulate(const struct question *question, const struct member *member, struct random *random)
{
    const struct predictand *predictand = question->predictand;
    if (predictand->kind == PREDICTAND_WITHIN)
        return count_failures(question, member, random);
    const struct survivors *survivors = question->survivors;
    double cumhaz = survivors ? cumhaz_at(member, survivors->stop) : 0;
    for (int i = 0; i < (int)predictand->rank; i++)
        cumhaz += gap_among((survivors ? survivors->on_test : predictand->units) - i, random);
    return law_time(member->law, member_place(member, cumhaz));
}
