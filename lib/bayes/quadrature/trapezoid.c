#include "bayes/quadrature/trapezoid.h"

#include "num/logspace.h"
#include "num/quadrature.h"

enum { MOST_NODES_A_SIDE = 400, PARABOLAS = 3, RESIDUES = 6 };

#define EVEN_NODES 10.0                          /* about this many each side of the peak */
#define BEND (STEP_PER_SPREAD * STEP_PER_SPREAD) /* of a normal log density, over a step */

struct sounding {
    double x, log;
};

static struct sounding sound(const struct line *line, double x)
{
    return (struct sounding){x, line->function(line->context, x, line->precision / 2).log};
}

static struct sounding find_support(const struct line *line, const struct guess *guess)
{
    struct sounding found = sound(line, guess->centre);
    for (int i = 0; i < 24 && found.log == -INFINITY; i++)
        found = sound(line, guess->centre + guess->step * (i % 2 ? -1 : 1) * pow(3, i / 2.0));
    return found;
}

/* Goes uphill, and widens a bracket that is too flat to show the peak's width. */
static void bracket(const struct line *line, struct sounding *top, struct sounding side[2])
{
    for (int i = 0; i < 60; i++) {
        const int up = side[1].log > side[0].log;
        const double reach = 3 * (side[up].x - top->x);
        if (side[up].log > top->log) {
            side[!up] = *top;
            *top = side[up];
        } else if (top->log - side[!up].log < BEND / 8) {
            side[!up] = sound(line, top->x + 3 * (side[!up].x - top->x));
            if (side[!up].log > top->log)
                continue;
        } else {
            return;
        }
        side[up] = sound(line, top->x + reach);
    }
}

/* Corrects a guess that is far out, by drawing in the lower side until both are near the top's height. A side
 * that is still 0 after it has come far in is beyond an edge, and goes to `outside`. False if there is no
 * peak. */
static bool line_search_peak(const struct line *line, struct guess *guess, double *outside)
{
    struct sounding top = find_support(line, guess);
    if (top.log == -INFINITY)
        return false;
    struct sounding side[2] = {sound(line, top.x - guess->step), sound(line, top.x + guess->step)};
    bracket(line, &top, side);
    for (int i = 0; i < 100 && top.log - smaller(side[0].log, side[1].log) > BEND; i++) {
        const int low = side[1].log < side[0].log;
        if (i >= 12 && side[low].log == -INFINITY && top.log - side[!low].log < BEND) {
            guess->centre = top.x;
            *outside = side[low].x;
            return false;
        }
        const struct sounding next = sound(line, top.x + 0.4 * (side[low].x - top.x));
        if (next.x == top.x)
            break;
        side[next.log > top.log ? !low : low] = next.log > top.log ? top : next;
        top = next.log > top.log ? next : top;
    }
    *guess = (struct guess){top.x, fabs(side[side[1].log < side[0].log].x - top.x)};
    return guess->step > 0 && guess->step < INFINITY;
}

/* The last place at which the function is not 0, to within a small share of the way. */
static double line_find_edge(const struct line *line, double inside, double outside)
{
    for (int i = 0; i < (int)(1.5 * line->precision); i++) {
        const double middle = inside + (outside - inside) / 2;
        *(sound(line, middle).log > -INFINITY ? &inside : &outside) = middle;
    }
    return inside;
}

static double node_place(const struct rule *rule, double index, double *weight)
{
    const double x = whole_line_node(index / EVEN_NODES, weight);
    *weight *= rule->origin.step;
    return rule->origin.centre + rule->origin.step * EVEN_NODES * x;
}

double rule_place(const struct rule *rule, double index, double *weight)
{
    const double x = node_place(rule, index, weight);
    *weight *= exp(fence_log_slope(&rule->fence, x).value);
    return fence_value(&rule->fence, x);
}

/* The terms so far, over exp(shift), summed apart by their index's residue to show what a coarser rule gives.
 */
struct tally {
    const struct line *line;
    struct rule *rule;
    double shift, top;
    double sum[RESIDUES], total, error;
    double inside, outside; /* either side of an edge that has been met; else NaN */
};

/* Returns the term's share of the total so far. */
static double count_term(struct tally *tally, long index, struct area value, double weight)
{
    if (value.log > tally->shift + 200) {
        const double shrink = exp(tally->shift - value.log);
        for (int i = 0; i < RESIDUES; i++)
            tally->sum[i] *= shrink;
        tally->total *= shrink;
        tally->error *= shrink;
        tally->shift = value.log;
    }
    const double term = exp(value.log - tally->shift) * weight;
    tally->top = larger(tally->top, value.log);
    tally->sum[(index % RESIDUES + RESIDUES) % RESIDUES] += term;
    tally->total += term;
    tally->error += term * value.error;
    return term / tally->total;
}

/* Evaluates a node. `slack` goes in for this node and comes out for the next. */
static double add_node(struct tally *tally, long index, double *slack)
{
    const double at = (double)index * tally->rule->pitch;
    double weight = 0;
    const double x = node_place(tally->rule, at, &weight);
    const struct area value = tally->line->function(tally->line->context, x, *slack);
    const double share = count_term(tally, index, value, weight);
    *slack = larger(0, tally->top - value.log - fabs(at) / EVEN_NODES);
    return share;
}

/* Takes the three middle nodes, and improves the guess by the parabola through them. True if they will do. */
static bool try_middle(struct tally *tally, struct guess *guess, bool must_do)
{
    const struct line *line = tally->line;
    struct area value[3];
    double weight[3];
    *tally->rule = (struct rule){NO_FENCE, *guess, -1, 1, 1, false};
    for (int i = 0; i < 3; i++) {
        const int node = (i + 1) % 3; /* the centre first, as the others' guesses build on it */
        value[node] = line->function(line->context, node_place(tally->rule, node - 1, &weight[node]), 0);
    }
    const double bend = 2 * value[1].log - value[0].log - value[2].log;
    const double shift = (value[2].log - value[0].log) / (2 * bend);
    const bool is_fair = bend > 0.6 * BEND && bend < 1.3 * BEND && fabs(shift) < 2;
    if (is_fair || (!must_do && bend > 1e-6 && bend < 100 && fabs(shift) * sqrt(bend) < 8))
        *guess = (struct guess){guess->centre + shift * guess->step, guess->step * sqrt(BEND / bend)};
    if (!(is_fair || must_do) || value[1].log == -INFINITY)
        return false;
    tally->shift = tally->top = value[1].log;
    for (int i = 0; i < 3; i++)
        count_term(tally, i - 1, value[i], weight[i]);
    return true;
}

static bool take_middle(struct tally *tally, struct guess *guess)
{
    const struct guess first = *guess;
    for (int i = 0; i < PARABOLAS; i++) {
        const struct guess before = *guess;
        if (try_middle(tally, guess, false))
            return true;
        if (guess->centre == before.centre && guess->step == before.step)
            break;
    }
    *guess = first;
    const bool is_found = line_search_peak(tally->line, guess, &tally->outside);
    tally->inside = guess->centre;
    return is_found && try_middle(tally, guess, true);
}

/* Returns the last index. */
static double march(struct tally *tally, int direction, double cut)
{
    double slack = 0, before = 1;
    for (long k = 2; k < MOST_NODES_A_SIDE; k++) {
        const double share = add_node(tally, direction * k, &slack);
        if (slack == INFINITY && before > 100 * cut && isnan(tally->outside)) {
            double weight = 0;
            tally->inside = node_place(tally->rule, (double)(direction * (k - 1)), &weight);
            tally->outside = node_place(tally->rule, (double)(direction * k), &weight);
        }
        if (share * share <= cut * (before - share))
            return (double)(direction * k);
        before = share;
    }
    tally->error += tally->total * smaller(1, before * MOST_NODES_A_SIDE);
    return direction * MOST_NODES_A_SIDE;
}

static void halve(struct tally *tally)
{
    struct rule *rule = tally->rule;
    double *sum = tally->sum;
    const double even[] = {sum[0] + sum[3], sum[1] + sum[4], sum[2] + sum[5]};
    for (int i = 0; i < RESIDUES; i++)
        sum[i] = i % 2 ? 0 : even[i / 2];
    rule->pitch /= 2;
    for (int direction = -1; direction <= 1; direction += 2) {
        const long end = lround(fabs(direction < 0 ? rule->first : rule->last) / rule->pitch);
        double slack = 0;
        for (long k = 1; k < end; k += 2)
            add_node(tally, direction * k, &slack);
    }
}

/* The errors of the rules with twice and three times the step, carried on geometrically. The first can
 * vanish by luck. */
static double implied_error(const struct tally *tally)
{
    const double *sum = tally->sum;
    const double a = sum[0] + sum[3], b = sum[1] + sum[4], c = sum[2] + sum[5];
    const double twice = fabs(sum[0] - sum[1] + sum[2] - sum[3] + sum[4] - sum[5]) / tally->total;
    const double thrice = sqrt((square(a - b) + square(b - c) + square(c - a)) / 2) / tally->total;

    const double decay = smaller(1, twice / thrice); /* near 1 if a sharp feature has yet to be resolved */
    return larger(twice * decay * square(decay), square(square(thrice)) / 20);
}

/* Stops at the first edge that matters, if it may. */
static struct area sum_nodes(struct tally *tally, struct guess *guess, bool may_stop)
{
    const struct line *line = tally->line;
    struct rule *rule = tally->rule;
    if (!take_middle(tally, guess)) {
        *rule = (struct rule){NO_FENCE, *guess, 1, -1, 1, true};
        return (struct area){-INFINITY, 0};
    }
    const double tolerance = exp(-line->precision), cut = exp(-line->reach);
    rule->first = march(tally, -1, cut);
    rule->last = march(tally, 1, cut);
    if (may_stop && !isnan(tally->outside))
        return (struct area){-INFINITY, 0};
    double error = implied_error(tally);
    while (error > tolerance && 2 * (rule->last - rule->first) < (double)line->most_nodes * rule->pitch) {
        halve(tally);
        error = implied_error(tally);
    }
    rule->has_converged = error <= tolerance;
    error = rule->has_converged ? 0 : error;
    return (struct area){tally->shift + log(tally->total * rule->pitch), error + tally->error / tally->total};
}

struct fenced {
    const struct line *line;
    struct fence fence;
};

static struct area within_fence(void *context, double x, double slack)
{
    const struct fenced *fenced = context;
    struct area area = fenced->line->function(fenced->line->context, fence_value(&fenced->fence, x), slack);
    area.log += fence_log_slope(&fenced->fence, x).value;
    return area;
}

/* A function that drops to 0 at an edge is smooth again behind a fence there. */
struct area line_integrate(const struct line *line, struct guess *guess, struct rule *rule)
{
    struct fenced fenced = {line, {-INFINITY, INFINITY, 2 * guess->step}};
    const struct line behind = {within_fence, &fenced, line->precision, line->reach, line->most_nodes};
    for (int edges = 0;; edges++) {
        struct tally tally = {.line = edges ? &behind : line, .rule = rule, .outside = NAN};
        const struct area area = sum_nodes(&tally, guess, edges < 2);
        if (isnan(tally.outside) || edges == 2) {
            rule->fence = fenced.fence;
            guess->centre = fence_value(&fenced.fence, guess->centre);
            return area;
        }
        const double edge = line_find_edge(line, fence_value(&fenced.fence, tally.inside),
                                           fence_value(&fenced.fence, tally.outside));
        *(tally.outside > tally.inside ? &fenced.fence.high : &fenced.fence.low) = edge;
        guess->step = fenced.fence.width / 2;
    }
}
