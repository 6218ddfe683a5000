/* The guide is the maximum-likelihood line for ln H along the axis: a Weibull fit, or an extreme-value
 * one on the whole line. A failure known only to an interval stands at its middle. */
#include "model/hazard_line.h"

#include "num/logspace.h"
#include "num/vector.h"

enum { SEEN, SURVIVING, VAGUE, SETS, MOST_STEPS = 12 };

static struct points middles(const struct terms *terms, struct arena *arena)
{
    struct points points = points_new(terms->left.count + terms->gaps, arena);
    for (size_t i = 0; i < terms->left.count; i++)
        points_add(&points, terms->left.t[i] * (terms->whole_line ? 1 : 0.5), terms->left.weight[i]);
    for (const struct gap *gap = terms->gap; terms->gaps && gap < terms->gap + terms->gaps; gap++)
        points_add(&points,
                   gap->from > -INFINITY ? gap->from / 2 + gap->to / 2
                                         : gap->to * (terms->whole_line ? 1 : 0.5),
                   gap->weight);
    points_finish(&points, terms->whole_line);
    return points;
}

/* With no spread to go by: any slope will do on the log axis, and the times' own size on the plain one. */
static double fallback_slope(const struct terms *terms, const struct points *const *set, double top)
{
    if (!terms->whole_line)
        return 1;
    double bottom = top;
    for (int i = 0; i < SETS; i++)
        bottom = smaller(bottom, vector_min(set[i]->x, set[i]->count));
    return top > bottom ? 1 / (top - bottom) : top != 0 ? 1 / fabs(top) : 1;
}

static void tilt(const struct points *const *set, double top, double slope, double sum[3])
{
    sum[0] = sum[1] = sum[2] = 0;
    for (int i = 0; i < SETS; i++)
        if (set[i]->count > 0)
            vector_tilted_sums(set[i]->x, set[i]->weight, set[i]->count, top, slope, sum);
}

/* The likelihood equation is slope * lead = 1, where lead is how far the exposure-weighted mean place
 * lies beyond the failures' mean. Each step solves it with lead taken as linear in the slope. */
static void refine(const struct points *const *set, double top, double tolerance, struct guide *guide,
                   double *exposure)
{
    for (int step = 0; step < MOST_STEPS; step++) {
        double sum[3];
        tilt(set, top, guide->slope, sum);
        const double mean = sum[1] / sum[0], variance = larger(0, sum[2] / sum[0] - mean * mean);
        const double intercept = mean + top - guide->x - variance * guide->slope;
        const double next = 2 / (intercept + sqrt(intercept * intercept + 4 * variance)),
                     change = next - guide->slope;
        *exposure = sum[0];
        if (!(next > 0 && next < INFINITY))
            return;
        if (square(change) < tolerance * square(next)) {
            *exposure *= exp(change * (mean + change * variance / 2));
            guide->slope = next;
            return;
        }
        guide->slope = step + 1 < MOST_STEPS ? next : guide->slope;
    }
}

struct guide guide_of(const struct terms *terms, double tolerance, struct arena *arena)
{
    const struct arena_mark mark = arena_mark(arena);
    const struct points vague = middles(terms, arena), *const set[SETS] = {&terms->fail, &terms->right,
                                                                           &vague};
    double top = -INFINITY, exposure = terms->units, sum[3] = {0};
    for (int i = 0; i < SETS; i++)
        if (set[i]->count > 0)
            top = larger(top, vector_max(set[i]->x, set[i]->count));
    top = isfinite(top) ? top : 0;
    const double failures = terms->fail.total + vague.total;
    struct guide guide = {
        .x = failures > 0 ? (terms->fail.total * terms->fail.mean_x + vague.total * vague.mean_x) / failures
                          : top};
    if (top - guide.x > 1e-14 * fabs(top)) {
        guide.slope = 1.3 / (top - guide.x);
        refine(set, top, tolerance, &guide, &exposure);
    } else {
        guide.slope = fallback_slope(terms, set, top);
        tilt(set, top, guide.slope, sum);
        exposure = sum[0];
    }
    sum[0] = 0;
    if (terms->entry.count > 0)
        vector_tilted_sums(terms->entry.x, terms->entry.weight, terms->entry.count, top, guide.slope, sum);
    exposure = exposure > 0 ? larger(exposure + sum[0], 1e-3 * exposure) : larger(terms->units, 1);
    guide.log_cumhaz = log((failures > 0 ? failures : 0.5) / exposure) + guide.slope * (guide.x - top);
    arena_release(arena, mark);
    return guide;
}
