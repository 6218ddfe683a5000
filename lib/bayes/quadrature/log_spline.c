/* Reading a spline: its density, quantiles and means. */
#include "bayes/quadrature/log_spline.h"

#include "num/logspace.h"
#include "num/quadrature.h"
#include "num/root.h"

#include <gsl/gsl_interp.h>

enum { GAUSS_NODES = 8, MOST_BISECTIONS = 12 };

static double piece_log_density(const struct spline_piece *piece, double x)
{
    const double t = (x - piece->x) / piece->width;
    double sum = piece->coefficient[STENCIL - 1];
    for (int j = STENCIL - 2; j >= 0; j--)
        sum = sum * (t - piece->node[j]) + piece->coefficient[j];
    return sum;
}

/* A function times a piece's density; the function may be NULL for 1. */
struct weighted {
    const struct spline_piece *piece;
    weighted_function *function;
    const void *context;
};

static double weighted_value(double x, void *context)
{
    const struct weighted *weighted = context;
    const double log_density = piece_log_density(weighted->piece, x);
    return weighted->function ? weighted->function(weighted->context, x, log_density) : exp(log_density);
}

static double gauss_rule(struct weighted weighted, double from, double to)
{
    return gauss_integral(weighted_value, &weighted, from, to, GAUSS_NODES);
}

double piece_mass(const struct spline_piece *piece, double x)
{
    return gauss_rule((struct weighted){.piece = piece}, piece->x, x);
}

static double knot_log_density(const struct log_spline *spline, size_t knot)
{
    return spline->piece[knot].coefficient[0];
}

size_t spline_piece_of_share(const struct log_spline *spline, double p)
{
    return gsl_interp_bsearch(spline->below, p, 0, spline->pieces);
}

double spline_log_density(const struct log_spline *spline, double x)
{
    const size_t i = gsl_interp_bsearch(spline->knot, x, 0, spline->pieces);
    const struct spline_piece *piece = &spline->piece[i];
    if (x >= piece[0].x && x <= piece[1].x)
        return piece_log_density(piece, x);
    const bool is_above = x > piece->x;
    const double slope = (knot_log_density(spline, i + 1) - knot_log_density(spline, i)) / piece->width;
    const double fall = slope * (x - piece[is_above].x);
    return fall < 0 && !spline->has_edge[is_above] ? knot_log_density(spline, i + is_above) + fall
                                                   : -INFINITY;
}

/* Newton's method, from the answer for a log density that is straight across the piece. */
double spline_quantile(const struct log_spline *spline, double p)
{
    const size_t i = spline_piece_of_share(spline, p);
    const struct spline_piece *piece = &spline->piece[i];
    const double wanted = p - spline->below[i],
                 share = clamp(wanted / (spline->below[i + 1] - spline->below[i]), 0, 1);
    const double rise = knot_log_density(spline, i + 1) - knot_log_density(spline, i);
    double t = clamp(fabs(rise) > 1e-6 ? log1p(share * expm1(rise)) / rise : share, 0, 1);
    struct root_search search = root_search_new(0, 1, 1);
    search.tolerance = 1e-6;
    while (!search.done) {
        const double x = piece->x + t * piece->width;
        const double step = (wanted - piece_mass(piece, x)) / exp(piece_log_density(piece, x)) / piece->width;
        t = clamp(root_search_next(&search, t, step, 1), 0, 1);
    }
    return piece->x + t * piece->width;
}

/* A wide or steep piece may hide a turn in the function, though it has none in the density. */
static double bisected_rule(struct weighted weighted, double from, double to, double whole, int depth)
{
    const double middle = from + (to - from) / 2;
    const double low = gauss_rule(weighted, from, middle), high = gauss_rule(weighted, middle, to);
    if (depth == MOST_BISECTIONS || !(fabs(low + high - whole) > 1e-8 * (fabs(low) + fabs(high))))
        return low + high;
    return bisected_rule(weighted, from, middle, low, depth + 1) +
           bisected_rule(weighted, middle, to, high, depth + 1);
}

static double piece_mean(struct weighted weighted, const struct spline_piece *piece)
{
    weighted.piece = piece;
    const double whole = gauss_rule(weighted, piece[0].x, piece[1].x);
    const bool is_steep = fabs(piece[1].coefficient[0] - piece->coefficient[0]) > 15;
    return piece->width > 0.5 || is_steep ? bisected_rule(weighted, piece[0].x, piece[1].x, whole, 0) : whole;
}

static double size_at(const struct log_spline *spline, struct weighted weighted, size_t knot,
                      double log_weight)
{
    return fabs(weighted.function(weighted.context, spline->knot[knot], log_weight));
}

/* What lies beyond a knot if the integrand goes on falling as it did from the knot inside. */
static struct spline_mean beyond_knot(const struct log_spline *spline, struct weighted weighted, size_t knot,
                                      size_t inner)
{
    const double stride = fabs(spline->knot[knot] - spline->knot[inner]);
    const double here = knot_log_density(spline, knot), inside = knot_log_density(spline, inner);
    const double size = size_at(spline, weighted, knot, here), fall = inside - here;
    const double net_fall = log(size_at(spline, weighted, inner, inside) / size);
    const double doubt = size * stride / larger(fabs(fall) / 10, net_fall);
    return (struct spline_mean){0, 0, isnan(doubt) ? INFINITY : doubt, !(net_fall > fall / 1000)};
}

/* Goes past the cut as far as leaves the least in doubt: to the end if the mean converges. */
static struct spline_mean tail_mean(const struct log_spline *spline, struct weighted weighted, size_t cut,
                                    bool is_upper)
{
    const size_t end = is_upper ? spline->pieces : 0;
    struct spline_mean best = beyond_knot(spline, weighted, cut, is_upper ? cut - 1 : cut + 1);
    if (cut == end) /* the knots may have stopped short, and then their last step says little */
        best.doubt =
            larger(best.doubt, size_at(spline, weighted, end, log(larger(TAIL_CUT, spline->lost[is_upper]))));
    double sum = 0;
    /* A dip in the density is taken for a slice that failed, and so is all beyond it. */
    bool is_smooth = true;
    for (size_t knot = cut; knot != end;) {
        const size_t inner = knot;
        knot = is_upper ? knot + 1 : knot - 1;
        sum += piece_mean(weighted, &spline->piece[is_upper ? inner : knot]);
        const struct spline_mean here = beyond_knot(spline, weighted, knot, inner);
        const bool has_converged = knot == end && here.doubt < ESTIMATE_TOLERANCE * fabs(sum);
        is_smooth = is_smooth && (knot == end || knot_log_density(spline, 2 * knot - inner) <
                                                     knot_log_density(spline, knot));
        if (((is_smooth && here.doubt < best.doubt) || has_converged) && isfinite(sum))
            best = (struct spline_mean){sum, sum, here.doubt, false};
        best.diverges = here.diverges;
    }
    return spline->has_edge[is_upper]
               ? (struct spline_mean){sum, sum, size_at(spline, weighted, end, log(TAIL_CUT)), false}
               : best;
}

struct spline_mean spline_mean(const struct log_spline *spline, weighted_function *function,
                               const void *context)
{
    const struct weighted weighted = {NULL, function, context};
    const size_t first = spline_piece_of_share(spline, TAIL_CUT),
                 last = spline_piece_of_share(spline, 1 - TAIL_CUT);
    const struct spline_mean low = tail_mean(spline, weighted, first, false),
                             high = tail_mean(spline, weighted, last + 1, true);
    struct spline_mean mean = {low.value + high.value, low.remote + high.remote, low.doubt + high.doubt,
                               low.doubt > high.doubt ? low.diverges : high.diverges};
    for (size_t i = first; i <= last; i++)
        mean.value += piece_mean(weighted, &spline->piece[i]);
    return mean;
}
