/* The chance of failing from one cause while the others compete. */
#include "model/causes/causes.h"

#include "model/life.h"
#include "num/logspace.h"

static struct jet jet_of(const struct term_sums *sums)
{
    struct jet jet;
    jet_constant(&jet, sums->size, sums->value);
    for (size_t a = 0; a < sums->size && isfinite(sums->value); a++) {
        jet.part[1 + a] = sums->gradient[a];
        for (size_t b = 0; b <= a; b++)
            jet.part[jet_second_index(sums->size, a, b)] = sums->hessian[a * sums->size + b];
    }
    return jet;
}

/* The chance and its complement are each summed, so that both keep their digits. */
void member_incidence_jet(const struct member *member, size_t cause, double t, enum order order,
                          struct jet *log_odds)
{
    static const struct values no_offset;
    struct equation equation;
    equation_of_values(&equation, member->law, &no_offset, NULL, NULL);

    equation.terms = equation.free_terms = member->law->parameters;
    for (size_t i = 0; i < equation.terms; i++)
        equation.term[i] = (struct equation_term){i, i, .value = member->coordinate[i]};
    struct cause_equations equations;
    cause_equations_init(&equations, &equation);
    const struct term_sums like = {law_variables(member->law, order), .hessian = &(double){0}};
    struct term_sums own = cause_sums_like(&equations, &like), others = cause_sums_like(&equations, &like),
                     none = cause_sums_like(&equations, &like);
    causes_add_interval(&equations, &(struct gap){-INFINITY, t, 1, .causes = 1u << cause}, &own);
    causes_add_interval(&equations, &(struct gap){-INFINITY, t, 1, .causes = ~(1u << cause)}, &others);
    if (t < INFINITY || member->law->may_be_defective)
        causes_add_survival(&equations, t < INFINITY ? t : LAST_TIME, 1, &none);
    else
        none.value = -INFINITY;
    struct jet rest = jet_of(&others);
    const struct jet survival = jet_of(&none);
    jet_log_add(&rest, &survival);
    *log_odds = jet_of(&own);
    jet_add(log_odds, -1, &rest);
    if (!isfinite(jet_value(log_odds)))
        jet_constant(log_odds, log_odds->variables, jet_value(log_odds));
    arena_free(&equations.arena);
}

static double log_chance_between(const struct equation *equation, const struct gap *gap)
{
    struct cause_equations equations;
    cause_equations_init(&equations, equation);
    struct term_sums sums = cause_sums_like(&equations, &(struct term_sums){0});
    causes_add_interval(&equations, gap, &sums);
    arena_free(&equations.arena);
    return sums.value;
}

void equation_cause_shares(const struct equation *equation, size_t condition, double from, double to,
                           double *share, struct arena *arena)
{
    const struct arena_mark mark = arena_mark(arena);
    const bool whole_line = equation->law->whole_line;
    double all = -INFINITY;
    struct equation own;
    for (size_t j = 0; j < equation->law->parts; j++) {
        if (!equation_of_cause(equation, j, &own)) {
            share[j] = -INFINITY;
        } else if (from == to) {
            const struct life life = life_of(&own, condition, arena);
            share[j] = life_log_hazard(&life, own.law->whole_line || to > 0 ? to : NEAR_ZERO);
        } else {
            share[j] = log_chance_between(equation,
                                          &(struct gap){whole_line || from > 0 ? from : -INFINITY, to, 1,
                                                        .condition = (uint32_t)condition, .causes = 1u << j});
        }
        all = log_add(all, share[j]);
    }
    for (size_t j = 0; j < equation->law->parts; j++)
        share[j] = all == -INFINITY ? 0 : share[j] == INFINITY ? 1 : exp(share[j] - all);
    arena_release(arena, mark);
}
