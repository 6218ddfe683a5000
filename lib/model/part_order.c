#include "model/part_order.h"

#include "law/combined/parts.h"

/* A parameter's slope on the same regressor as another slope, or NO_SLOPE. */
static size_t slope_like(const struct regression *regression, size_t other, size_t parameter)
{
    const char *regressor = strchr(regression->slope[other].named.name, '~');
    for (size_t s = 0; s < regression->slopes; s++)
        if (regression->slope[s].parameter == parameter &&
            strcmp(strchr(regression->slope[s].named.name, '~'), regressor) == 0)
            return s;
    return NO_SLOPE;
}

static bool has_slopes_of(const struct specification *specification, size_t parameter, size_t other)
{
    const struct regression *regression = specification->regression;
    for (size_t s = 0; regression && s < regression->slopes; s++) {
        if (regression->slope[s].parameter != other)
            continue;
        const size_t own = slope_like(regression, s, parameter);
        if (own == NO_SLOPE || specification->common_slope[own] != specification->common_slope[s] ||
            ((slope_is_fixed(specification, s) || slope_is_fixed(specification, own)) &&
             specification->fixed.slope[own] != specification->fixed.slope[s]))
            return false;
    }
    return true;
}

static bool are_alike(const struct specification *specification, size_t i, size_t j)
{
    const struct values *fixed = &specification->fixed;
    return fixed->given[i] == fixed->given[j] && fixed->coordinate[i] == fixed->coordinate[j] &&
           specification->common[i] == specification->common[j] && has_slopes_of(specification, i, j) &&
           has_slopes_of(specification, j, i);
}

static bool is_weight(const struct law *law, size_t parameter)
{
    const struct law *owner = law_owner(law, &parameter);
    return owner->combiner == COMBINE_MIX && !law_has_added(owner, parameter);
}

/* Exchanging the parts changes the sign of each of the weight's coefficients. */
static bool fixes_off_zero(const struct specification *specification, size_t parameter)
{
    const struct regression *regression = specification->regression;
    for (size_t s = 0; regression && s < regression->slopes; s++)
        if (regression->slope[s].parameter == parameter && fabs(specification->fixed.slope[s]) > 0)
            return true;
    return specification->fixed.coordinate[parameter] != 0;
}

void specification_find_alike(const struct specification *specification, size_t alike[MAX_PARAMETERS])
{
    const struct law *law = specification->law;
    for (size_t i = 0; i < law->parameters; i++) {
        for (alike[i] = 0; alike[i] < i && !are_alike(specification, alike[i], i);)
            alike[i]++;
        if (is_weight(law, i) && fixes_off_zero(specification, i))
            alike[i] = NO_PARAMETER;
    }
}

bool specification_shares_parts(const struct specification *specification)
{
    const struct law *law = specification->law;
    const struct regression *regression = specification->regression;
    bool shares = false;
    for (size_t i = 0; i < law->parameters; i++)
        shares = shares || (specification->common[i] && law_has_in_pair(law, i));
    for (size_t s = 0; regression && s < regression->slopes; s++)
        shares = shares ||
                 (specification->common_slope[s] && law_has_in_pair(law, regression->slope[s].parameter));
    return shares;
}

/* The slopes on one regressor move as the coordinates do. */
void coefficients_order_parts(const struct member *by, const size_t *alike,
                              const struct regression *regression, double *coordinate, double *slope)
{
    const struct law *law = by->law;
    double before[MAX_COEFFICIENTS];
    for (size_t s = 0; regression && s < regression->slopes; s++)
        before[s] = slope[s];
    for (size_t s = 0; regression && s < regression->slopes; s++) {
        struct member slopes = {.law = law};
        for (size_t i = 0; i < law->parameters; i++) {
            const size_t own = slope_like(regression, s, i);
            slopes.coordinate[i] = own == NO_SLOPE ? 0 : before[own];
        }
        member_order_parts(&slopes, by, alike);
        slope[s] = slopes.coordinate[regression->slope[s].parameter];
    }
    struct member member = member_of(law, coordinate);
    member_order_parts(&member, by, alike);
    memcpy(coordinate, member.coordinate, law->parameters * sizeof *coordinate);
}

static void order_row(const struct model *model, const size_t *alike, size_t row, const double *point,
                      double *ordered)
{
    const struct specification *specification = model->specification;
    const struct member by = model_at(model, point, specification_shares_parts(specification) ? 0 : row);
    const struct predictor own = design_predictor(&model->design, row);
    double coordinate[MAX_PARAMETERS], slope[MAX_COEFFICIENTS] = {0}, *place[MAX_COEFFICIENTS];
    memcpy(coordinate, specification->fixed.coordinate, sizeof coordinate);
    for (const struct design_entry *entry = own.first; entry < own.end; entry++) {
        const struct design_column *column = model_column(model, entry->column);
        place[entry - own.first] = column->x ? &slope[column->slope] : &coordinate[entry->parameter];
        *place[entry - own.first] = point[entry->column];
    }
    coefficients_order_parts(&by, alike, specification->regression, coordinate, slope);
    for (const struct design_entry *entry = own.first; entry < own.end; entry++)
        ordered[entry->column] = *place[entry - own.first];
}

bool model_order_parts(const struct model *model, double *point, struct arena *arena)
{
    const struct arena_mark mark = arena_mark(arena);
    size_t alike[MAX_PARAMETERS];
    specification_find_alike(model->specification, alike);
    double *ordered = arena_doubles(arena, model->size);
    for (size_t row = 0; row < model->strata; row++)
        order_row(model, alike, row, point, ordered);
    bool changes = memcmp(ordered, point, model->size * sizeof *point) != 0;
    if (changes) { /* three parts have no other labelling if their weights are fixed, or vary */
        const double loglik = model_loglik(model, point, NULL, NULL);
        changes = fabs(model_loglik(model, ordered, NULL, NULL) - loglik) < model_noise(model, loglik, 1e-10);
    }
    if (changes)
        memcpy(point, ordered, model->size * sizeof *point);
    arena_release(arena, mark);
    return changes;
}
