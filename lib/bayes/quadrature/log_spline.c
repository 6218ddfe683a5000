/* Reading a curve: its density, quantiles and means. */
#include "bayes/quadrature/log_spline.h"

#include "num/logspace.h"
#include "num/quadrature.h"
#include "num/root.h"

enum { GAUSS_NODES = 8, MOST_BISECTIONS = 12 };

static double cell_log_density(const struct cell *cell, double x)
{
    const double t = (x - cell->x) / cell->width;
    double sum = cell->coefficient[STENCIL - 1];
    for (int j = STENCIL - 2; j >= 0; j--)
        sum = sum * (t - cell->node[j]) + cell->coefficient[j];
    return sum;
}

/* A function times a cell's density; the function may be NULL for 1. */
struct weighted {
    const struct cell *cell;
    weighted_function *function;
    const void *context;
};

static double weighted_value(double x, void *context)
{
    const struct weighted *weighted = context;
    const double log_density = cell_log_density(weighted->cell, x);
    return weighted->function ? weighted->function(weighted->context, x, log_density) : exp(log_density);
}

static double gauss_rule(struct weighted weighted, double from, double to)
{
    return gauss_integral(weighted_value, &weighted, from, to, GAUSS_NODES);
}

double cell_mass(const struct cell *cell, double x)
{
    return gauss_rule((struct weighted){.cell = cell}, cell->x, x);
}

static double knot_log_density(const struct curve *curve, size_t knot)
{
    return curve->cell[knot].coefficient[0];
}

/* The cell that holds a place, or a share of the mass. */
static size_t find_cell(const struct curve *curve, double sought, bool is_share)
{
    size_t low = 0, high = curve->cells;
    while (high - low > 1) {
        const size_t middle = (low + high) / 2;
        *((is_share ? curve->cell[middle].below : curve->cell[middle].x) <= sought ? &low : &high) = middle;
    }
    return low;
}

size_t curve_cell_of_share(const struct curve *curve, double p)
{
    return find_cell(curve, p, true);
}

double curve_log_density(const struct curve *curve, double x)
{
    const size_t i = find_cell(curve, x, false);
    const struct cell *cell = &curve->cell[i];
    if (x >= cell[0].x && x <= cell[1].x)
        return cell_log_density(cell, x);
    const bool is_above = x > cell->x;
    const double slope = (knot_log_density(curve, i + 1) - knot_log_density(curve, i)) / cell->width;
    const double fall = slope * (x - cell[is_above].x);
    return fall < 0 && !curve->has_edge[is_above] ? knot_log_density(curve, i + is_above) + fall : -INFINITY;
}

/* Newton's method, from the answer for a log density that is straight across the cell. */
double curve_quantile(const struct curve *curve, double p)
{
    const size_t i = curve_cell_of_share(curve, p);
    const struct cell *cell = &curve->cell[i];
    const double wanted = p - cell->below, share = clamp(wanted / (cell[1].below - cell->below), 0, 1);
    const double rise = knot_log_density(curve, i + 1) - knot_log_density(curve, i);
    double t = clamp(fabs(rise) > 1e-6 ? log1p(share * expm1(rise)) / rise : share, 0, 1);
    struct root_search search = root_search_new(0, 1, 1);
    search.tolerance = 1e-6;
    while (!search.done) {
        const double x = cell->x + t * cell->width;
        const double step = (wanted - cell_mass(cell, x)) / exp(cell_log_density(cell, x)) / cell->width;
        t = clamp(root_search_next(&search, t, step, 1), 0, 1);
    }
    return cell->x + t * cell->width;
}

/* A wide or steep cell may hide a turn in the function, though it has none in the density. */
static double bisected_rule(struct weighted weighted, double from, double to, double whole, int depth)
{
    const double middle = from + (to - from) / 2;
    const double low = gauss_rule(weighted, from, middle), high = gauss_rule(weighted, middle, to);
    if (depth == MOST_BISECTIONS || !(fabs(low + high - whole) > 1e-8 * (fabs(low) + fabs(high))))
        return low + high;
    return bisected_rule(weighted, from, middle, low, depth + 1) +
           bisected_rule(weighted, middle, to, high, depth + 1);
}

static double cell_mean(struct weighted weighted, const struct cell *cell)
{
    weighted.cell = cell;
    const double whole = gauss_rule(weighted, cell[0].x, cell[1].x);
    const bool is_steep = fabs(cell[1].coefficient[0] - cell->coefficient[0]) > 15;
    return cell->width > 0.5 || is_steep ? bisected_rule(weighted, cell[0].x, cell[1].x, whole, 0) : whole;
}

static double size_at(const struct curve *curve, struct weighted weighted, size_t knot, double log_weight)
{
    return fabs(weighted.function(weighted.context, curve->cell[knot].x, log_weight));
}

/* What lies beyond a knot if the integrand goes on falling as it did from the knot inside. */
static struct mean beyond_knot(const struct curve *curve, struct weighted weighted, size_t knot, size_t inner)
{
    const double stride = fabs(curve->cell[knot].x - curve->cell[inner].x);
    const double here = knot_log_density(curve, knot), inside = knot_log_density(curve, inner);
    const double size = size_at(curve, weighted, knot, here), fall = inside - here;
    const double net_fall = log(size_at(curve, weighted, inner, inside) / size);
    const double doubt = size * stride / larger(fabs(fall) / 10, net_fall);
    return (struct mean){0, 0, isnan(doubt) ? INFINITY : doubt, !(net_fall > fall / 1000)};
}

/* Goes past the cut as far as leaves the least in doubt: to the end if the mean converges. */
static struct mean tail_mean(const struct curve *curve, struct weighted weighted, size_t cut, bool is_upper)
{
    const size_t end = is_upper ? curve->cells : 0;
    struct mean best = beyond_knot(curve, weighted, cut, is_upper ? cut - 1 : cut + 1);
    if (cut == end) /* the tracing may have given up, and then its last step says little */
        best.doubt =
            larger(best.doubt, size_at(curve, weighted, end, log(larger(TAIL_CUT, curve->lost[is_upper]))));
    double sum = 0;
    /* A dip in the density is taken for a slice that failed, and so is all beyond it. */
    bool is_smooth = true;
    for (size_t knot = cut; knot != end;) {
        const size_t inner = knot;
        knot = is_upper ? knot + 1 : knot - 1;
        sum += cell_mean(weighted, &curve->cell[is_upper ? inner : knot]);
        const struct mean here = beyond_knot(curve, weighted, knot, inner);
        const bool has_converged = knot == end && here.doubt < ESTIMATE_TOLERANCE * fabs(sum);
        is_smooth = is_smooth && (knot == end ||
                                  knot_log_density(curve, 2 * knot - inner) < knot_log_density(curve, knot));
        if (((is_smooth && here.doubt < best.doubt) || has_converged) && isfinite(sum))
            best = (struct mean){sum, sum, here.doubt, false};
        best.diverges = here.diverges;
    }
    return curve->has_edge[is_upper]
               ? (struct mean){sum, sum, size_at(curve, weighted, end, log(TAIL_CUT)), false}
               : best;
}

struct mean curve_mean(const struct curve *curve, weighted_function *function, const void *context)
{
    const struct weighted weighted = {NULL, function, context};
    const size_t first = curve_cell_of_share(curve, TAIL_CUT),
                 last = curve_cell_of_share(curve, 1 - TAIL_CUT);
    const struct mean low = tail_mean(curve, weighted, first, false),
                      high = tail_mean(curve, weighted, last + 1, true);
    struct mean mean = {low.value + high.value, low.remote + high.remote, low.doubt + high.doubt,
                        low.doubt > high.doubt ? low.diverges : high.diverges};
    for (size_t i = first; i <= last; i++)
        mean.value += cell_mean(weighted, &curve->cell[i]);
    return mean;
}
