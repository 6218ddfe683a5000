#include "fit/no_maximum.h"

#include "num/logspace.h"

/* Whether one time, or one interval, is consistent with every row. */
static const char *single_time(const struct terms *terms)
{
    if (terms->latest_survival > terms->earliest_failure)
        return NULL;
    if (terms->fail.count > 0)
        return "every failure is at one time and no unit is seen to outlive it, so the likelihood rises for "
               "ever as the law narrows onto that time";
    if (terms->latest_survival == terms->earliest_failure)
        return "the data come down to one inspection, which cannot separate two parameters";
    return "every failure could lie in one interval that no unit is seen to outlive, so the likelihood rises "
           "for ever as the law narrows into it";
}

static bool is_free_in_each_group(const struct problem *problem)
{
    return problem->size == problem->groups * problem->law->parameters;
}

static bool has_own_time_scale(const struct problem *problem, size_t group)
{
    for (size_t s = 0; s < problem->size; s++) {
        const enum parameter_kind kind = problem_parameter(problem, s)->kind;
        if (problem->slot[s].group == group && kind != PARAMETER_SHAPE && kind != PARAMETER_ODDS &&
            kind != PARAMETER_UNKNOWN)
            return true;
    }
    return false;
}

const char *no_maximum_in_data(const struct problem *problem)
{
    if (problem->size == 0)
        return NULL;
    double failures = 0;
    for (size_t g = 0; g < problem->groups; g++)
        failures += problem->terms[g].failures;
    if (failures == 0)
        return "no unit failed, so the likelihood rises for ever as the lifetimes lengthen; "
               "censor-ci -m chi2 gives a lower bound (Weibayes), for exp or for weibull with --fix "
               "shape=VALUE";
    for (size_t g = 0; g < problem->groups; g++) {
        const struct terms *terms = &problem->terms[g];
        if (terms->failures == 0 && has_own_time_scale(problem, g))
            return "a group has no failure, so the likelihood rises for ever as its lifetimes lengthen";
        if (!is_free_in_each_group(problem))
            continue;
        if (terms->latest_survival <= (terms->whole_line ? -INFINITY : 0) && !problem->law->is_formula)
            return "no unit is known to have lived any time, so the likelihood rises for ever as the "
                   "lifetimes shorten";
        if (problem->law->family->concentrates && single_time(terms))
            return single_time(terms);
    }
    return NULL;
}

const char *no_maximum_at_zero(const struct problem *problem, const double *point)
{
    for (size_t g = 0; g < problem->groups && !problem->law->whole_line; g++) {
        if (problem->terms[g].earliest_failure > 0)
            continue;
        /* A density that is finite and positive at 0 has settled by either of these times. */
        double coordinate[MAX_PARAMETERS];
        struct jet change, nearer;
        problem_coordinates(problem, g, point, coordinate);
        law_jet(problem->law, LOG_DENSITY, coordinate, log(NEAR_ZERO), WITH_DERIVATIVES, &nearer);
        law_jet(problem->law, LOG_DENSITY, coordinate, log(NEAR_ZERO) + 1, WITH_DERIVATIVES, &change);
        jet_add(&change, -1, &nearer);
        double size = fabs(jet_value(&change));
        for (size_t i = 0; i < change.variables; i++)
            size += problem_slot(problem, g, i) == NO_SLOT ? 0 : fabs(jet_first(&change, i));
        if (!(size < 1e-9))
            return "there is a failure at time 0, where this family's density is unbounded or zero; record "
                   "it as left-censored at the first time that could have been measured";
    }
    return NULL;
}

const char *no_maximum_before_limit(const struct limit *limit, struct arena *arena)
{
    return arena_printf(
        arena, "the likelihood climbs for ever towards the %s family, which is a limit of this one%s",
        limit->family->name, family_find(span_of(limit->family->name)) ? "; fit that instead" : "");
}

static size_t furthest_moved(const struct problem *problem, const double *start, const double *end,
                             double *distance)
{
    size_t furthest = 0;
    *distance = 0;
    for (size_t s = 0; s < problem->size; s++) {
        const double moved = problem_parameter(problem, s)->kind == PARAMETER_ODDS
                                 ? 0
                                 : fabs(end[s] - start[s]) / problem->unit[s];
        furthest = moved > *distance ? s : furthest;
        *distance = larger(*distance, moved);
    }
    return furthest;
}

static const struct limit *limit_approached(const struct problem *problem, const double *start,
                                            const double *end)
{
    const struct limit *limits = problem->law->family->limit;
    for (size_t s = 0; s < problem->size; s++)
        for (const struct limit *limit = limits; limit < limits + MAX_LIMITS; limit++)
            if (limit->family && limit->parameter == problem->slot[s].parameter &&
                limit->direction * (end[s] - start[s]) > 10)
                return limit;
    return NULL;
}

const char *no_maximum_on_path(const struct problem *problem, const double *start, const struct optimum *end,
                               struct arena *arena)
{
    if (end->value == -INFINITY)
        return NULL;
    for (size_t g = 0; g < problem->groups; g++)
        if (single_time(&problem->terms[g]) && problem->size > 1)
            return single_time(&problem->terms[g]);
    const struct limit *limit = limit_approached(problem, start, end->point);
    if (limit && end->ascent == ASCENT_LEVEL)
        return no_maximum_before_limit(limit, arena);

    double distance = 0;
    const size_t slot = furthest_moved(problem, start, end->point, &distance);
    const char *name = problem_parameter(problem, slot)->name;
    const double edge = end->point[slot] > start[slot] ? problem_range(problem, slot)->high
                                                       : problem_range(problem, slot)->low;
    if (end->ascent == ASCENT_ESCAPED)
        return arena_printf(
            arena, "the likelihood is still rising where %s passes what a double can hold%s%s", name,
            limit ? ", on its way towards the limiting family " : "", limit ? limit->family->name : "");
    if (end->ascent == ASCENT_STUCK && distance < 15)
        return NULL;
    if (distance < 8)
        return "the data cannot separate the parameters: the likelihood is level along a ridge; fix one with "
               "--fix";
    return arena_printf(
        arena, "the likelihood keeps rising, or stays level, as %s goes to %g%s", name, edge,
        problem->law->is_formula
            ? ": the formula tends to a simpler one, or the data cannot separate its parameters"
            : "");
}
