/* The hazard line is the maximum-likelihood line for ln H along the axis: a Weibull fit, or an extreme-value
 * one on the whole line. A failure known only to an interval stands at its middle. */
#include "model/hazard_line_fit.h"

#include "num/logspace.h"
#include "num/vector.h"

enum { SEEN, SURVIVING, VAGUE, SETS, MOST_STEPS = 12 };

static struct points middles(const struct stratum *stratum, struct arena *arena)
{
    struct points points = points_new(stratum->left.count + stratum->gaps, arena);
    for (size_t i = 0; i < stratum->left.count; i++)
        points_add(&points, stratum->left.t[i] * (stratum->whole_line ? 1 : 0.5), stratum->left.weight[i]);
    for (const struct gap *gap = stratum->gap; stratum->gaps && gap < stratum->gap + stratum->gaps; gap++)
        points_add(&points,
                   gap->from > -INFINITY ? gap->from / 2 + gap->to / 2
                                         : gap->to * (stratum->whole_line ? 1 : 0.5),
                   gap->weight);
    points_finish(&points, stratum->whole_line);
    return points;
}

/* With no spread to go by: any slope will do on the log axis, and the times' own size on the plain one. */
static double fallback_slope(const struct stratum *stratum, const struct points *const *set, double top)
{
    if (!stratum->whole_line)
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
static void refine(const struct points *const *set, double top, double tolerance, struct hazard_line *line,
                   double *exposure)
{
    for (int step = 0; step < MOST_STEPS; step++) {
        double sum[3];
        tilt(set, top, line->slope, sum);
        const double mean = sum[1] / sum[0], variance = larger(0, sum[2] / sum[0] - mean * mean);
        const double intercept = mean + top - line->x - variance * line->slope;
        const double next = 2 / (intercept + sqrt(intercept * intercept + 4 * variance)),
                     change = next - line->slope;
        *exposure = sum[0];
        if (!(next > 0 && next < INFINITY))
            return;
        if (square(change) < tolerance * square(next)) {
            *exposure *= exp(change * (mean + change * variance / 2));
            line->slope = next;
            return;
        }
        line->slope = step + 1 < MOST_STEPS ? next : line->slope;
    }
}

struct hazard_line hazard_line_of(const struct stratum *stratum, double tolerance, struct arena *arena)
{
    const struct arena_mark mark = arena_mark(arena);
    const struct points vague = middles(stratum, arena), *const set[SETS] = {&stratum->fail, &stratum->right,
                                                                             &vague};
    double top = -INFINITY, exposure = stratum->units, sum[3] = {0};
    for (int i = 0; i < SETS; i++)
        if (set[i]->count > 0)
            top = larger(top, vector_max(set[i]->x, set[i]->count));
    top = isfinite(top) ? top : 0;
    const double failures = stratum->fail.total + vague.total;
    struct hazard_line line = {
        .x = failures > 0
                 ? (stratum->fail.total * stratum->fail.mean_x + vague.total * vague.mean_x) / failures
                 : top};
    if (top - line.x > 1e-14 * fabs(top)) {
        line.slope = 1.3 / (top - line.x);
        refine(set, top, tolerance, &line, &exposure);
    } else {
        line.slope = fallback_slope(stratum, set, top);
        tilt(set, top, line.slope, sum);
        exposure = sum[0];
    }
    sum[0] = 0;
    if (stratum->entry.count > 0)
        vector_tilted_sums(stratum->entry.x, stratum->entry.weight, stratum->entry.count, top, line.slope,
                           sum);
    exposure = exposure > 0 ? larger(exposure + sum[0], 1e-3 * exposure) : larger(stratum->units, 1);
    line.log_cumhaz = log((failures > 0 ? failures : 0.5) / exposure) + line.slope * (line.x - top);
    arena_release(arena, mark);
    return line;
}
