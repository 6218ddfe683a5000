#include "bayes/quadrature/change_of_variable.h"

#include "num/logspace.h"
#include "num/root.h"

#define FIRST_LEAP 30.0 /* in standard deviations, where the slope is no guide */

/* The last root, from which the next is foretold. */
struct root {
    double t, value, slope;
    double base[MOST_NESTED], gradient[MOST_NESTED];
};

/* The space as lines base + t * direction, whose bases all have the pivot at its start. */
struct sweep {
    const struct derived *derived;
    const double *start;
    size_t pivot;
    double direction[MOST_NESTED];
    struct root *last;
    struct nest *nest;
    size_t *spent; /* densities, over all the sweeps so far */
};

static void evaluate(const struct sweep *sweep, struct root *at, double *point)
{
    const size_t size = sweep->derived->space->size;
    for (size_t i = 0; i < size; i++)
        point[i] = at->base[i] + at->t * sweep->direction[i];
    at->value = sweep->derived->coordinate(sweep->derived->context, point, at->gradient);
    at->slope = 0;
    for (size_t i = 0; i < size; i++)
        at->slope += at->gradient[i] * sweep->direction[i];
}

static double foretold(const struct sweep *sweep, const double *base, double wanted)
{
    const struct root *last = sweep->last;
    double miss = wanted - last->value;
    for (size_t i = 0; i < sweep->derived->space->size; i++)
        miss -= last->gradient[i] * (base[i] - last->base[i]);
    const double reach = FIRST_LEAP + fabs(last->t);
    return last->t + clamp(miss / last->slope, -reach, reach);
}

/* Until the root is bracketed the function may rise or fall. False if the line never reaches the value. */
static bool solve(const struct sweep *sweep, double wanted, struct root *at, double *point)
{
    struct root_search search = root_search_new(-INFINITY, INFINITY, 1e16);
    search.tolerance = 0;
    search.reach = FIRST_LEAP / 2;
    double sense = copysign(1, sweep->last->slope);
    for (int i = 0; i < 80 && isfinite(at->t); i++) {
        evaluate(sweep, at, point);
        sweep->nest->budget -= i > 2 && sweep->nest->budget > 0; /* a hard root costs as several densities */
        const double miss = wanted - at->value, step = miss / at->slope;
        if (isfinite(step) && (fabs(step) < 1e-8 || fabs(miss) < 2e-15 * fabs(at->value)))
            return true;
        if (search.high - search.low < 1e-9 + 1e-14 * fabs(at->t))
            return fabs(step) < 1e-6 + 1e-12 * fabs(at->t);
        if (isnan(miss) && i > 8)
            return false;
        sense = isfinite(step) && isinf(search.high - search.low) ? copysign(1, at->slope) : sense;
        at->t = root_search_next(&search, at->t, sense * miss, sense * at->slope);
    }
    return false;
}

/* The density at a node that has the function's value in the pivot's place. */
static double swept_log_density(const void *context, const double *node)
{
    const struct sweep *sweep = context;
    const struct space *space = sweep->derived->space;
    struct root at = {0};
    double point[MOST_NESTED];
    memcpy(at.base, node, space->size * sizeof *node);
    at.base[sweep->pivot] = sweep->start[sweep->pivot];
    at.t = foretold(sweep, at.base, node[sweep->pivot]);
    if (!solve(sweep, node[sweep->pivot], &at, point))
        return -INFINITY;
    const double density =
        space->log_density(space->context, point) + log(fabs(sweep->direction[sweep->pivot] / at.slope));
    if (isfinite(density))
        *sweep->last = at;
    return isfinite(density) ? density : -INFINITY;
}

/* An oblique sweep moves every variable the way that raises the function, so its lines span the function's
 * whole range even where each variable is fenced in. */
static struct marginal trace_sweep(struct sweep sweep, bool is_oblique, enum effort effort,
                                   const struct loss *loss, struct arena *arena)
{
    const struct derived *derived = sweep.derived;
    const struct space *space = derived->space;
    double *centre = arena_copy(arena, sweep.start, space->size),
           *spread = arena_copy(arena, space->spread, space->size);
    struct root first = {0};
    double point[MOST_NESTED], variance = 0;
    memcpy(first.base, sweep.start, space->size * sizeof(double));
    derived->coordinate(derived->context, sweep.start, first.gradient);
    for (size_t i = 0; i < space->size; i++) {
        const bool moves = (is_oblique || i == sweep.pivot) && first.gradient[i] != 0;
        sweep.direction[i] = moves ? copysign(spread[i], first.gradient[i]) : 0;
        variance += square(first.gradient[i] * spread[i]);
    }
    evaluate(&sweep, &first, point);
    centre[sweep.pivot] = first.value;
    spread[sweep.pivot] = sqrt(variance);
    const struct space swept = {
        space->size,       swept_log_density,     &sweep, centre, spread, space->noise,
        space->cost + 500, space->kinks ? ~0u : 0};
    struct nest nest = nest_of(&swept, sweep.pivot, effort);
    sweep.last = &first;
    sweep.nest = &nest;
    /* The sweeps share one budget. The first, which is the likeliest to serve, may take most of it. */
    const size_t allowed = nest.budget =
        nest.budget > *sweep.spent ? (nest.budget - *sweep.spent) / 3 * 2 : 0;
    const struct marginal marginal = marginal_trace(&nest, gauge_of(derived->range), loss, arena);
    *sweep.spent += allowed - nest.budget;
    return marginal;
}

/* The variables that move the function, the most promising first. Returns their number. */
static size_t rank_pivots(const struct derived *derived, const double *start, bool heed_advice, size_t *pivot)
{
    double gradient[MOST_NESTED], merit[MOST_NESTED];
    size_t count = 0;
    const bool is_finite = isfinite(derived->coordinate(derived->context, start, gradient));
    for (size_t i = 0; is_finite && i < derived->space->size; i++) {
        const bool is_advised = heed_advice && derived->is_good_pivot[i];
        merit[i] = fabs(gradient[i]) * derived->space->spread[i] * (is_advised ? 1e6 : 1);
        if (!(merit[i] > 0 && merit[i] < INFINITY))
            continue;
        size_t place = count++;
        for (; place > 0 && merit[pivot[place - 1]] < merit[i]; place--)
            pivot[place] = pivot[place - 1];
        pivot[place] = i;
    }
    return count;
}

size_t derived_steepest(const struct derived *derived)
{
    size_t pivot[MOST_NESTED];
    return rank_pivots(derived, derived->space->centre, false, pivot) > 0 ? pivot[0] : 0;
}

/* Roughly how likely the coordinate is to be infinite at each end. Moves a start that is so to the
 * heaviest node that is not. */
static void weigh_atoms(const struct derived *derived, double atom[2], double *start, struct arena *arena)
{
    const struct arena_mark mark = arena_mark(arena);
    const size_t size = derived->space->size;
    const struct lattice lattice = nest_lattice(derived->space, 0, (double[]){1, size > 2 ? 3 : 20}, arena);
    double heaviest = isfinite(derived->coordinate(derived->context, start, NULL)) ? 1 : 0;
    for (size_t i = 0; i < lattice.count; i++) {
        const double coordinate = derived->coordinate(derived->context, lattice.point + i * size, NULL);
        if (isinf(coordinate)) {
            atom[coordinate > 0] += lattice.weight[i];
        } else if (lattice.weight[i] > heaviest) {
            heaviest = lattice.weight[i];
            memcpy(start, lattice.point + i * size, size * sizeof *start);
        }
    }
    arena_release(arena, mark);
}

/* An atom at one end takes the mass that the curve lacks, if the two roughly agree. */
static double settle_mass(const struct derived *derived, const double rough[2], struct marginal *marginal)
{
    const double error = marginal_error(marginal, derived->log_mass), atom = rough[0] + rough[1];
    const double lack = -expm1(marginal->curve.log_mass - derived->log_mass);
    if (atom < 2 * TAIL_CUT || (rough[0] > 0 && rough[1] > 0) ||
        !(fabs(lack - atom) < ERROR_AIMED_AT + 0.1 * smaller(atom, 1 - atom)))
        return error;
    marginal->atom[rough[1] > 0] = atom < ERROR_AIMED_AT ? atom : lack;
    return marginal->curve.error;
}

bool derived_marginal(const struct derived *derived, const struct loss *loss, struct marginal *marginal,
                      struct arena *arena)
{
    double start[MOST_NESTED], atom[2] = {0, 0}, least = ERROR_ALLOWED;
    size_t pivot[MOST_NESTED], spent = 0;
    memcpy(start, derived->space->centre, derived->space->size * sizeof *start);
    if (derived->may_be_infinite)
        weigh_atoms(derived, atom, start, arena);
    const size_t pivots = rank_pivots(derived, start, true, pivot), attempts = pivots + (pivots > 1);
    const size_t oblique = pivots < 2 ? attempts : derived->is_good_pivot[pivot[0]];
    for (size_t i = 0; i < attempts && least > ERROR_AIMED_AT; i++) {
        const struct sweep sweep = {derived, start, .pivot = pivot[i == oblique ? 0 : i - (i > oblique)],
                                    .spent = &spent};
        double error = 0;
        for (enum effort effort = EFFORT_USUAL; effort <= EFFORT_CAREFUL && error < 1e-2; effort++) {
            struct marginal trial = trace_sweep(sweep, i == oblique, effort, loss, arena);
            error = settle_mass(derived, atom, &trial);
            *marginal = error < least ? trial : *marginal;
            least = smaller(least, error);
            if (least <= ERROR_AIMED_AT)
                break;
        }
    }
    return least < ERROR_ALLOWED;
}
