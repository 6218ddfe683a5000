/* The likelihood of one or more groups as a function of one vector: the coordinates of the free
 * parameters, shared ones first and then each group's own. */
#ifndef CENSOR_MODEL_MODEL_H
#define CENSOR_MODEL_MODEL_H

#include "law/parameter_values.h"
#include "model/quantity.h"
#include "model/terms.h"
#include "num/newton.h"

/* What the user asks to have fitted. */
struct specification {
    const struct law *law;
    struct values fixed, start;
    bool common[MAX_PARAMETERS];
    bool thorough; /* a lone sample can afford more starting points than one of thousands */
};

#define ALL_GROUPS SIZE_MAX
#define NO_SLOT SIZE_MAX

struct slot {
    size_t parameter;
    size_t group; /* within the problem, or ALL_GROUPS */
};

/* A further term of the objective. It adds its derivatives, unless they are NULL. */
struct penalty {
    double (*add)(const void *context, const double *point, double *gradient, double *hessian);
    const void *context;
    double latest_threshold; /* the place on the axis beyond which a threshold gives the term no value */
};

struct problem {
    const struct specification *specification;
    const struct law *law;
    const struct terms *terms; /* of each group */
    size_t groups, size;
    struct slot *slot;
    size_t *index; /* the slot of each parameter of each group, or NO_SLOT where it is fixed */
    double *unit;
    double mass;
    const struct penalty *penalty; /* may be NULL */
};

void problem_init(struct problem *problem, const struct specification *specification,
                  const struct terms *terms, size_t groups, struct arena *arena);

static inline size_t problem_slot(const struct problem *problem, size_t group, size_t parameter)
{
    return problem->index[group * problem->law->parameters + parameter];
}

static inline const struct parameter *problem_parameter(const struct problem *problem, size_t slot)
{
    return &problem->law->parameter[problem->slot[slot].parameter];
}

static inline const struct range *problem_range(const struct problem *problem, size_t slot)
{
    return &problem->law->range[problem->slot[slot].parameter];
}

/* Whether the end of a parameter's range, on the side that this sign gives, belongs to the range. */
static inline bool problem_has_boundary(const struct problem *problem, size_t slot, double sign)
{
    return problem->law->has_boundary[problem->slot[slot].parameter][sign > 0];
}

static inline bool problem_is_on_boundary(const struct problem *problem, const double *point, size_t slot)
{
    return fabs(point[slot]) == COORDINATE_EDGE && problem_has_boundary(problem, slot, point[slot]);
}

/* All of one group's coordinates at a point, fixed ones too. */
void problem_coordinates(const struct problem *problem, size_t group, const double *point,
                         double *coordinate);

/* The log-likelihood with any penalty. Pass NULL for both derivatives to have the value alone. */
double problem_evaluate(const struct problem *problem, const double *point, double *gradient,
                        double *hessian);
struct objective problem_objective(const struct problem *problem);

/* Whether a double can hold every parameter. */
bool problem_in_range(const struct problem *problem, const double *point);

/* The place on the axis that a threshold parameter cannot pass. */
double problem_threshold(const struct problem *problem, size_t slot);

/* A quantity's coordinate in one group, or a contrast's. Its derivatives go to whichever arrays are
 * given; a Hessian needs a gradient. */
double problem_quantity(const struct problem *problem, const struct quantity *quantity, size_t group,
                        const double *point, double *gradient, double *hessian);

/* The slot whose coordinate, or minus whose coordinate, the quantity is; else NO_SLOT. */
size_t problem_slot_of(const struct problem *problem, const struct quantity *quantity, size_t group);

#endif
