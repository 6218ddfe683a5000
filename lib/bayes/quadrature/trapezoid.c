#include "bayes/quadrature/trapezoid.h"

#include "num/logspace.h"
#include "num/quadrature.h"

enum { MOST_NODES_A_SIDE = 400, PARABOLAS = 3, RESIDUES = 6 };

#define EVEN_NODES 10.0                          /* about this many each side of the peak */
#define BEND (STEP_PER_SPREAD * STEP_PER_SPREAD) /* of a normal log density, over a step */

struct log_point {
    double x, log;
};

static struct log_point value_at(const struct log_integrand *integrand, double x)
{
    return (struct log_point){x, integrand->function(integrand->context, x, integrand->precision / 2).log};
}

static struct log_point find_support(const struct log_integrand *integrand, const struct peak_guess *guess)
{
    struct log_point found = value_at(integrand, guess->centre);
    for (int i = 0; i < 24 && found.log == -INFINITY; i++)
        found = value_at(integrand, guess->centre + guess->step * (i % 2 ? -1 : 1) * pow(3, i / 2.0));
    return found;
}

/* Goes uphill, and widens a bracket that is too flat to show the peak's width. */
static void bracket(const struct log_integrand *integrand, struct log_point *top, struct log_point side[2])
{
    for (int i = 0; i < 60; i++) {
        const int up = side[1].log > side[0].log;
        const double reach = 3 * (side[up].x - top->x);
        if (side[up].log > top->log) {
            side[!up] = *top;
            *top = side[up];
        } else if (top->log - side[!up].log < BEND / 8) {
            side[!up] = value_at(integrand, top->x + 3 * (side[!up].x - top->x));
            if (side[!up].log > top->log)
                continue;
        } else {
            return;
        }
        side[up] = value_at(integrand, top->x + reach);
    }
}

/* Corrects a guess that is far out, by drawing in the lower side until both are near the top's height. A side
 * that is still 0 after it has come far in is beyond an edge, and goes to `outside`. False if there is no
 * peak. */
static bool search_peak(const struct log_integrand *integrand, struct peak_guess *guess, double *outside)
{
    struct log_point top = find_support(integrand, guess);
    if (top.log == -INFINITY)
        return false;
    struct log_point side[2] = {value_at(integrand, top.x - guess->step),
                                value_at(integrand, top.x + guess->step)};
    bracket(integrand, &top, side);
    for (int i = 0; i < 100 && top.log - smaller(side[0].log, side[1].log) > BEND; i++) {
        const int low = side[1].log < side[0].log;
        if (i >= 12 && side[low].log == -INFINITY && top.log - side[!low].log < BEND) {
            guess->centre = top.x;
            *outside = side[low].x;
            return false;
        }
        const struct log_point next = value_at(integrand, top.x + 0.4 * (side[low].x - top.x));
        if (next.x == top.x)
            break;
        side[next.log > top.log ? !low : low] = next.log > top.log ? top : next;
        top = next.log > top.log ? next : top;
    }
    *guess = (struct peak_guess){top.x, fabs(side[side[1].log < side[0].log].x - top.x)};
    return guess->step > 0 && guess->step < INFINITY;
}

/* The last place at which the function is not 0, to within a small share of the way. */
static double find_edge(const struct log_integrand *integrand, double inside, double outside)
{
    for (int i = 0; i < (int)(1.5 * integrand->precision); i++) {
        const double middle = inside + (outside - inside) / 2;
        *(value_at(integrand, middle).log > -INFINITY ? &inside : &outside) = middle;
    }
    return inside;
}

static double node_place(const struct trapezoid_rule *rule, double index, double *weight)
{
    const double x = whole_line_node(index / EVEN_NODES, weight);
    *weight *= rule->origin.step;
    return rule->origin.centre + rule->origin.step * EVEN_NODES * x;
}

double trapezoid_node(const struct trapezoid_rule *rule, double index, double *weight)
{
    const double x = node_place(rule, index, weight);
    *weight *= exp(support_log_slope(&rule->support, x).value);
    return support_value(&rule->support, x);
}

/* The terms so far, over exp(shift), summed by their index's residue to show what coarser rules give. */
struct trapezoid_sums {
    const struct log_integrand *integrand;
    struct trapezoid_rule *rule;
    double shift, top;
    double sum[RESIDUES], total, error;
    double inside, outside; /* either side of an edge that has been met; else NaN */
};

/* Returns the term's share of the total so far. */
static double count_term(struct trapezoid_sums *sums, long index, struct area value, double weight)
{
    if (value.log > sums->shift + 200) {
        const double shrink = exp(sums->shift - value.log);
        for (int i = 0; i < RESIDUES; i++)
            sums->sum[i] *= shrink;
        sums->total *= shrink;
        sums->error *= shrink;
        sums->shift = value.log;
    }
    const double term = exp(value.log - sums->shift) * weight;
    sums->top = larger(sums->top, value.log);
    sums->sum[(index % RESIDUES + RESIDUES) % RESIDUES] += term;
    sums->total += term;
    sums->error += term * value.error;
    return term / sums->total;
}

/* Evaluates a node. `slack` goes in for this node and comes out for the next. */
static double add_node(struct trapezoid_sums *sums, long index, double *slack)
{
    const double at = (double)index * sums->rule->pitch;
    double weight = 0;
    const double x = node_place(sums->rule, at, &weight);
    const struct area value = sums->integrand->function(sums->integrand->context, x, *slack);
    const double share = count_term(sums, index, value, weight);
    *slack = larger(0, sums->top - value.log - fabs(at) / EVEN_NODES);
    return share;
}

/* Takes the three middle nodes, and improves the guess by the parabola through them. True if they will do. */
static bool try_middle(struct trapezoid_sums *sums, struct peak_guess *guess, bool must_do)
{
    const struct log_integrand *integrand = sums->integrand;
    struct area value[3];
    double weight[3];
    *sums->rule = (struct trapezoid_rule){FULL_SUPPORT, *guess, -1, 1, 1, false};
    for (int i = 0; i < 3; i++) {
        const int node = (i + 1) % 3; /* the centre first, as the others' guesses build on it */
        value[node] =
            integrand->function(integrand->context, node_place(sums->rule, node - 1, &weight[node]), 0);
    }
    const double bend = 2 * value[1].log - value[0].log - value[2].log;
    const double shift = (value[2].log - value[0].log) / (2 * bend);
    const bool is_fair = bend > 0.6 * BEND && bend < 1.3 * BEND && fabs(shift) < 2;
    if (is_fair || (!must_do && bend > 1e-6 && bend < 100 && fabs(shift) * sqrt(bend) < 8))
        *guess = (struct peak_guess){guess->centre + shift * guess->step, guess->step * sqrt(BEND / bend)};
    if (!(is_fair || must_do) || value[1].log == -INFINITY)
        return false;
    sums->shift = sums->top = value[1].log;
    for (int i = 0; i < 3; i++)
        count_term(sums, i - 1, value[i], weight[i]);
    return true;
}

static bool take_middle(struct trapezoid_sums *sums, struct peak_guess *guess)
{
    const struct peak_guess first = *guess;
    for (int i = 0; i < PARABOLAS; i++) {
        const struct peak_guess before = *guess;
        if (try_middle(sums, guess, false))
            return true;
        if (guess->centre == before.centre && guess->step == before.step)
            break;
    }
    *guess = first;
    const bool is_found = search_peak(sums->integrand, guess, &sums->outside);
    sums->inside = guess->centre;
    return is_found && try_middle(sums, guess, true);
}

/* Returns the last index. */
static double march(struct trapezoid_sums *sums, int direction, double cut)
{
    double slack = 0, before = 1;
    for (long k = 2; k < MOST_NODES_A_SIDE; k++) {
        const double share = add_node(sums, direction * k, &slack);
        if (slack == INFINITY && before > 100 * cut && isnan(sums->outside)) {
            double weight = 0;
            sums->inside = node_place(sums->rule, (double)(direction * (k - 1)), &weight);
            sums->outside = node_place(sums->rule, (double)(direction * k), &weight);
        }
        if (share * share <= cut * (before - share))
            return (double)(direction * k);
        before = share;
    }
    sums->error += sums->total * smaller(1, before * MOST_NODES_A_SIDE);
    return direction * MOST_NODES_A_SIDE;
}

static void halve(struct trapezoid_sums *sums)
{
    struct trapezoid_rule *rule = sums->rule;
    double *sum = sums->sum;
    const double even[] = {sum[0] + sum[3], sum[1] + sum[4], sum[2] + sum[5]};
    for (int i = 0; i < RESIDUES; i++)
        sum[i] = i % 2 ? 0 : even[i / 2];
    rule->pitch /= 2;
    for (int direction = -1; direction <= 1; direction += 2) {
        const long end = lround(fabs(direction < 0 ? rule->first : rule->last) / rule->pitch);
        double slack = 0;
        for (long k = 1; k < end; k += 2)
            add_node(sums, direction * k, &slack);
    }
}

/* The errors of the rules with twice and three times the step, carried on geometrically. The first can
 * vanish by luck. */
static double implied_error(const struct trapezoid_sums *sums)
{
    const double *sum = sums->sum;
    const double a = sum[0] + sum[3], b = sum[1] + sum[4], c = sum[2] + sum[5];
    const double twice = fabs(sum[0] - sum[1] + sum[2] - sum[3] + sum[4] - sum[5]) / sums->total;
    const double thrice = sqrt((square(a - b) + square(b - c) + square(c - a)) / 2) / sums->total;

    const double decay = smaller(1, twice / thrice); /* near 1 if a sharp feature has yet to be resolved */
    return larger(twice * decay * square(decay), square(square(thrice)) / 20);
}

/* Stops at the first edge that matters, if it may. */
static struct area sum_nodes(struct trapezoid_sums *sums, struct peak_guess *guess, bool may_stop)
{
    const struct log_integrand *integrand = sums->integrand;
    struct trapezoid_rule *rule = sums->rule;
    if (!take_middle(sums, guess)) {
        *rule = (struct trapezoid_rule){FULL_SUPPORT, *guess, 1, -1, 1, true};
        return (struct area){-INFINITY, 0};
    }
    const double tolerance = exp(-integrand->precision), cut = exp(-integrand->reach);
    rule->first = march(sums, -1, cut);
    rule->last = march(sums, 1, cut);
    if (may_stop && !isnan(sums->outside))
        return (struct area){-INFINITY, 0};
    double error = implied_error(sums);
    while (error > tolerance &&
           2 * (rule->last - rule->first) < (double)integrand->most_nodes * rule->pitch) {
        halve(sums);
        error = implied_error(sums);
    }
    rule->has_converged = error <= tolerance;
    error = rule->has_converged ? 0 : error;
    return (struct area){sums->shift + log(sums->total * rule->pitch), error + sums->error / sums->total};
}

struct mapped_integrand {
    const struct log_integrand *integrand;
    struct support_map support;
};

static struct area mapped_function(void *context, double x, double slack)
{
    const struct mapped_integrand *mapped = context;
    struct area area =
        mapped->integrand->function(mapped->integrand->context, support_value(&mapped->support, x), slack);
    area.log += support_log_slope(&mapped->support, x).value;
    return area;
}

/* A function that drops to 0 at an edge is smooth again under a map onto its support. */
struct area trapezoid_integrate(const struct log_integrand *integrand, struct peak_guess *guess,
                                struct trapezoid_rule *rule)
{
    struct mapped_integrand mapped = {integrand, {-INFINITY, INFINITY, 2 * guess->step}};
    const struct log_integrand smooth = {mapped_function, &mapped, integrand->precision, integrand->reach,
                                         integrand->most_nodes};
    for (int edges = 0;; edges++) {
        struct trapezoid_sums sums = {.integrand = edges ? &smooth : integrand, .rule = rule, .outside = NAN};
        const struct area area = sum_nodes(&sums, guess, edges < 2);
        if (isnan(sums.outside) || edges == 2) {
            rule->support = mapped.support;
            guess->centre = support_value(&mapped.support, guess->centre);
            return area;
        }
        const double edge = find_edge(integrand, support_value(&mapped.support, sums.inside),
                                      support_value(&mapped.support, sums.outside));
        *(sums.outside > sums.inside ? &mapped.support.high : &mapped.support.low) = edge;
        guess->step = mapped.support.width / 2;
    }
}
