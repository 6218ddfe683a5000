#include "predict/jumps.h"

#include "num/logspace.h"

#define REMOTE (-184.0) /* the logarithm of a share of the mass that no mean can feel */

struct span_fit {
    const struct joint_density *joint;
    double low, high;
    struct nested_integral nested;
    struct guess_history history;
};

static struct area slice_within(void *context, double place, double slack)
{
    struct span_fit *span = context;
    return place > span->low && place < span->high ? nested_slice(&span->nested, &span->history, place, slack)
                                                   : (struct area){-INFINITY, 0};
}

/* That of a variance. */
static double log_emphasis(const void *context, double place)
{
    const struct span_fit *span = context;
    const size_t last = span->joint->size - 1;
    return log1p(square(expm1(place - span->joint->centre[last]) / smaller(1, span->joint->spread[last])));
}

static struct peak_guess guess_within(const struct span_fit *span)
{
    const size_t last = span->joint->size - 1;
    const double step = smaller(STEP_PER_SPREAD * span->joint->spread[last], (span->high - span->low) / 8);
    return (struct peak_guess){clamp(span->joint->centre[last], span->low + step, span->high - step), step};
}

/* The piece that ends a spline bridges the gap to the next, and holds no mass. */
static struct log_spline join(const struct log_spline *part, size_t parts, double log_mass,
                              struct arena *arena)
{
    if (parts == 0)
        return (struct log_spline){.log_mass = NAN, .error = 1};
    size_t knots = 0;
    for (size_t i = 0; i < parts; i++)
        knots += part[i].pieces + 1;
    const struct log_spline *last = part + parts - 1;
    struct log_spline whole = {arena_take(arena, knots, sizeof(struct spline_piece)),
                               arena_doubles(arena, knots),
                               arena_doubles(arena, knots),
                               knots - 1,
                               log_mass,
                               .lost = {part->lost[0] * exp(part->log_mass - log_mass),
                                        last->lost[1] * exp(last->log_mass - log_mass)},
                               .has_edge = {part->has_edge[0], last->has_edge[1]}};
    double before = 0;
    size_t k = 0;
    for (const struct log_spline *own = part; own <= last; own++) {
        const double share = exp(own->log_mass - log_mass);
        for (size_t i = 0; i <= own->pieces; i++, k++) {
            whole.piece[k] = own->piece[i];
            whole.piece[k].coefficient[0] += own->log_mass - log_mass;
            whole.knot[k] = own->knot[i];
            whole.below[k] = before + share * own->below[i];
        }
        if (own < last) {
            whole.piece[k - 1].width = own[1].knot[0] - whole.knot[k - 1];
            whole.piece[k - 1].coefficient[1] = -1e4;
        }
        before += share;
        whole.error += share * own->error;
    }
    return whole;
}

struct marginal jumps_fit(struct jumps jumps, const struct joint_density *joint, struct range range,
                          enum effort effort, struct arena *arena)
{
    struct log_spline *part = arena_take(arena, jumps.count + 1, sizeof *part);
    struct span_fit span = {joint, .high = -INFINITY};
    size_t parts = 0;
    double log_mass = -INFINITY;
    for (size_t i = 0; i <= jumps.count; i++) {
        span.low = span.high;
        span.high = i < jumps.count ? jumps.place[i] : INFINITY;
        span.nested = nested_new(joint, joint->size - 1, effort);
        span.history.count = 0;
        const struct peak_guess guess = guess_within(&span);
        if (parts > 0 && !part[parts - 1].has_edge[1] &&
            slice_within(&span, guess.centre, 12).log < log_mass + REMOTE)
            break;
        part[parts] =
            spline_fit(&(struct spline_request){slice_within, &span, guess,
                                                larger(5e-9, 2 * exp(-span.nested.precision)), log_emphasis},
                       arena);
        part[parts].error += span.nested.budget == 0;
        if (part[parts].pieces > 0)
            log_mass = log_add(log_mass, part[parts++].log_mass);
    }
    return (struct marginal){join(part, parts, log_mass, arena), map_of_range(range), {0, 0}};
}

/* Scans the mass below the interval, ever more closely round the best. */
void jumps_shorten(const struct marginal *marginal, double level, struct result *result)
{
    double best = 0, least = INFINITY, from = 0, to = 1 - level, ends[2] = {NAN, NAN};
    for (int round = 0; round < 12; round++) {
        const int strides = round ? 8 : 1000;
        const double stride = (to - from) / strides;
        for (int i = 0; i <= strides; i++) {
            const double below = from + i * stride, lower = marginal_quantile(marginal, below),
                         upper = marginal_quantile(marginal, below + level);
            if (upper - lower < least) {
                least = upper - lower;
                best = below;
                ends[0] = lower;
                ends[1] = upper;
            }
        }
        from = larger(0, best - stride);
        to = smaller(1 - level, best + stride);
    }
    if (least < result->upper - result->lower) {
        result->lower = ends[0];
        result->upper = ends[1];
    }
}
