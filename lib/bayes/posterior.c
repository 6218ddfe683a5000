#include "bayes/posterior.h"

#include "model/likelihood.h"
#include "num/logspace.h"

static bool is_inside(const struct fence *fence, double x)
{
    return x > fence->low && x < fence->high;
}

static bool any_inside(const struct fence *fence, const struct points *points)
{
    for (size_t i = 0; i < points->count; i++)
        if (is_inside(fence, points->x[i]))
            return true;
    return false;
}

/* The likelihood bends sharply where a threshold passes an age that some unit reached. */
static bool passes_an_age(const struct problem *problem, const struct fence *fence)
{
    for (const struct terms *terms = problem->terms; terms < problem->terms + problem->groups; terms++) {
        if (any_inside(fence, &terms->right) || any_inside(fence, &terms->entry))
            return true;
        for (size_t i = 0; i < terms->gaps; i++)
            if (is_inside(fence, terms->gap[i].from))
                return true;
    }
    return false;
}

/* A vague prior can put most of the mass where a rate is too near its limiting family's 0 for a double. */
static double floor_of(const struct problem *problem, size_t slot)
{
    const struct limit *limit = &problem->law->family->limit[0];
    if (!limit->family || limit->parameter != problem->slot[slot].parameter || limit->direction > 0 ||
        problem_parameter(problem, slot)->kind != PARAMETER_RATE)
        return -INFINITY;
    double latest = 1;
    for (size_t group = 0; group < problem->groups; group++)
        latest = larger(latest, problem->terms[group].latest_survival);
    return -log(latest) - 100;
}

static void set_slot(struct posterior *posterior, size_t slot, struct priors priors)
{
    const struct problem *problem = posterior->problem;
    const struct slot *own = &problem->slot[slot];
    const bool is_labelled = posterior->group_label && own->group != ALL_GROUPS;
    const struct prior *prior = &posterior->prior[slot];
    const struct range *scale = problem_range(problem, slot);
    struct fence *fence = &posterior->fence[slot];
    posterior->prior[slot] = priors_find(priors, problem->law, own->parameter,
                                         is_labelled ? &posterior->group_label[own->group] : NULL);
    posterior->floor[slot] = floor_of(problem, slot);
    *fence = (struct fence){prior_end(prior, scale, -1), prior_end(prior, scale, 1), problem->unit[slot]};
    if (problem_parameter(problem, slot)->kind == PARAMETER_EARLIEST) {
        fence->high = smaller(fence->high, problem_threshold(problem, slot));
        posterior->has_kinks = posterior->has_kinks || passes_an_age(problem, fence);
    }
}

void posterior_init(struct posterior *posterior, const struct analysis *analysis, size_t part,
                    struct priors priors, struct arena *arena)
{
    const struct problem *problem = &analysis->problem[part];
    const struct span *label = analysis->sample->frame.group_label;
    *posterior = (struct posterior){.problem = problem,
                                    .size = problem->size,
                                    .group_label = label ? label + analysis_group(analysis, part, 0) : NULL,
                                    .prior = arena_take(arena, problem->size, sizeof(struct prior)),
                                    .fence = arena_take(arena, problem->size, sizeof(struct fence)),
                                    .floor = arena_doubles(arena, problem->size)};
    for (size_t slot = 0; slot < problem->size; slot++)
        set_slot(posterior, slot, priors);
    for (const struct terms *terms = problem->terms; terms < problem->terms + problem->groups; terms++)
        posterior->points += terms->fail.count + terms->right.count + terms->left.count + terms->entry.count +
                             20 * terms->gaps; /* which are not summed as vectors */
}

void posterior_coordinates(const struct posterior *posterior, size_t group, const double *point,
                           double *coordinate)
{
    const struct problem *problem = posterior->problem;
    for (size_t i = 0; i < problem->law->parameters; i++) {
        const size_t slot = problem_slot(problem, group, i);
        coordinate[i] = slot == NO_SLOT ? problem->specification->fixed.coordinate[i]
                                        : posterior_coordinate(posterior, slot, point[slot]);
    }
}

static void add_in_variable(struct jet *jet, size_t variable, struct taylor term)
{
    jet->part[0] += term.value;
    if (jet->variables > 0) {
        jet->part[1 + variable] += term.first;
        jet->part[jet_second_index(jet->variables, variable, variable)] += term.second;
    }
}

static bool counts_in(const struct problem *problem, size_t group, size_t slot)
{
    return slot != NO_SLOT && (group == 0 || problem->slot[slot].group != ALL_GROUPS);
}

/* C * location / scale, once for each pair of them. */
static void add_tilt(const struct posterior *posterior, size_t group, size_t location,
                     const double *coordinate, struct jet *jet)
{
    const struct problem *problem = posterior->problem;
    const size_t scale = law_parameter_of_kind(problem->law, PARAMETER_SCALE),
                 slot = problem_slot(problem, group, location);
    if (!counts_in(problem, group, slot) && !counts_in(problem, group, problem_slot(problem, group, scale)))
        return;
    const double slope = posterior->prior[slot].first * exp(-coordinate[scale]),
                 tilt = slope * coordinate[location];
    add_in_variable(jet, location, (struct taylor){tilt, slope, 0});
    add_in_variable(jet, scale, (struct taylor){0, -tilt, tilt});
    if (jet->variables > 0)
        jet->part[jet_second_index(jet->variables, location, scale)] -= slope;
}

static void add_priors(const struct posterior *posterior, size_t group, const double *coordinate,
                       struct jet *jet)
{
    const struct problem *problem = posterior->problem;
    for (size_t i = 0; i < problem->law->parameters; i++) {
        const size_t slot = problem_slot(problem, group, i);
        if (counts_in(problem, group, slot))
            add_in_variable(
                jet, i, prior_log_density(&posterior->prior[slot], &problem->law->range[i], coordinate[i]));
        if (slot != NO_SLOT && posterior->prior[slot].kind == PRIOR_TILTED)
            add_tilt(posterior, group, i, coordinate, jet);
    }
}

/* The chain rule for one variable, from the logarithm of its slope. */
static void substitute(struct jet *jet, size_t variable, struct taylor log_slope)
{
    const double slope = exp(log_slope.value);
    double *own = &jet->part[jet_second_index(jet->variables, variable, variable)];
    for (size_t other = 0; other < jet->variables; other++)
        jet->part[jet_second_index(jet->variables, variable, other)] *= slope;
    jet->part[1 + variable] *= slope;
    *own = *own * slope + jet->part[1 + variable] * log_slope.first;
}

void posterior_group_jet(const struct posterior *posterior, size_t group, const double *point,
                         enum order order, struct jet *jet)
{
    const struct problem *problem = posterior->problem;
    double coordinate[MAX_PARAMETERS];
    posterior_coordinates(posterior, group, point, coordinate);
    likelihood_jet(problem->law, &problem->terms[group], coordinate, order, jet);
    for (size_t i = 0; i < problem->law->parameters; i++) {
        const size_t slot = problem_slot(problem, group, i);
        if (slot != NO_SLOT && coordinate[i] == posterior->floor[slot])
            coordinate[i] = fence_value(&posterior->fence[slot], point[slot]);
    }
    add_priors(posterior, group, coordinate, jet);
    for (size_t i = 0; i < problem->law->parameters; i++) {
        const size_t slot = problem_slot(problem, group, i);
        if (slot == NO_SLOT || !fence_exists(&posterior->fence[slot]))
            continue;
        const struct taylor log_slope = fence_log_slope(&posterior->fence[slot], point[slot]);
        if (order == WITH_DERIVATIVES)
            substitute(jet, i, log_slope);
        if (counts_in(problem, group, slot))
            add_in_variable(jet, i, log_slope);
    }
    if (!(jet_value(jet) < INFINITY))
        jet->part[0] = -INFINITY;
}

static double quadratic_log_density(const struct posterior *posterior, const double *point)
{
    double sum = 0;
    for (size_t i = 0; i < posterior->size; i++)
        for (size_t j = 0; j < posterior->size; j++)
            sum += (point[i] - posterior->mode[i]) * posterior->quadratic[i * posterior->size + j] *
                   (point[j] - posterior->mode[j]);
    return sum / 2;
}

double posterior_log_density(const struct posterior *posterior, const double *point)
{
    if (posterior->quadratic)
        return quadratic_log_density(posterior, point);
    double sum = 0;
    for (size_t group = 0; group < posterior->problem->groups; group++) {
        struct jet jet;
        posterior_group_jet(posterior, group, point, VALUE_ONLY, &jet);
        sum += jet_value(&jet);
    }
    return sum;
}

bool posterior_prior_gradient(const struct posterior *posterior, const double *coordinate, double *gradient)
{
    const struct problem *problem = posterior->problem;
    memset(gradient, 0, posterior->size * sizeof *gradient);
    for (size_t group = 0; group < problem->groups; group++) {
        double own[MAX_PARAMETERS];
        struct jet jet;
        problem_coordinates(problem, group, coordinate, own);
        jet_constant(&jet, problem->law->parameters, 0);
        add_priors(posterior, group, own, &jet);
        for (size_t i = 0; i < jet.variables; i++)
            if (problem_slot(problem, group, i) != NO_SLOT)
                gradient[problem_slot(problem, group, i)] += jet_first(&jet, i);
    }
    for (size_t slot = 0; slot < posterior->size; slot++)
        if (!is_inside(&posterior->fence[slot], coordinate[slot]))
            return false;
    return true;
}

struct block posterior_block(const struct posterior *posterior, size_t slot)
{
    const struct problem *problem = posterior->problem;
    const size_t group = problem->slot[slot].group;
    if (group == ALL_GROUPS || problem->groups == 1)
        return (struct block){0, posterior->size, 0, problem->groups};
    struct block block = {slot, slot, group, group + 1};
    while (block.begin > 0 && problem->slot[block.begin - 1].group == group)
        block.begin--;
    while (block.end < posterior->size && problem->slot[block.end].group == group)
        block.end++;
    return block;
}

double posterior_block_derivatives(const struct posterior *posterior, const struct block *block,
                                   const double *point, double *gradient, double *hessian)
{
    const size_t size = block->end - block->begin;
    double sum = 0;
    memset(gradient, 0, size * sizeof *gradient);
    memset(hessian, 0, size * size * sizeof *hessian);
    for (size_t group = block->first_group; group < block->end_group; group++) {
        struct jet jet;
        size_t place[MAX_PARAMETERS]; /* in the block; one outside it wraps round to a huge number */
        posterior_group_jet(posterior, group, point, WITH_DERIVATIVES, &jet);
        sum += jet_value(&jet);
        for (size_t i = 0; i < jet.variables; i++)
            place[i] = problem_slot(posterior->problem, group, i) - block->begin;
        for (size_t i = 0; i < jet.variables; i++) {
            if (place[i] >= size)
                continue;
            gradient[place[i]] += jet_first(&jet, i);
            for (size_t j = 0; j < jet.variables; j++)
                if (place[j] < size)
                    hessian[place[i] * size + place[j]] += jet_second(&jet, i, j);
        }
    }
    return sum;
}

const char *posterior_slot_name(const struct posterior *posterior, size_t slot, struct arena *arena)
{
    const char *name = problem_parameter(posterior->problem, slot)->name;
    const size_t group = posterior->problem->slot[slot].group;
    return posterior->group_label && group != ALL_GROUPS
               ? arena_printf(arena, "%s.%.*s", name, SPAN_SHOWN(posterior->group_label[group]))
               : name;
}
