/* Adaptive quadrature that is steered by the logarithm, which points to a peak from however far off. Panels
 * share their ends, so no peak can hide between two. */
#include "num/log_integral.h"

#include "num/logspace.h"
#include "num/quadrature.h"

#include <string.h>

enum { MOST_PANELS = 300 };

#define NEGLIGIBLE 40.0 /* a fall in g */
#define TOLERANCE 3e-8  /* of interpolation; Gauss's rule has twice the degree, and about twice the digits */
#define NARROW 0.02
#define REACH 40.0    /* of a first panel; one that went further would overflow, which is slow */
#define FARTHEST 1e19 /* an integrand that is alive here diverges */

static struct panel_rule rule_of(size_t inner)
{
    struct panel_rule rule = {.nodes = inner + 2};
    for (size_t i = 1; i < PANEL_NODES; i++) {
        const struct unit_node node = i <= inner ? gauss_node(i - 1, inner) : (struct unit_node){1, 0, 0};
        rule.node[i] = node.from_start;
        rule.weight[i] = node.weight;
    }
    rule.miss[0][0] = rule.miss[1][inner + 1] = -1;
    for (int end = 0; end < 2; end++)
        for (size_t i = 1; i <= inner; i++) {
            rule.miss[end][i] = 1;
            for (size_t j = 1; j <= inner; j++)
                rule.miss[end][i] *= j == i ? 1 : (end - rule.node[j]) / (rule.node[i] - rule.node[j]);
        }
    return rule;
}

struct panel_rules panel_rules_new(void)
{
    return (struct panel_rules){rule_of(6), rule_of(20)};
}

struct running {
    const struct log_integrand *integrand;
    int panels;
    double log_unit, sum[1 + MOST_WEIGHTS]; /* of the integrand, and of its product with each weight */
};

struct panel {
    const struct panel_rule *rule;
    double from, to, top; /* the highest g */
    double end[2];        /* g there */
    size_t first, last;   /* the nodes beyond which it is negligible */
    double height[PANEL_NODES];
};

static void start(struct running *running)
{
    running->log_unit = -INFINITY;
    memset(running->sum, 0, (1 + running->integrand->weights) * sizeof(double));
}

static double node_within(const struct panel_rule *rule, size_t i, double from, double to)
{
    return i + 1 < rule->nodes ? from + rule->node[i] * (to - from) : to;
}

static struct panel evaluate(const struct running *running, const struct panel_rule *rule, double from,
                             double to)
{
    const struct log_integrand *integrand = running->integrand;
    for (size_t i = 0; i < padded(rule->nodes); i++)
        integrand->u[i] = node_within(rule, i, from, to);
    integrand->evaluate(integrand->context, padded(rule->nodes));
    const double *g = integrand->row[0];
    struct panel panel = {rule, from, to, -INFINITY, {g[0], g[rule->nodes - 1]}, .last = rule->nodes - 1};
    for (size_t i = 0; i < rule->nodes; i++)
        panel.top = larger(panel.top, g[i]);
    if (!isfinite(panel.top))
        return panel;
    const double least = panel.top - NEGLIGIBLE - 1e-13 * fabs(panel.top);
    while (!(g[panel.first] >= least) && !(g[panel.first + 1] >= least))
        panel.first++;
    while (!(g[panel.last] >= least) && !(g[panel.last - 1] >= least))
        panel.last--;
    for (size_t i = 0; i < padded(rule->nodes); i++)
        panel.height[i] = larger(-100, g[i] - panel.top); /* products of less would be slow subnormals */
    vector_exp(panel.height, panel.height, rule->nodes);
    return panel;
}

static void accept(struct running *running, const struct panel *panel)
{
    const struct log_integrand *integrand = running->integrand;
    if (panel->top > running->log_unit) {
        const double factor = exp(running->log_unit - panel->top);
        for (size_t j = 0; j <= integrand->weights; j++)
            running->sum[j] = factor > 0 ? running->sum[j] * factor : 0;
        running->log_unit = panel->top;
    }
    const double factor = (panel->to - panel->from) * exp(panel->top - running->log_unit);
    for (size_t i = panel->first + 1; i < panel->last; i++) {
        const double mass = factor * panel->rule->weight[i] * panel->height[i];
        running->sum[0] += mass;
        for (size_t j = 1; j <= integrand->weights; j++)
            running->sum[j] += mass * integrand->row[j][i];
    }
}

static bool has_nan(const struct running *running, const struct panel *panel)
{
    for (size_t i = panel->first; i <= panel->last; i++)
        if (isnan(running->integrand->row[0][i]))
            return true;
    return false;
}

static bool add_span(struct running *running, double from, double to);

/* The panel must be the one last evaluated. */
static bool add_panel(struct running *running, const struct panel *panel)
{
    const bool is_defined = !has_nan(running, panel);
    if (!isfinite(panel->top)) {
        running->log_unit = larger(running->log_unit, panel->top);
        return is_defined || panel->top > 0;
    }
    const struct panel_rule *rule = panel->rule;
    const double width = panel->to - panel->from,
                 from = node_within(rule, panel->first, panel->from, panel->to),
                 to = node_within(rule, panel->last, panel->from, panel->to);
    double own = 0, miss[2] = {0};
    for (size_t i = 0; i < rule->nodes; i++) {
        own += rule->weight[i] * panel->height[i];
        miss[0] += rule->miss[0][i] * panel->height[i];
        miss[1] += rule->miss[1][i] * panel->height[i];
    }
    const double before = running->sum[0] * exp(smaller(700, running->log_unit - panel->top)) / width;
    if (before > 1e17)
        return true;
    /* Rounding in g and in u sets a floor, but only once the panel has closed in on what matters. */
    const bool has_closed_in = to - from > width / 2;
    const double grain = 1e-15 * larger(fabs(from), fabs(to)) / width,
                 noise = has_closed_in ? 1e-14 * fabs(panel->top) + 30 * grain : 0;
    /* The squaring of the error holds only within the panel, so a small one gains less from the others. */
    const double error = larger(fabs(miss[0]), fabs(miss[1])), whole = own + before,
                 allowed = larger(TOLERANCE * sqrt(own * whole), (1e-14 + noise) * whole);
    if (is_defined && (error < allowed || grain > 0.25)) {
        accept(running, panel);
        return true;
    }
    if (!has_closed_in || rule == &running->integrand->rules->narrow)
        return (is_defined || grain < 0.25) && add_span(running, from, to);
    if (!is_defined && width < 1)
        return false;
    const double middle = from / 2 + to / 2;
    if (vector_sum(panel->height, rule->nodes / 2) > vector_sum(panel->height, rule->nodes) / 2)
        return add_span(running, from, middle) && add_span(running, middle, to);
    return add_span(running, middle, to) && add_span(running, from, middle);
}

static bool add_span(struct running *running, double from, double to)
{
    if (++running->panels > MOST_PANELS)
        return false;
    if (!(from < to) || running->log_unit == INFINITY)
        return true;
    const struct panel panel = evaluate(running, &running->integrand->rules->wide, from, to);
    return add_panel(running, &panel);
}

static double log_total(const struct running *running)
{
    return running->log_unit == INFINITY ? INFINITY : running->log_unit + log(running->sum[0]);
}

/* From a far place, where the integrand's logarithm is g, to the end of the line on that side. */
static bool add_far_tail(struct running *running, double place, double g)
{
    while (running->log_unit == -INFINITY ? fabs(place) < 2 * REACH
                                          : g + log(fabs(place)) > log_total(running) - NEGLIGIBLE) {
        if (fabs(place) > FARTHEST) {
            running->log_unit = INFINITY;
            break;
        }
        const double next = 16 * place;
        const struct panel panel =
            evaluate(running, &running->integrand->rules->wide, smaller(place, next), larger(place, next));
        if (!add_panel(running, &panel))
            return false;
        g = panel.end[place > 0];
        place = next;
    }
    return true;
}

/* Either end may be infinite. */
static bool add_between(struct running *running, double from, double to)
{
    const struct panel_rules *rules = running->integrand->rules;
    if (!(from < to) || running->log_unit == INFINITY)
        return true;
    running->panels = 0;
    const double low = isfinite(from) ? from : smaller(to, 0) * 1.01 - REACH - 1,
                 high = isfinite(to) ? to : larger(from, 0) * 1.01 + REACH;
    const struct panel panel =
        evaluate(running, high - low < NARROW ? &rules->narrow : &rules->wide, low, high);
    return add_panel(running, &panel) && (isfinite(from) || add_far_tail(running, low, panel.end[0])) &&
           (isfinite(to) || add_far_tail(running, high, panel.end[1]));
}

void log_integrals(const struct log_integrand *integrand, enum tail tail, const double *limit, size_t count,
                   double (*out)[BLOCK])
{
    const double sign = tail == TAIL_LOWER ? 1 : -1;
    size_t order[BLOCK];
    for (size_t i = 0; i < count; i++) { /* from the tail's end inwards, with any NaN first */
        size_t place = i;
        for (; place > 0 && (isnan(limit[i]) || sign * limit[i] < sign * limit[order[place - 1]]); place--)
            order[place] = order[place - 1];
        order[place] = i;
    }
    struct running running;
    running.integrand = integrand;
    start(&running);
    double reached = -sign * INFINITY;
    for (size_t k = 0; k < count; k++) {
        const size_t i = order[k];
        const bool is_found =
            !isnan(limit[i]) && add_between(&running, smaller(reached, limit[i]), larger(reached, limit[i]));
        out[0][i] = is_found ? log_total(&running) : NAN;
        for (size_t j = 1; j <= integrand->weights; j++)
            out[j][i] = isfinite(out[0][i]) ? running.sum[j] / running.sum[0] : is_found ? 0 : NAN;
        reached = is_found ? limit[i] : -sign * INFINITY;
        if (!is_found)
            start(&running);
    }
}
