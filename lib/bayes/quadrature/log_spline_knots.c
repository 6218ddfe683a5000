/* Placing a spline's knots: outwards from the peak until the mass runs out, then between those where the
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
    double doubt; /* of the piece that follows, as a share of the mass */
};

struct knot_set {
    const struct spline_request *request;
    struct knot *knot; /* with room before the first for a march downwards */
    size_t count;
    double log_mass; /* rough */
    struct log_spline spline;
};

static double log_importance(const struct knot_set *set, double x, double log_share)
{
    const struct spline_request *request = set->request;
    return log_share + (request->log_emphasis ? larger(0, request->log_emphasis(request->context, x)) : 0);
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

static void march(struct knot_set *set, struct knot last, int direction)
{
    const struct spline_request *request = set->request;
    double step = request->guess.step, step_before = step, slope_before = NAN, log_beyond = 0, slack = 0;
    double stretch = 1; /* grows with the depth, since linex can have its weight at any */
    struct tail_weight tail = {0};
    for (int knots = 0; knots < MOST_KNOTS_A_SIDE;) {
        struct knot next = {.x = last.x + direction * step};
        next.area = request->function(request->context, next.x, slack);
        const double rise = next.area.log - last.area.log, slope = rise / step;
        if (!(rise > -2.5 * STEEPEST_STEP * stretch)) {
            step /= 3;
            if (log_beyond < log(TAIL_CUT))
                break;
            if (last.area.log + log(step) > set->log_mass - 23 && last.x + direction * step != last.x)
                continue;
            set->spline.has_edge[direction > 0] = true;
            break;
        }
        set->knot -= direction < 0;
        set->knot[direction < 0 ? 0 : set->count] = next;
        set->count++;
        set->log_mass = log_add(set->log_mass, next.area.log - rise / 2 + log(step));
        log_beyond = slope < 0 ? smaller(0, next.area.log - set->log_mass - log(-slope)) : 0;
        tail_weight_step(&tail, log_importance(set, next.x, log_beyond), step, slope);
        const bool is_too_far = fabs(next.x - request->guess.centre) > FARTHEST * request->guess.step;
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
    set->spline.lost[direction > 0] = exp(log_beyond);
}

/* Takes the nearest knots, a side at a time. Returns the size of the last terms at the piece's middle. */
static double fit_piece(const struct knot *knot, size_t count, size_t i, struct spline_piece *piece)
{
    *piece = (struct spline_piece){.x = knot[i].x, .width = knot[i + 1].x - knot[i].x};
    const size_t used = count < STENCIL ? count : STENCIL;
    for (size_t j = 0, low = i + 1, high = i; j < used; j++) {
        const size_t k = (j % 2 == 0 && low > 0) || high + 1 == count ? --low : ++high;
        piece->node[j] = (knot[k].x - piece->x) / piece->width;
        piece->coefficient[j] = knot[k].area.log - knot[i].area.log;
    }
    double product = 1, last = 0, before = 0;
    for (size_t order = 1; order < used; order++) {
        for (size_t j = used - 1; j >= order; j--)
            piece->coefficient[j] = (piece->coefficient[j] - piece->coefficient[j - 1]) /
                                    (piece->node[j] - piece->node[j - order]);
        product *= 0.5 - piece->node[order - 1];
        before = last;
        last = fabs(product * piece->coefficient[order]);
    }
    piece->coefficient[0] = knot[i].area.log;
    const double error = larger(last, before / 20);
    if (error < 0.3)
        return error;
    memset(piece->coefficient + 2, 0,
           (STENCIL - 2) * sizeof(double)); /* a wild polynomial could invent mass */
    return 1;
}

static double piece_weight(const struct knot_set *set, size_t i)
{
    const struct knot *low = &set->knot[i], *high = low + 1;
    const struct knot *heavier = low->area.log > high->area.log ? low : high;
    const double log_share = heavier->area.log - set->log_mass +
                             log((high->x - low->x) / (1 + fabs(high->area.log - low->area.log)));
    return exp(smaller(larger(log_share, log(0.01)), log_importance(set, heavier->x, log_share)));
}

/* Halves the pieces in doubt, working down so that each knot moves once. False if there was none. */
static bool split_pieces(struct knot_set *set, int round)
{
    const struct spline_request *request = set->request;
    struct knot *knot = set->knot;
    size_t splits = 0;
    for (size_t i = 0; i + 1 < set->count; i++) {
        struct spline_piece piece;
        const double error = fit_piece(knot, set->count, i, &piece), middle = piece.x + piece.width / 2;
        const bool is_remote = knot[i].area.log < set->log_mass + 2 * log(TAIL_CUT);
        const double weight = is_remote && round >= MOST_REMOTE_ROUNDS ? 0 : piece_weight(set, i);
        const bool is_wanted =
            set->count < FEWEST_KNOTS || (error * weight > request->tolerance && error > knot[i].area.error);
        knot[i].doubt = is_wanted && middle > piece.x && middle < knot[i + 1].x ? larger(weight, 1e-300) : 0;
        splits += knot[i].doubt > 0;
    }
    if (splits == 0 || set->count + splits > MOST_KNOTS)
        return false;
    size_t first = set->count + splits;
    const size_t end = first;
    for (size_t i = set->count; i-- > 0;) {
        const struct knot own = knot[i];
        if (i + 1 < set->count && own.doubt > 0) {
            const double x = own.x + (knot[first].x - own.x) / 2;
            const struct area area = request->function(request->context, x, slack_for(log(own.doubt)));
            if (area.log > -INFINITY)
                knot[--first] = (struct knot){x, area, 0};
        }
        knot[--first] = own;
    }
    const size_t before = set->count;
    set->count = end - first;
    memmove(knot, knot + first, set->count * sizeof *knot);
    return set->count > before;
}

/* Fills the spline's pieces if it has room for them, and returns the mass over exp(set->log_mass). */
static double sum_pieces(struct knot_set *set)
{
    const struct knot *knot = set->knot;
    double total = 0, error = 0;
    for (size_t i = 0; i + 1 < set->count; i++) {
        struct spline_piece scratch, *piece = set->spline.piece ? &set->spline.piece[i] : &scratch;
        const double own = fit_piece(knot, set->count, i, piece);
        piece->coefficient[0] -= set->log_mass;
        if (set->spline.below)
            set->spline.below[i] = total;
        const double mass = piece_mass(piece, knot[i + 1].x);
        total += mass;
        error += mass * (own / 4 + (knot[i].area.error + knot[i + 1].area.error) / 2);
    }
    set->spline.log_mass = set->log_mass + log(total);
    set->spline.error = error / total;
    return total;
}

/* False if the density is 0 at the guess, or next to it on both sides. */
static bool place_knots(struct knot_set *set)
{
    const struct spline_request *request = set->request;
    const struct knot start = {request->guess.centre,
                               request->function(request->context, request->guess.centre, 0), 0};
    set->log_mass = start.area.log + log(request->guess.step) - 5;
    if (!isfinite(set->log_mass))
        return false;
    set->knot[set->count++] = start;
    march(set, start, -1);
    march(set, start, 1);
    for (int round = 0; round < MOST_ROUNDS && split_pieces(set, round);)
        round++;
    return set->count > 1;
}

struct area spline_area(const struct spline_request *request)
{
    struct knot room[MOST_KNOTS_A_SIDE + MOST_KNOTS];
    struct knot_set set = {.request = request, .knot = room + MOST_KNOTS_A_SIDE};
    if (!place_knots(&set) || !(sum_pieces(&set) > 0))
        return (struct area){-INFINITY, 1};
    const bool has_edge = set.spline.has_edge[0] || set.spline.has_edge[1];
    return (struct area){set.spline.log_mass,
                         set.spline.error + (has_edge ? 0 : set.spline.lost[0] + set.spline.lost[1])};
}

struct log_spline spline_fit(const struct spline_request *request, struct arena *arena)
{
    struct knot room[MOST_KNOTS_A_SIDE + MOST_KNOTS];
    struct knot_set set = {.request = request, .knot = room + MOST_KNOTS_A_SIDE};
    if (!place_knots(&set))
        return (struct log_spline){.log_mass = NAN, .error = 1};
    const size_t pieces = set.count - 1;
    struct spline_piece *piece = set.spline.piece = arena_take(arena, pieces + 1, sizeof *piece);
    double *knot = set.spline.knot = arena_doubles(arena, pieces + 1);
    double *below = set.spline.below = arena_doubles(arena, pieces + 1);
    const double total = below[pieces] = sum_pieces(&set), log_total = log(total);
    piece[pieces] = (struct spline_piece){set.knot[pieces].x, 1,
                                          .coefficient = {set.knot[pieces].area.log - set.log_mass}};
    for (size_t i = 0; i <= pieces; i++) {
        knot[i] = piece[i].x;
        piece[i].coefficient[0] -= log_total;
        below[i] /= total;
    }
    set.spline.pieces = isfinite(log_total) ? pieces : 0;
    return set.spline;
}
