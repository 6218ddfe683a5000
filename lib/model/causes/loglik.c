/* The log-likelihood under causes. Timed failures of known cause leave one likelihood for each; the other
 * terms join them. */
#include "model/causes/causes.h"

#include "model/stratum_loglik.h"
#include "num/logspace.h"

static void add_masked(struct cause_equations *equations, const struct gap *failure, struct term_sums *sums)
{
    struct failure_way way[MAX_CAUSES];
    size_t ways = 0;
    for (size_t j = 0; j < equations->causes; j++) {
        if (!(equations->present >> j & 1) || !gap_may_be_from(failure, j))
            continue;
        const double t = equations->own[j].law->whole_line ? failure->to : larger(failure->to, NEAR_ZERO);
        struct term_sums hazard = {0};
        equation_add_term(&equations->own[j], equations->condition, LOG_HAZARD, t, 1, &hazard);
        way[ways++] = (struct failure_way){j, LOG_HAZARD, t, hazard.value};
    }
    causes_add_ways(equations, way, ways, failure->weight, sums);
}

void causes_add_loglik(const struct equation *equation, const struct stratum *stratum, struct term_sums *sums)
{
    const struct cause_terms *terms = stratum->causes;
    struct cause_equations equations;
    cause_equations_init(&equations, equation);
    sums->value += stratum->constant;
    for (size_t j = 0; j < equations.causes; j++)
        if (equations.present >> j & 1)
            causes_add_own_loglik(&equations, j, &terms->own[j], sums);
        else if (terms->own[j].failures > 0)
            sums->value = -INFINITY;
    double largest = 0;
    for (const struct gap *gap = terms->joint; gap < terms->joint + terms->joints && sums->value > -INFINITY;
         gap++) {
        largest = larger(largest, fabs(sums->value));
        equations.condition = gap->condition;
        if (gap->from == gap->to)
            add_masked(&equations, gap, sums);
        else if (gap->causes == ANY_CAUSE || (equations.present & ~gap->causes) == 0)
            gap_add_by_survival(causes_add_survival, &equations, gap, sums);
        else
            causes_add_interval(&equations, gap, sums);
    }
    sums->value = loglik_after_truncation(stratum, largest, sums->value);
    arena_free(&equations.arena);
}
