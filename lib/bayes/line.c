#include "bayes/line.h"

#include "num/logspace.h"

enum { MOST_NODES_A_SIDE = 400, MOST_NODES = 6000, PARABOLAS = 3, RESIDUES = 6 };

#define EVEN_NODES 10.0 /* about this many each side of the peak */
#define BEND (STEP_PER_SPREAD * STEP_PER_SPREAD)

double rule_place(const struct rule *rule, double index, double *weight)
{
    const double up = exp(index / EVEN_NODES), down = 1 / up;
    *weight = rule->origin.step * (up + down) / 2;
    return rule->origin.centre + rule->origin.step * EVEN_NODES * (up - down) / 2;
}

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

/* Brackets a peak, then draws in the lower side until both are near its height. */
static bool search_peak(const struct line *line, struct guess *guess)
{
    struct sounding top = find_support(line, guess);
    if (top.log == -INFINITY)
        return false;
    struct sounding side[2] = {sound(line, top.x - guess->step), sound(line, top.x + guess->step)};
    for (int i = 0; i < 60; i++) {
        const int up = side[1].log > side[0].log;
        const double reach = 3 * (side[up].x - top.x);
        if (side[up].log > top.log) {
            side[!up] = top;
            top = side[up];
        } else if (top.log - side[!up].log < BEND / 8) {
            side[!up] = sound(line, top.x + 3 * (side[!up].x - top.x));
            if (side[!up].log > top.log)
                continue;
        } else {
            break;
        }
        side[up] = sound(line, top.x + reach);
    }
    for (int i = 0; i < 100 && top.log - smaller(side[0].log, side[1].log) > BEND; i++) {
        const int low = side[1].log < side[0].log;
        const struct sounding next = sound(line, top.x + 0.4 * (side[low].x - top.x));
        if (next.x == top.x)
            break;
        side[next.log > top.log ? !low : low] = next.log > top.log ? top : next;
        top = next.log > top.log ? next : top;
    }
    const int low = side[1].log < side[0].log;
    *guess = (struct guess){top.x, fabs(side[low].x - top.x)};
    return guess->step > 0 && guess->step < INFINITY;
}

/* The terms so far, over exp(shift), summed apart by their index's residue to show what a coarser rule gives.
 */
struct tally {
    const struct line *line;
    struct rule *rule;
    double shift, top;
    double sum[RESIDUES], total, error;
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
    const double x = rule_place(tally->rule, at, &weight);
    const struct area value = tally->line->function(tally->line->context, x, *slack);
    const double share = count_term(tally, index, value, weight);
    *slack = value.log > -INFINITY ? larger(0, tally->top - value.log - fabs(at) / EVEN_NODES) : 0;
    return share;
}

/* Takes the three middle nodes, and improves the guess by the parabola through them. True if they will do. */
static bool try_middle(struct tally *tally, struct guess *guess, bool must_do)
{
    const struct line *line = tally->line;
    struct area value[3];
    double weight[3];
    *tally->rule = (struct rule){*guess, -1, 1, 1};
    for (int i = 0; i < 3; i++) {
        const int node = (i + 1) % 3; /* the centre first, as the others' guesses build on it */
        value[node] = line->function(line->context, rule_place(tally->rule, node - 1, &weight[node]), 0);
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
    return search_peak(tally->line, guess) && try_middle(tally, guess, true);
}

/* Returns the last index. */
static double march(struct tally *tally, int direction, double tolerance)
{
    double slack = 0, before = 1;
    for (long k = 2; k < MOST_NODES_A_SIDE; k++) {
        const double share = add_node(tally, direction * k, &slack);
        if (share * share <= tolerance * (before - share))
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

/* The error that the rules with twice and three times the step imply. The first can vanish by luck. */
static double implied_error(const struct tally *tally)
{
    const double *sum = tally->sum;
    const double a = sum[0] + sum[3], b = sum[1] + sum[4], c = sum[2] + sum[5];
    const double twice = fabs(sum[0] - sum[1] + sum[2] - sum[3] + sum[4] - sum[5]) / tally->total;
    const double thrice = sqrt((square(a - b) + square(b - c) + square(c - a)) / 2) / tally->total;
    if (tally->line->has_kinks)
        return larger(twice, thrice) / 10;
    return larger(square(twice), square(square(thrice))) / 20;
}

struct area line_integrate(const struct line *line, struct guess *guess, struct rule *rule)
{
    struct tally tally = {.line = line, .rule = rule};
    if (!take_middle(&tally, guess)) {
        *rule = (struct rule){*guess, 1, -1, 1};
        return (struct area){-INFINITY, 0};
    }
    const double tolerance = exp(-line->precision);
    rule->first = march(&tally, -1, tolerance);
    rule->last = march(&tally, 1, tolerance);
    double error = implied_error(&tally);
    while (error > tolerance && 2 * (rule->last - rule->first) < MOST_NODES * rule->pitch) {
        halve(&tally);
        error = implied_error(&tally);
    }
    error = error <= tolerance ? 0 : line->has_kinks ? error : sqrt(error);
    return (struct area){tally.shift + log(tally.total * rule->pitch), error + tally.error / tally.total};
}
