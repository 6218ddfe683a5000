/* Reading a curve: its density, quantiles and means. */
#include "bayes/curve.h"

#include "num/logspace.h"

#include <gsl/gsl_integration.h>

enum { GAUSS_NODES = 8, MOST_BISECTIONS = 12 };

double cell_log_density(const struct cell *cell, double x)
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
    double (*function)(const void *context, double x);
    const void *context;
};

static double weighted_value(double x, void *context)
{
    const struct weighted *weighted = context;
    const double density = exp(cell_log_density(weighted->cell, x));
    return weighted->function ? density * weighted->function(weighted->context, x) : density;
}

static double gauss_rule(struct weighted weighted, double from, double to)
{
    /* For so few nodes GSL hands out a static table. */
    gsl_integration_glfixed_table *table = gsl_integration_glfixed_table_alloc(GAUSS_NODES);
    const double sum = gsl_integration_glfixed(&(gsl_function){weighted_value, &weighted}, from, to, table);
    gsl_integration_glfixed_table_free(table);
    return sum;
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
    const size_t i = find_cell(curve, p, true);
    const struct cell *cell = &curve->cell[i];
    const double wanted = p - cell->below, share = clamp(wanted / (cell[1].below - cell->below), 0, 1);
    const double rise = knot_log_density(curve, i + 1) - knot_log_density(curve, i);
    double t = clamp(fabs(rise) > 1e-6 ? log1p(share * expm1(rise)) / rise : share, 0, 1);
    for (int step = 0; step < 20; step++) {
        const double x = cell->x + t * cell->width;
        const double change = (wanted - cell_mass(cell, x)) / exp(cell_log_density(cell, x)) / cell->width;
        const double next = clamp(t + change, 0, 1);
        const bool is_done = fabs(next - t) < 1e-6;
        t = next;
        if (is_done)
            break;
    }
    return cell->x + t * cell->width;
}

/* A wide cell may hide a turn in the function, though it has none in the density. */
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
    return cell->width > 0.5 ? bisected_rule(weighted, cell[0].x, cell[1].x, whole, 0) : whole;
}

/* What lies beyond a knot if the integrand goes on falling as it did from the knot inside. */
static struct mean beyond_knot(const struct curve *curve, struct weighted weighted, size_t knot, size_t inner)
{
    const double x = curve->cell[knot].x, stride = fabs(x - curve->cell[inner].x);
    const double size = fabs(weighted.function(weighted.context, x));
    const double fall = knot_log_density(curve, inner) - knot_log_density(curve, knot);
    const double net_fall =
        fall - log(size / fabs(weighted.function(weighted.context, curve->cell[inner].x)));
    const double doubt =
        size * exp(knot_log_density(curve, knot)) * stride / larger(fabs(fall) / 10, net_fall);
    return (struct mean){0, 0, isnan(doubt) ? INFINITY : doubt, !(net_fall > fall / 1000)};
}

/* Goes past the cut as far as leaves the least in doubt: to the end if the mean converges. */
static struct mean tail_mean(const struct curve *curve, struct weighted weighted, size_t cut, bool is_upper)
{
    const size_t end = is_upper ? curve->cells : 0;
    struct mean best = beyond_knot(curve, weighted, cut, is_upper ? cut - 1 : cut + 1);
    double sum = 0;
    for (size_t knot = cut; knot != end;) {
        const size_t inner = knot;
        knot = is_upper ? knot + 1 : knot - 1;
        sum += cell_mean(weighted, &curve->cell[is_upper ? inner : knot]);
        const struct mean here = beyond_knot(curve, weighted, knot, inner);
        best = here.doubt < best.doubt && isfinite(sum) ? (struct mean){sum, sum, here.doubt, false} : best;
        best.diverges = here.diverges;
    }
    return curve->has_edge[is_upper] ? (struct mean){sum, sum, 0, false} : best;
}

struct mean curve_mean(const struct curve *curve, double (*function)(const void *context, double x),
                       const void *context)
{
    const struct weighted weighted = {NULL, function, context};
    const size_t first = find_cell(curve, TAIL_CUT, true), last = find_cell(curve, 1 - TAIL_CUT, true);
    const struct mean low = tail_mean(curve, weighted, first, false),
                      high = tail_mean(curve, weighted, last + 1, true);
    struct mean mean = {low.value + high.value, low.remote + high.remote, low.doubt + high.doubt,
                        low.doubt > high.doubt ? low.diverges : high.diverges};
    for (size_t i = first; i <= last; i++)
        mean.value += cell_mean(weighted, &curve->cell[i]);
    return mean;
}
