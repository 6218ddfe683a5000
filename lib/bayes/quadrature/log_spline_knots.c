/* Placing a curve's knots: outwards from the peak until the mass runs out, then between those where the
 * interpolation is in doubt. */
#include "bayes/quadrature/log_spline.h"

#include "num/logspace.h"

#include <string.h>

enum { MOST_KNOTS_A_SIDE = 200, MOST_KNOTS = 800, FEWEST_KNOTS = 12, MOST_ROUNDS = 30 };
enum { MOST_REMOTE_ROUNDS = 4 }; /* far beyond the cut, more would only chase the slices' rounding errors */

#define STEEPEST_STEP 6.0 /* the fall in the log density that one step aims not to pass */
#define DEEPEST_CUT 184.0 /* minus the logarithm of the mass left to a mean that converges slowly */
#define FARTHEST 1e12     /* in first steps. Beyond, rounding can feign the end of a tail. */

struct knot {
    double x;
    struct area area;
    double doubt; /* of the cell that follows, as a share of the mass */
};

struct tracer_state {
    const struct tracing *tracing;
    struct knot *knot; /* with room before the first for a march downwards */
    size_t count;
    double log_mass; /* rough */
    struct curve curve;
};

static double log_importance(const struct tracer_state *state, double x, double log_share)
{
    const struct tracing *tracing = state->tracing;
    return log_share + (tracing->log_emphasis ? larger(0, tracing->log_emphasis(tracing->context, x)) : 0);
}

/* Half of what the knot's weight would allow, since its error spreads to heavier neighbours. */
static double slack_for(double log_importance)
{
    return clamp(-log_importance / 2 - 1, 0, 12);
}

/* The logarithm of what the tail beyond each knot in turn weighs in the means. */
struct tail_weight {
    double log, highest, slope;
    bool is_turning; /* it falls, or bends down towards a peak */
};

static void tail_weight_step(struct tail_weight *tail, double log, double step, double density_slope)
{
    const double slope = (log - tail->log) / step;
    *tail = (struct tail_weight){log, larger(tail->highest, log), slope,
                                 slope < larger(0, tail->slope - 1e-3 * fabs(density_slope))};
}

static bool has_run_out(double log_share, const struct tail_weight *tail, const struct knot *knot)
{
    const bool is_ending = tail->log > 0 && tail->is_turning;
    const bool is_hopeless = !is_ending && (tail->log > 460 || log_share < -DEEPEST_CUT);
    return tail->log < larger(log(1e-9), tail->highest - 60) || is_hopeless || knot->area.error > 0.1;
}

/* The next step keeps the bend of the log density over it near that of a normal one's. */
static double next_step(double step, double slope, double slope_before, double step_before, double stretch)
{
    const double bend = fabs(slope - slope_before) / ((step + step_before) / 2);
    return clamp(0.75 * sqrt(stretch / bend), step / 2, 1.5 * step);
}

static void march(struct tracer_state *state, struct knot last, int direction)
{
    const struct tracing *tracing = state->tracing;
    double step = tracing->guess.step, step_before = step, slope_before = NAN, log_beyond = 0, slack = 0;
    double stretch = 1; /* grows with the depth, since linex can have its weight at any */
    struct tail_weight tail = {0};
    for (int knots = 0; knots < MOST_KNOTS_A_SIDE;) {
        struct knot next = {.x = last.x + direction * step};
        next.area = tracing->function(tracing->context, next.x, slack);
        const double rise = next.area.log - last.area.log, slope = rise / step;
        if (!(rise > -2.5 * STEEPEST_STEP * stretch)) {
            step /= 3;
            if (log_beyond < log(TAIL_CUT))
                break;
            if (last.area.log + log(step) > state->log_mass - 23 && last.x + direction * step != last.x)
                continue;
            state->curve.has_edge[direction > 0] = true;
            break;
        }
        state->knot -= direction < 0;
        state->knot[direction < 0 ? 0 : state->count] = next;
        state->count++;
        state->log_mass = log_add(state->log_mass, next.area.log - rise / 2 + log(step));
        log_beyond = slope < 0 ? smaller(0, next.area.log - state->log_mass - log(-slope)) : 0;
        tail_weight_step(&tail, log_importance(state, next.x, log_beyond), step, slope);
        const bool is_too_far = fabs(next.x - tracing->guess.centre) > FARTHEST * tracing->guess.step;
        if (log_beyond < log(TAIL_CUT / 2) && (is_too_far || has_run_out(log_beyond, &tail, &next)))
            break;
        slack = slack_for(tail.log);
        stretch = 1 + larger(0, -log_beyond - DEEPEST_CUT) / 40;
        const double taken = step;
        if (knots++ > 0)
            step = smaller(next_step(step, slope, slope_before, step_before, stretch),
                           slope < 0 ? STEEPEST_STEP * stretch / -slope : INFINITY);
        step_before = taken;
        slope_before = slope;
        last = next;
    }
    state->curve.lost[direction > 0] = exp(log_beyond);
}

/* Takes the nearest knots, a side at a time. Returns the size of the last terms at the cell's middle. */
static double fit_cell(const struct knot *knot, size_t count, size_t i, struct cell *cell)
{
    *cell = (struct cell){.x = knot[i].x, .width = knot[i + 1].x - knot[i].x};
    const size_t used = count < STENCIL ? count : STENCIL;
    for (size_t j = 0, low = i + 1, high = i; j < used; j++) {
        const size_t k = (j % 2 == 0 && low > 0) || high + 1 == count ? --low : ++high;
        cell->node[j] = (knot[k].x - cell->x) / cell->width;
        cell->coefficient[j] = knot[k].area.log - knot[i].area.log;
    }
    double product = 1, last = 0, before = 0;
    for (size_t order = 1; order < used; order++) {
        for (size_t j = used - 1; j >= order; j--)
            cell->coefficient[j] =
                (cell->coefficient[j] - cell->coefficient[j - 1]) / (cell->node[j] - cell->node[j - order]);
        product *= 0.5 - cell->node[order - 1];
        before = last;
        last = fabs(product * cell->coefficient[order]);
    }
    cell->coefficient[0] = knot[i].area.log;
    const double error = larger(last, before / 20);
    if (error < 0.3)
        return error;
    memset(cell->coefficient + 2, 0,
           (STENCIL - 2) * sizeof(double)); /* a wild polynomial could invent mass */
    return 1;
}

static double cell_weight(const struct tracer_state *state, size_t i)
{
    const struct knot *low = &state->knot[i], *high = low + 1;
    const struct knot *heavier = low->area.log > high->area.log ? low : high;
    const double log_share = heavier->area.log - state->log_mass +
                             log((high->x - low->x) / (1 + fabs(high->area.log - low->area.log)));
    return exp(smaller(larger(log_share, log(0.01)), log_importance(state, heavier->x, log_share)));
}

/* Halves the cells in doubt, working down so that each knot moves once. False if there was none. */
static bool split_cells(struct tracer_state *state, int round)
{
    const struct tracing *tracing = state->tracing;
    struct knot *knot = state->knot;
    size_t splits = 0;
    for (size_t i = 0; i + 1 < state->count; i++) {
        struct cell cell;
        const double error = fit_cell(knot, state->count, i, &cell), middle = cell.x + cell.width / 2;
        const bool is_remote = knot[i].area.log < state->log_mass + 2 * log(TAIL_CUT);
        const double weight = is_remote && round >= MOST_REMOTE_ROUNDS ? 0 : cell_weight(state, i);
        const bool is_wanted = state->count < FEWEST_KNOTS ||
                               (error * weight > tracing->tolerance && error > knot[i].area.error);
        knot[i].doubt = is_wanted && middle > cell.x && middle < knot[i + 1].x ? larger(weight, 1e-300) : 0;
        splits += knot[i].doubt > 0;
    }
    if (splits == 0 || state->count + splits > MOST_KNOTS)
        return false;
    size_t first = state->count + splits;
    const size_t end = first;
    for (size_t i = state->count; i-- > 0;) {
        const struct knot own = knot[i];
        if (i + 1 < state->count && own.doubt > 0) {
            const double x = own.x + (knot[first].x - own.x) / 2;
            const struct area area = tracing->function(tracing->context, x, slack_for(log(own.doubt)));
            if (area.log > -INFINITY)
                knot[--first] = (struct knot){x, area, 0};
        }
        knot[--first] = own;
    }
    const size_t before = state->count;
    state->count = end - first;
    memmove(knot, knot + first, state->count * sizeof *knot);
    return state->count > before;
}

/* Fills `cells`, unless it is NULL, and returns the mass over exp(state->log_mass). */
static double sum_cells(struct tracer_state *state, struct cell *cells)
{
    const struct knot *knot = state->knot;
    double total = 0, error = 0;
    for (size_t i = 0; i + 1 < state->count; i++) {
        struct cell scratch, *cell = cells ? &cells[i] : &scratch;
        const double own = fit_cell(knot, state->count, i, cell);
        cell->coefficient[0] -= state->log_mass;
        cell->below = total;
        const double mass = cell_mass(cell, knot[i + 1].x);
        total += mass;
        error += mass * (own / 4 + (knot[i].area.error + knot[i + 1].area.error) / 2);
    }
    state->curve.log_mass = state->log_mass + log(total);
    state->curve.error = error / total;
    return total;
}

/* False if the density is 0 at the guess, or next to it on both sides. */
static bool place_knots(struct tracer_state *state)
{
    const struct tracing *tracing = state->tracing;
    const struct knot start = {tracing->guess.centre,
                               tracing->function(tracing->context, tracing->guess.centre, 0), 0};
    state->log_mass = start.area.log + log(tracing->guess.step) - 5;
    if (!isfinite(state->log_mass))
        return false;
    state->knot[state->count++] = start;
    march(state, start, -1);
    march(state, start, 1);
    for (int round = 0; round < MOST_ROUNDS && split_cells(state, round);)
        round++;
    return state->count > 1;
}

struct area curve_area(const struct tracing *tracing)
{
    struct knot room[MOST_KNOTS_A_SIDE + MOST_KNOTS];
    struct tracer_state state = {.tracing = tracing, .knot = room + MOST_KNOTS_A_SIDE};
    if (!place_knots(&state) || !(sum_cells(&state, NULL) > 0))
        return (struct area){-INFINITY, 1};
    const bool has_edge = state.curve.has_edge[0] || state.curve.has_edge[1];
    return (struct area){state.curve.log_mass,
                         state.curve.error + (has_edge ? 0 : state.curve.lost[0] + state.curve.lost[1])};
}

struct curve curve_trace(const struct tracing *tracing, struct arena *arena)
{
    struct knot room[MOST_KNOTS_A_SIDE + MOST_KNOTS];
    struct tracer_state state = {.tracing = tracing, .knot = room + MOST_KNOTS_A_SIDE};
    if (!place_knots(&state))
        return (struct curve){.log_mass = NAN, .error = 1};
    const size_t cells = state.count - 1;
    struct cell *cell = state.curve.cell = arena_take(arena, cells + 1, sizeof *cell);
    const double total = sum_cells(&state, cell), log_total = log(total);
    cell[cells] = (struct cell){.x = state.knot[cells].x,
                                .coefficient = {state.knot[cells].area.log - state.log_mass},
                                .width = 1,
                                .below = total};
    for (size_t i = 0; i <= cells; i++) {
        cell[i].coefficient[0] -= log_total;
        cell[i].below /= total;
    }
    state.curve.cells = isfinite(log_total) ? cells : 0;
    return state.curve;
}
