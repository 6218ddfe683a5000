#include "model/model.h"

#include "model/hazard_line.h"
#include "model/likelihood.h"
#include "num/logspace.h"
#include "num/vector.h"

static size_t add_slot(struct problem *problem, size_t parameter, size_t group, struct arena *arena)
{
    /* A real parameter is measured against the spread of the data. */
    const bool is_real = problem->law->range[parameter].link == LINK_IDENTITY && !problem->law->is_formula;
    problem->unit[problem->size] =
        is_real ? 1 / guide_of(&problem->terms[group == ALL_GROUPS ? 0 : group], GUIDE_ROUGH, arena).slope
                : 1;
    problem->slot[problem->size] = (struct slot){parameter, group};
    return problem->size++;
}

void problem_init(struct problem *problem, const struct specification *specification,
                  const struct terms *terms, size_t groups, struct arena *arena)
{
    const size_t parameters = specification->law->parameters, most = groups * parameters;
    *problem = (struct problem){specification,
                                specification->law,
                                terms,
                                groups,
                                0,
                                arena_take(arena, most, sizeof(struct slot)),
                                arena_take(arena, most, sizeof(size_t)),
                                arena_doubles(arena, most),
                                0,
                                NULL};
    size_t shared[MAX_PARAMETERS];
    for (size_t i = 0; i < parameters; i++)
        shared[i] = specification->common[i] && !specification->fixed.given[i]
                        ? add_slot(problem, i, ALL_GROUPS, arena)
                        : NO_SLOT;
    for (size_t g = 0; g < groups; g++) {
        problem->mass += larger(1, terms[g].failures);
        for (size_t i = 0; i < parameters; i++)
            problem->index[g * parameters + i] = specification->common[i] || specification->fixed.given[i]
                                                     ? shared[i]
                                                     : add_slot(problem, i, g, arena);
    }
}

void problem_coordinates(const struct problem *problem, size_t group, const double *point, double *coordinate)
{
    for (size_t i = 0; i < problem->law->parameters; i++) {
        const size_t slot = problem_slot(problem, group, i);
        coordinate[i] = slot == NO_SLOT ? problem->specification->fixed.coordinate[i] : point[slot];
    }
}

static void clear(size_t size, double *gradient, double *hessian)
{
    if (gradient)
        memset(gradient, 0, size * sizeof *gradient);
    if (hessian)
        memset(hessian, 0, size * size * sizeof *hessian);
}

static void scatter(const struct problem *problem, size_t group, double factor, const struct jet *jet,
                    double *gradient, double *hessian)
{
    const size_t *index = problem->index + group * problem->law->parameters;
    for (size_t i = 0; i < jet->variables; i++) {
        if (index[i] == NO_SLOT)
            continue;
        gradient[index[i]] += factor * jet_first(jet, i);
        for (size_t j = 0; hessian && j < jet->variables; j++)
            if (index[j] != NO_SLOT)
                hessian[index[i] * problem->size + index[j]] += factor * jet_second(jet, i, j);
    }
}

double problem_evaluate(const struct problem *problem, const double *point, double *gradient, double *hessian)
{
    clear(problem->size, gradient, hessian);
    double value = 0;
    for (size_t g = 0; g < problem->groups; g++) {
        double coordinate[MAX_PARAMETERS];
        struct jet jet;
        problem_coordinates(problem, g, point, coordinate);
        likelihood_jet(problem->law, &problem->terms[g], coordinate, gradient ? WITH_DERIVATIVES : VALUE_ONLY,
                       &jet);
        if (gradient)
            scatter(problem, g, 1, &jet, gradient, hessian);
        value += jet_value(&jet);
    }
    return problem->penalty
               ? value + problem->penalty->add(problem->penalty->context, point, gradient, hessian)
               : value;
}

static double evaluate(const void *problem, const double *point, double *gradient, double *hessian)
{
    return problem_evaluate(problem, point, gradient, hessian);
}

bool problem_in_range(const struct problem *problem, const double *point)
{
    for (size_t i = 0; i < problem->size; i++)
        if (fabs(point[i]) > LARGEST_LOG && problem_range(problem, i)->link != LINK_IDENTITY &&
            !problem_has_boundary(problem, i, point[i]))
            return false;
    return true;
}

static bool in_range(const void *problem, const double *point)
{
    return problem_in_range(problem, point);
}

struct objective problem_objective(const struct problem *problem)
{
    return (struct objective){problem->size, evaluate, problem, problem->unit, problem->mass, in_range};
}

double problem_threshold(const struct problem *problem, size_t slot)
{
    const bool earliest = problem_parameter(problem, slot)->kind == PARAMETER_EARLIEST;
    const size_t group = problem->slot[slot].group;
    double bound = !earliest ? -INFINITY : problem->penalty ? problem->penalty->latest_threshold : INFINITY;
    for (size_t g = group == ALL_GROUPS ? 0 : group; g < (group == ALL_GROUPS ? problem->groups : group + 1);
         g++) {
        const struct terms *terms = &problem->terms[g];
        bound = earliest ? smaller(bound, law_axis(problem->law, terms->earliest_failure))
                         : larger(bound, law_axis(problem->law, terms->latest_survival));
        /* The vector logarithm that placed the failures may differ from libc's in its last bits. */
        if (terms->fail.count > 0)
            bound = earliest ? smaller(bound, vector_min(terms->fail.x, terms->fail.count))
                             : larger(bound, vector_max(terms->fail.x, terms->fail.count));
    }
    return bound;
}

static void add_outer_product(const struct problem *problem, double factor, const struct jet *a,
                              size_t group_a, const struct jet *b, size_t group_b, double *hessian)
{
    for (size_t i = 0; i < a->variables; i++)
        for (size_t j = 0; j < b->variables; j++) {
            const size_t row = problem_slot(problem, group_a, i), column = problem_slot(problem, group_b, j);
            if (row != NO_SLOT && column != NO_SLOT)
                hessian[row * problem->size + column] += factor * jet_first(a, i) * jet_first(b, j);
        }
}

double problem_quantity(const struct problem *problem, const struct quantity *quantity, size_t group,
                        const double *point, double *gradient, double *hessian)
{
    const bool is_contrast = quantity->contrast != CONTRAST_NONE;
    struct jet own[2], outer;
    clear(problem->size, gradient, hessian);
    for (size_t g = 0; g <= (size_t)is_contrast; g++) {
        double coordinate[MAX_PARAMETERS];
        problem_coordinates(problem, is_contrast ? g : group, point, coordinate);
        quantity_jet(quantity, problem->law, coordinate, gradient ? WITH_DERIVATIVES : VALUE_ONLY, &own[g]);
    }
    if (!is_contrast) {
        if (gradient)
            scatter(problem, group, 1, &own[0], gradient, hessian);
        return jet_value(&own[0]);
    }
    contrast_jet(quantity, jet_value(&own[0]), jet_value(&own[1]), &outer);
    for (size_t a = 0; gradient && a < 2; a++) {
        scatter(problem, a, jet_first(&outer, a), &own[a], gradient, hessian);
        for (size_t b = 0; hessian && b < 2; b++)
            add_outer_product(problem, jet_second(&outer, a, b), &own[a], a, &own[b], b, hessian);
    }
    return jet_value(&outer);
}

size_t problem_slot_of(const struct problem *problem, const struct quantity *quantity, size_t group)
{
    return quantity_is_parameter(quantity) && quantity->contrast == CONTRAST_NONE
               ? problem_slot(problem, group, quantity->parameter)
               : NO_SLOT;
}
