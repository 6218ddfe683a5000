#include "bayes/quadrature/change_of_variable.h"

#include "num/logspace.h"
#include "num/root.h"

#define FIRST_LEAP 30.0 /* in standard deviations, where the slope is no guide */

/* The last root, from which the next is guessed. */
struct solution {
    double t, value, slope;
    double base[MOST_NESTED], gradient[MOST_NESTED];
};

/* Points as base + t * direction, where every base has the replaced variable at its start. */
struct variable_change {
    const struct derived *derived;
    const double *start;
    size_t replaced;
    double direction[MOST_NESTED];
    struct solution *last;
    struct nested_integral *nested;
    size_t *spent; /* densities, over all the changes tried so far */
};

static void evaluate(const struct variable_change *change, struct solution *at, double *point)
{
    const size_t size = change->derived->joint->size;
    for (size_t i = 0; i < size; i++)
        point[i] = at->base[i] + at->t * change->direction[i];
    at->value = change->derived->coordinate(change->derived->context, point, at->gradient);
    at->slope = 0;
    for (size_t i = 0; i < size; i++)
        at->slope += at->gradient[i] * change->direction[i];
}

static double first_guess(const struct variable_change *change, const double *base, double wanted)
{
    const struct solution *last = change->last;
    double miss = wanted - last->value;
    for (size_t i = 0; i < change->derived->joint->size; i++)
        miss -= last->gradient[i] * (base[i] - last->base[i]);
    const double reach = FIRST_LEAP + fabs(last->t);
    return last->t + clamp(miss / last->slope, -reach, reach);
}

/* Until the root is bracketed the function may rise or fall. False if it never reaches the value. */
static bool solve(const struct variable_change *change, double wanted, struct solution *at, double *point)
{
    struct root_search search = root_search_new(-INFINITY, INFINITY, 1e16);
    search.tolerance = 0;
    search.reach = FIRST_LEAP / 2;
    double sense = copysign(1, change->last->slope);
    for (int i = 0; i < 80 && isfinite(at->t); i++) {
        evaluate(change, at, point);
        if (i > 2 && change->nested->budget > 0) /* a hard root costs as several densities */
            change->nested->budget--;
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

/* The density at a node that has the function's value in the replaced variable's place. */
static double changed_log_density(const void *context, const double *node)
{
    const struct variable_change *change = context;
    const struct joint_density *joint = change->derived->joint;
    struct solution at = {0};
    double point[MOST_NESTED];
    memcpy(at.base, node, joint->size * sizeof *node);
    at.base[change->replaced] = change->start[change->replaced];
    at.t = first_guess(change, at.base, node[change->replaced]);
    if (!solve(change, node[change->replaced], &at, point))
        return -INFINITY;
    const double density =
        joint->log_density(joint->context, point) + log(fabs(change->direction[change->replaced] / at.slope));
    if (isfinite(density))
        *change->last = at;
    return isfinite(density) ? density : -INFINITY;
}

/* An oblique direction moves every variable the way that raises the function, so it spans the function's
 * whole range even where each variable is bounded. */
static struct marginal changed_marginal(struct variable_change change, bool is_oblique, enum effort effort,
                                        const struct loss *loss, struct arena *arena)
{
    const struct derived *derived = change.derived;
    const struct joint_density *joint = derived->joint;
    double *centre = arena_copy(arena, change.start, joint->size),
           *spread = arena_copy(arena, joint->spread, joint->size);
    struct solution first = {0};
    double point[MOST_NESTED], variance = 0;
    memcpy(first.base, change.start, joint->size * sizeof(double));
    derived->coordinate(derived->context, change.start, first.gradient);
    for (size_t i = 0; i < joint->size; i++) {
        const bool moves = (is_oblique || i == change.replaced) && first.gradient[i] != 0;
        change.direction[i] = moves ? copysign(spread[i], first.gradient[i]) : 0;
        variance += square(first.gradient[i] * spread[i]);
    }
    evaluate(&change, &first, point);
    centre[change.replaced] = first.value;
    spread[change.replaced] = sqrt(variance);
    const struct joint_density changed = {
        joint->size, changed_log_density, &change,           centre,
        spread,      joint->noise,        joint->cost + 500, joint->kinks ? ~0u : 0};
    struct nested_integral nested = nested_new(&changed, change.replaced, effort);
    change.last = &first;
    change.nested = &nested;
    /* The changes tried share one budget. The first, which is the likeliest to serve, may take most of it. */
    const size_t allowed = nested.budget =
        nested.budget > *change.spent ? (nested.budget - *change.spent) / 3 * 2 : 0;
    const struct marginal marginal = marginal_fit(&nested, map_of_range(derived->range), loss, arena);
    *change.spent += allowed - nested.budget;
    return marginal;
}

/* The variables that move the function, the most promising first. Returns their number. */
static size_t rank_variables(const struct derived *derived, const double *start, bool heed_preference,
                             size_t *ranked)
{
    double gradient[MOST_NESTED], merit[MOST_NESTED];
    size_t count = 0;
    const bool is_finite = isfinite(derived->coordinate(derived->context, start, gradient));
    for (size_t i = 0; is_finite && i < derived->joint->size; i++) {
        const bool is_preferred = heed_preference && derived->is_preferred[i];
        merit[i] = fabs(gradient[i]) * derived->joint->spread[i] * (is_preferred ? 1e6 : 1);
        if (!(merit[i] > 0 && merit[i] < INFINITY))
            continue;
        size_t place = count++;
        for (; place > 0 && merit[ranked[place - 1]] < merit[i]; place--)
            ranked[place] = ranked[place - 1];
        ranked[place] = i;
    }
    return count;
}

size_t derived_steepest(const struct derived *derived)
{
    size_t ranked[MOST_NESTED];
    return rank_variables(derived, derived->joint->centre, false, ranked) > 0 ? ranked[0] : 0;
}

/* Roughly how likely the coordinate is to be infinite at each end. Moves a start that is so to the
 * heaviest node that is not. */
static void weigh_atoms(const struct derived *derived, double atom[2], double *start, struct arena *arena)
{
    const struct arena_mark mark = arena_mark(arena);
    const size_t size = derived->joint->size;
    const struct weighted_grid grid = nested_grid(derived->joint, 0, (double[]){1, size > 2 ? 3 : 20}, arena);
    double heaviest = isfinite(derived->coordinate(derived->context, start, NULL)) ? 1 : 0;
    for (size_t i = 0; i < grid.count; i++) {
        const double coordinate = derived->coordinate(derived->context, grid.point + i * size, NULL);
        if (isinf(coordinate)) {
            atom[coordinate > 0] += grid.weight[i];
        } else if (grid.weight[i] > heaviest) {
            heaviest = grid.weight[i];
            memcpy(start, grid.point + i * size, size * sizeof *start);
        }
    }
    arena_release(arena, mark);
}

/* An atom at one end takes the mass that the spline lacks, if the two roughly agree. */
static double settle_mass(const struct derived *derived, const double rough[2], struct marginal *marginal)
{
    const double error = marginal_error(marginal, derived->log_mass), atom = rough[0] + rough[1];
    const double lack = -expm1(marginal->spline.log_mass - derived->log_mass);
    if (atom < 2 * TAIL_CUT || (rough[0] > 0 && rough[1] > 0) ||
        !(fabs(lack - atom) < ERROR_AIMED_AT + 0.1 * smaller(atom, 1 - atom)))
        return error;
    marginal->atom[rough[1] > 0] = atom < ERROR_AIMED_AT ? atom : lack;
    return marginal->spline.error;
}

bool derived_marginal(const struct derived *derived, const struct loss *loss, struct marginal *marginal,
                      struct arena *arena)
{
    double start[MOST_NESTED], atom[2] = {0, 0}, least = ERROR_ALLOWED;
    size_t ranked[MOST_NESTED], spent = 0;
    memcpy(start, derived->joint->centre, derived->joint->size * sizeof *start);
    if (derived->may_be_infinite)
        weigh_atoms(derived, atom, start, arena);
    const size_t candidates = rank_variables(derived, start, true, ranked),
                 attempts = candidates + (candidates > 1);
    const size_t oblique = candidates < 2 ? attempts : derived->is_preferred[ranked[0]];
    for (size_t i = 0; i < attempts && least > ERROR_AIMED_AT; i++) {
        const struct variable_change change = {
            derived, start, .replaced = ranked[i == oblique ? 0 : i - (i > oblique)], .spent = &spent};
        double error = 0;
        for (enum effort effort = EFFORT_USUAL;
             effort <= EFFORT_CAREFUL && least > ERROR_AIMED_AT && error < 1e-2; effort++) {
            struct marginal trial = changed_marginal(change, i == oblique, effort, loss, arena);
            error = settle_mass(derived, atom, &trial);
            *marginal = error < least ? trial : *marginal;
            least = smaller(least, error);
        }
    }
    return least < ERROR_ALLOWED;
}
