#include "law/combined/parts.h"

#include "num/logspace.h"

bool law_has_combiner(const struct law *law, enum combiner how)
{
    bool has = law->combiner == how;
    for (size_t p = 0; p < law->parts; p++)
        has = has || law_has_combiner(law->part[p].law, how);
    return has;
}

bool law_has_in_pair(const struct law *law, size_t parameter)
{
    if (law_is_pair(law))
        return !law_has_added(law, parameter);
    const size_t part = law_part_of(law, parameter);
    return part < law->parts && law_has_in_pair(law->part[part].law, parameter - law->part[part].first);
}

bool law_may_have_no_top(const struct law *law)
{
    bool may = law_is_pair(law);
    for (size_t i = 0; i < law->parameters; i++)
        may = may || law->parameter[i].is_gradual;
    for (size_t p = 0; p < law->parts; p++)
        may = may || law_may_have_no_top(law->part[p].law);
    return may;
}

bool law_takes_local_peak(const struct law *law)
{
    bool takes = law->parts > 0 ? law->combiner != COMBINE_CAUSES : law_may_have_no_top(law);
    for (size_t p = 0; p < law->parts; p++)
        takes = takes || law_takes_local_peak(law->part[p].law);
    return takes;
}

const struct law *law_owner(const struct law *law, size_t *parameter)
{
    if (law->base && !law_has_added(law, *parameter))
        return law_owner(law->base, parameter);
    const size_t part = law_part_of(law, *parameter);
    if (part == law->parts)
        return law;
    *parameter -= law->part[part].first;
    return law_owner(law->part[part].law, parameter);
}

/* A law within the whole, with the coordinates and the marks of its own parameters. */
struct branch {
    struct member by;
    double *coordinate;
    const size_t *alike;
};

/* Those of a mixture of mixtures, or of a minimum of minima, taken as one. */
struct components {
    enum combiner how;
    size_t weight_mark, count;
    struct branch of[MAX_COMBINED_PARAMETERS];
    double median[MAX_COMBINED_PARAMETERS], log_weight[MAX_COMBINED_PARAMETERS];
};

static struct branch branch_of(const struct branch *whole, size_t part)
{
    const size_t first = whole->by.law->part[part].first;
    return (struct branch){member_part(&whole->by, part), whole->coordinate + first, whole->alike + first};
}

static bool are_twins(const struct law *a, const size_t *of_a, const struct law *b, const size_t *of_b)
{
    for (size_t i = 0; i < a->parameters && i < b->parameters; i++)
        if (of_a[i] != of_b[i] || of_a[i] == NO_PARAMETER)
            return false;
    return strcmp(a->name, b->name) == 0;
}

static bool may_reorder(const struct law *law, const size_t *alike)
{
    return law->combiner == COMBINE_MIN ||
           (law->combiner == COMBINE_MIX && alike[law_own_parameter(law)] != NO_PARAMETER);
}

bool law_has_twin_parts(const struct law *law, const size_t *alike)
{
    return may_reorder(law, alike) &&
           are_twins(law->part[0].law, alike, law->part[1].law, alike + law->part[1].first);
}

static bool is_opened(const struct components *components, const struct branch *branch)
{
    const struct law *law = branch->by.law;
    return law->combiner == components->how &&
           (law->combiner == COMBINE_MIN || branch->alike[law_own_parameter(law)] == components->weight_mark);
}

static void collect(struct components *components, const struct branch *branch, double log_weight)
{
    if (!is_opened(components, branch)) {
        components->median[components->count] = member_place(&branch->by, M_LN2);
        components->log_weight[components->count] = log_weight;
        components->of[components->count++] = *branch;
        return;
    }
    const double log_odds =
        components->how == COMBINE_MIX ? branch->coordinate[law_own_parameter(branch->by.law)] : 0;
    for (size_t p = 0; p < 2; p++) {
        const struct branch part = branch_of(branch, p);
        collect(components, &part, log_weight - log_one_plus_exp(p ? log_odds : -log_odds));
    }
}

/* Returns the logarithm of the branch's weight in the whole. */
static double set_weights(const struct components *components, const struct branch *branch, size_t *next)
{
    if (!is_opened(components, branch))
        return components->log_weight[(*next)++];
    const struct branch first = branch_of(branch, 0), second = branch_of(branch, 1);
    const double own = set_weights(components, &first, next), other = set_weights(components, &second, next);
    branch->coordinate[law_own_parameter(branch->by.law)] = own - other;
    return log_add(own, other);
}

static void exchange(double *a, double *b, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const double kept = a[i];
        a[i] = b[i];
        b[i] = kept;
    }
}

/* Returns whether any moved. */
static bool sort_twins(struct components *components)
{
    bool moved = false;
    for (size_t i = 0; i < components->count; i++)
        for (size_t j = i + 1; j < components->count; j++) {
            const struct branch *a = &components->of[i], *b = &components->of[j];
            if (!(components->median[j] < components->median[i]) ||
                !are_twins(a->by.law, a->alike, b->by.law, b->alike))
                continue;
            exchange(a->coordinate, b->coordinate, a->by.law->parameters);
            exchange(&components->median[i], &components->median[j], 1);
            exchange(&components->log_weight[i], &components->log_weight[j], 1);
            moved = true;
        }
    return moved;
}

static void order_branch(const struct branch *branch)
{
    const struct law *law = branch->by.law;
    if (!may_reorder(law, branch->alike)) {
        for (size_t p = 0; p < law->parts; p++) {
            const struct branch part = branch_of(branch, p);
            if (!member_lacks_cause(&branch->by, p))
                order_branch(&part);
        }
        return;
    }
    struct components components = {law->combiner, .weight_mark = law->combiner == COMBINE_MIX
                                                                      ? branch->alike[law_own_parameter(law)]
                                                                      : 0};
    collect(&components, branch, 0);
    for (size_t i = 0; i < components.count; i++)
        order_branch(&components.of[i]);
    if (sort_twins(&components) && law->combiner == COMBINE_MIX)
        set_weights(&components, branch, &(size_t){0});
}

void member_order_parts(struct member *member, const struct member *by, const size_t *alike)
{
    order_branch(&(struct branch){*by, member->coordinate, alike});
}
