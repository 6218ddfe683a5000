/* The chance of failing from some causes within an interval. For one cause it is the integral, over that
 * cause's own probability, of the chance that the others have not struck. The integrand lies in 0 to 1
 * whatever the families. */
#include "model/causes/causes.h"

#include "law/combined/parts.h"
#include "model/life.h"
#include "num/logspace.h"
#include "num/quadrature.h"
#include "num/vector.h"

enum { FIRST_NODES = 41, MOST_NODES = 161, MOST_PIECES = 12, MOST_CUTS = 24 };

struct integration {
    struct cause_equations *equations;
    struct life life[MAX_CAUSES];
    struct failure_way *way;
    size_t ways;
    double log_total; /* of the cause in hand */
    double tolerance; /* for every other node, whose error is about the root of that for all */
    double steepest;  /* a time within the latest nodes' worst step */
};

static bool is_rival(const struct integration *integration, size_t cause, size_t other)
{
    return other != cause && integration->equations->present >> other & 1;
}

static double rivals_cumhaz(const struct integration *integration, size_t cause, double t)
{
    double sum = 0;
    for (size_t j = 0; j < integration->equations->causes; j++)
        sum += is_rival(integration, cause, j) ? life_cumhaz(&integration->life[j], t) : 0;
    return sum;
}

/* A piece is smooth within, and no rival's cumulative hazard rises over it by more than so much. */
static double end_of_piece(const struct integration *integration, size_t cause, double from, double to,
                           double rise)
{
    for (size_t j = 0; j < integration->equations->causes; j++) {
        const struct life *life = &integration->life[j];
        if (!is_rival(integration, cause, j))
            continue;
        const double cumhaz = life_cumhaz(life, from);
        const bool may_begin = cumhaz == 0 && (integration->equations->whole->law->whole_line ||
                                               law_has_moving_end(life->step->member.law));
        const double end[] = {may_begin ? life_time(life, 1e-300) : to,
                              life_cumhaz(life, to) > cumhaz + rise ? life_time(life, cumhaz + rise) : to};
        for (size_t i = 0; i < COUNT_OF(end) + life->steps; i++) {
            const double own = i < COUNT_OF(end) ? end[i] : life->step[i - COUNT_OF(end)].from;
            to = own > from && own < to ? own : to;
        }
    }
    return to;
}

/* Sets the next ways, and returns whether every other node would have given nearly the same. */
static bool lay_nodes(struct integration *integration, size_t cause, double from, double to, size_t nodes,
                      double *log_sum)
{
    const struct life *life = &integration->life[cause];
    const double before = life_cumhaz(life, from), rise = life_cumhaz(life, to) - before,
                 chance = -expm1(-rise);
    double t[MOST_NODES + LANES], weight[MOST_NODES], half[2] = {0}, last = 1, worst = 0;
    for (size_t i = 0; i < nodes; i++) {
        const struct unit_node node = tanh_sinh_node(i, nodes);
        t[i] = before - (node.from_start * chance < 0.5 ? log1p(-node.from_start * chance)
                                                        : log(node.from_end + node.from_start * exp(-rise)));
        weight[i] = node.weight;
    }
    vector_pad(t, nodes);
    life_times(life, t, nodes);
    const double rivals = rivals_cumhaz(integration, cause, from), log_start = log(chance) - before - rivals;
    for (size_t i = 0; i < nodes; i++) {
        t[i] = clamp(t[i], nextafter(from, INFINITY), to);
        const double log_spared = rivals - rivals_cumhaz(integration, cause, t[i]), spared = exp(log_spared);
        integration->way[integration->ways + i] =
            (struct failure_way){cause, LOG_DENSITY, t[i], log_start + log(weight[i]) + log_spared};
        half[i % 2] += weight[i] * spared;
        if (i > 0 && weight[i] * (last - spared) > worst) {
            worst = weight[i] * (last - spared);
            integration->steepest = t[i - 1] / 2 + t[i] / 2;
        }
        last = spared;
    }
    *log_sum = log_start + log(half[0] + half[1]);
    return !(fabs(half[0] - half[1]) * exp(log_start - log_add(*log_sum, integration->log_total)) >
             integration->tolerance);
}

/* A mixture whose parts lie apart puts a step in the integrand, and then the piece is cut there. */
static void add_piece(struct integration *integration, size_t cause, double from, double to, size_t *cuts)
{
    const struct life *life = &integration->life[cause];
    if (!(life_cumhaz(life, to) > life_cumhaz(life, from)))
        return;
    double log_sum = -INFINITY;
    size_t nodes = FIRST_NODES;
    bool is_settled = false;
    while (!(is_settled = lay_nodes(integration, cause, from, to, nodes, &log_sum)) && nodes < MOST_NODES)
        nodes = 2 * nodes - 1;
    const double cut = integration->steepest;
    if (!is_settled && *cuts < MOST_CUTS && cut > from && cut < to) {
        ++*cuts;
        add_piece(integration, cause, from, cut, cuts);
        add_piece(integration, cause, cut, to, cuts);
    } else {
        integration->ways += nodes;
        integration->log_total = log_add(integration->log_total, log_sum);
    }
}

static void integrate_cause(struct integration *integration, size_t cause, double from, double to)
{
    const struct life *life = &integration->life[cause];
    integration->log_total = -INFINITY;
    if (!life->step->member.law->whole_line && from < NEAR_ZERO &&
        to > NEAR_ZERO) { /* a tiny shape puts mass at times too early for a double */
        from = NEAR_ZERO;
        integration->log_total =
            log_one_minus_exp(-life_cumhaz(life, from)) - rivals_cumhaz(integration, cause, from);
        integration->way[integration->ways++] =
            (struct failure_way){cause, LOG_CDF, from, integration->log_total};
    }
    for (size_t piece = 0, cuts = 0, most = MOST_PIECES + life->steps; from < to; piece++) {
        if (!(-life_cumhaz(life, from) - rivals_cumhaz(integration, cause, from) >
              integration->log_total - 40))
            return;
        const size_t triplings = 1 + piece / life->steps;
        const double end =
            piece + 1 < most ? end_of_piece(integration, cause, from, to, pow(3, (double)triplings)) : to;
        add_piece(integration, cause, from, end, &cuts);
        from = end;
    }
}

static void add_integral(struct cause_equations *equations, const struct gap *gap, struct term_sums *sums)
{
    const struct arena_mark mark = arena_mark(&equations->arena);
    /* Beside a mixture's step, more nodes gain less. */
    struct integration integration = {
        .equations = equations,
        .tolerance = law_has_combiner(equations->whole->law, COMBINE_MIX) ? 1e-10 : 1e-7};
    size_t room = 0;
    for (size_t j = 0; j < equations->causes; j++) {
        if (!(equations->present >> j & 1))
            continue;
        integration.life[j] = life_of(&equations->own[j], equations->condition, &equations->arena);
        room += gap_may_be_from(gap, j) *
                (1 + (MOST_PIECES + MOST_CUTS + integration.life[j].steps) * MOST_NODES);
    }
    integration.way = arena_take(&equations->arena, room, sizeof *integration.way);
    for (size_t j = 0; j < equations->causes; j++)
        if (integration.life[j].step && gap_may_be_from(gap, j))
            integrate_cause(&integration, j, gap->from, smaller(gap->to, LAST_TIME));
    causes_add_ways(equations, integration.way, integration.ways, gap->weight, sums);
    arena_release(&equations->arena, mark);
}

/* The term with two of the whole's free coefficients moved, which may be one. */
static double moved_value(struct cause_equations *equations, const struct gap *gap, const size_t which[2],
                          const double step[2])
{
    double *value[2], was[2];
    for (size_t i = 0; i < 2; i++) {
        const size_t cause = law_part_of(equations->whole->law, equations->whole->term[which[i]].parameter);
        value[i] = &equations->own[cause].term[which[i] - equations->first[cause]].value;
        was[i] = *value[i];
        *value[i] += step[i];
    }
    struct term_sums sums = {0};
    add_integral(equations, gap, &sums);
    *value[1] = was[1];
    *value[0] = was[0];
    return sums.value;
}

/* A small change in a coefficient; 0 for that of an absent cause. */
static double step_of(struct cause_equations *equations, size_t term)
{
    const struct equation_term *own = &equations->whole->term[term];
    const struct law *law = equations->whole->law;
    const size_t cause = law_part_of(law, own->parameter);
    if (!(equations->present >> cause & 1))
        return 0;
    const struct life life = life_of(&equations->own[cause], equations->condition, &equations->arena);
    const bool is_time = law->parameter[own->parameter].is_place && law->part[cause].law->whole_line;
    const double spread = is_time ? life_time(&life, 0.3) - life_time(&life, 0.01) : 1;
    const size_t stage =
        equations->whole->covariates ? first_stage(equations->whole->covariates, equations->condition) : 0;
    return 2e-4 * (spread < INFINITY ? spread : 1) / larger(1e-3, fabs(equation_x(own, stage)));
}

/* Where an end of a cause's range moves with its parameters, nodes that stay put give no derivatives. Central
 * differences of the integral do. */
static void add_by_differences(struct cause_equations *equations, const struct gap *gap,
                               struct term_sums *sums)
{
    struct term_sums here = {0};
    add_integral(equations, gap, &here);
    sums->value += here.value;
    double step[MAX_COEFFICIENTS], bend[MAX_COEFFICIENTS];
    for (size_t a = 0; a < sums->size; a++) {
        const double h = step[a] = step_of(equations, a);
        if (h == 0)
            continue;
        double at[4];
        for (size_t i = 0; i < COUNT_OF(at); i++)
            at[i] = moved_value(equations, gap, (size_t[]){a, a},
                                (double[]){i % 2 ? -h : h, i < 2   ? 0
                                                           : i % 2 ? -h
                                                                   : h});
        sums->gradient[a] += (8 * (at[0] - at[1]) - (at[2] - at[3])) / (12 * h);
        bend[a] = at[0] + at[1] - 2 * here.value;
        for (size_t b = 0; sums->hessian && b <= a; b++) {
            if (step[b] == 0)
                continue;
            const double both =
                b == a ? 4 * bend[a]
                       : moved_value(equations, gap, (size_t[]){a, b}, (double[]){h, step[b]}) +
                             moved_value(equations, gap, (size_t[]){a, b}, (double[]){-h, -step[b]}) -
                             2 * here.value;
            sums->hessian[a * sums->size + b] += (both - bend[a] - bend[b]) / (2 * h * step[b]);
        }
    }
}

void causes_add_interval(struct cause_equations *equations, const struct gap *gap, struct term_sums *sums)
{
    const struct arena_mark mark = arena_mark(&equations->arena);
    (sums->size && law_has_moving_end(equations->whole->law) ? add_by_differences : add_integral)(equations,
                                                                                                  gap, sums);
    arena_release(&equations->arena, mark);
}
