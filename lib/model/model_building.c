/* From a specification and strata to a model, and from a model to its parts. */
#include "model/hazard_line_fit.h"
#include "model/model.h"
#include "num/logspace.h"

#include <string.h>

uint32_t coefficient_followers(const struct specification *specification, struct coefficient_name name)
{
    const struct ties *ties = specification->ties;
    const struct regression *regression = specification->regression;
    uint32_t followers = 0;
    if (ties && name.slope == NO_SLOPE)
        for (size_t i = name.parameter + 1; i < specification->law->parameters; i++)
            followers |= (uint32_t)(ties->parameter[i] == name.parameter) << i;
    else if (ties && regression)
        for (size_t s = name.slope + 1; s < regression->slopes; s++)
            followers |= (uint32_t)(ties->slope[s] == name.slope) << regression->slope[s].parameter;
    return followers;
}

/* One that causes share goes by its plain name. */
static const struct parameter *named(const struct specification *specification, struct coefficient_name name,
                                     bool is_plain)
{
    if (!is_plain)
        return coefficient_named(specification->law, specification->regression, name);
    const size_t cause = law_part_of(specification->law, name.parameter);
    name.parameter -= specification->law->part[cause].first;
    if (specification->regression && name.slope != NO_SLOPE)
        name.slope %= specification->regression->regressors;
    return named(specification->cause[cause], name, false);
}

/* Adds the columns that are shared, with ALL_GROUPS, or else one group's own. */
static size_t add_columns(const struct model *model, size_t group, size_t groups,
                          struct design_column *column)
{
    const struct specification *specification = model->specification;
    const bool is_shared = group == ALL_GROUPS;
    const size_t first = is_shared ? 0 : group, end = is_shared ? groups : group + 1;
    size_t columns = 0;
    for (size_t i = 0; i < model->law->parameters; i++) {
        struct coefficient_name name[MAX_COEFFICIENTS];
        for (size_t j = 0, count = coefficients_of(model->law, specification->regression, i, name); j < count;
             j++) {
            const size_t s = name[j].slope;
            if (coefficient_is_common(specification, name[j]) != is_shared ||
                coefficient_is_fixed(specification, name[j]) || coefficient_is_tied(specification, name[j]))
                continue;
            const uint32_t tied = coefficient_followers(specification, name[j]);
            column[columns++] =
                (struct design_column){i,
                                       group,
                                       first,
                                       end,
                                       model->centring && s != NO_SLOPE
                                           ? model->centring->typical + model_centring_index(model, first, s)
                                           : NULL,
                                       named(specification, name[j], tied),
                                       s,
                                       tied};
        }
    }
    return columns;
}

/* With the fixed slopes' share at typical values, which differs from group to group. */
static const double *offsets_of_groups(const struct model *model, size_t groups, struct arena *arena)
{
    const struct specification *specification = model->specification;
    double *offset = arena_doubles(arena, groups * MAX_PARAMETERS);
    for (size_t g = 0; g < groups; g++) {
        double *own = memcpy(offset + g * MAX_PARAMETERS, specification->fixed.coordinate,
                             sizeof specification->fixed.coordinate);
        for (size_t s = 0; s < specification->regression->slopes; s++)
            if (slope_is_fixed(specification, s))
                own[specification->regression->slope[s].parameter] +=
                    specification->fixed.slope[s] *
                    model->centring->typical[model_centring_index(model, g, s)];
    }
    return offset;
}

struct model model_with_strata(const struct model *like, const struct stratum *stratum)
{
    struct model model = *like;
    model.stratum = stratum;
    model.strata = model.design.rows;
    model.size = model.design.columns;
    model.mass = 0;
    for (size_t row = 0; row < model.strata; row++)
        model.mass += stratum_mass(&stratum[row]);
    return model;
}

/* An intercept that lies far from the data moves as far as the slopes can carry it. */
double model_relative_unit(const struct model *model, size_t coefficient)
{
    const struct design_column *column = model_column(model, coefficient);
    const double *unit = model->centring->unit;
    if (column->x)
        return unit[model_centring_index(model, column->first_row, column->slope)];
    double squares = 1;
    for (const struct design_entry *entry = design_row(&model->design, column->first_row);
         entry < design_row(&model->design, column->first_row + 1); entry++)
        if (entry->parameter == column->parameter && model_column(model, entry->column)->x)
            squares += square(entry->x * model_relative_unit(model, entry->column));
    return sqrt(squares);
}

static struct model with_design(struct model model, size_t groups, const struct stratum *stratum,
                                struct arena *arena)
{
    const struct specification *specification = model.specification;
    const struct regression *regression = specification->regression;
    struct design_column *column = arena_take(
        arena, groups * (model.law->parameters + (regression ? regression->slopes : 0)), sizeof *column);
    size_t columns = add_columns(&model, ALL_GROUPS, groups, column);
    for (size_t g = 0; g < groups; g++)
        columns += add_columns(&model, g, groups, column + columns);
    model.design = design_new(
        groups, regression ? offsets_of_groups(&model, groups, arena) : specification->fixed.coordinate,
        regression ? MAX_PARAMETERS : 0, column, columns, arena);
    model.unit = arena_doubles(arena, columns);
    double spread = 0;
    for (size_t c = 0, measured = groups; c < columns; c++) {
        if (column[c].named->is_place && measured != column[c].first_row)
            spread =
                1 / hazard_line_of(&stratum[measured = column[c].first_row], HAZARD_LINE_ROUGH, arena).slope;
        model.unit[c] =
            (column[c].named->is_place ? spread : 1) * (regression ? model_relative_unit(&model, c) : 1);
    }
    return model_with_strata(&model, stratum);
}

struct model model_new(const struct specification *specification, size_t groups,
                       const struct stratum *stratum, struct arena *arena)
{
    return with_design((struct model){specification, .law = specification->law}, groups, stratum, arena);
}

const struct stratum *strata_for(const struct specification *specification, const struct sample *sample,
                                 struct arena *arena)
{
    struct stratum *stratum = strata_of_sample(sample, specification->law->whole_line, arena);
    if (specification->cause)
        strata_add_causes(stratum, sample, specification->law, arena);
    return stratum;
}

static bool thresholds_suit_causes(const struct specification *specification, const struct stratum *stratum,
                                   size_t groups, struct error *error)
{
    for (size_t i = 0; i < specification->law->parameters; i++) {
        const struct parameter *own = &specification->law->parameter[i];
        for (size_t g = 0;
             own->edge == EDGE_EARLIEST && !own->is_gradual && !specification->fixed.given[i] && g < groups;
             g++)
            for (const struct gap *gap = stratum[g].causes->joint;
                 gap < stratum[g].causes->joint + stratum[g].causes->joints; gap++)
                if (gap->from == gap->to && gap_may_be_from(gap, law_part_of(specification->law, i)))
                    return bad_usage(
                        error,
                        "the likelihood would jump as %.100s passed each masked failure, and no standard "
                        "error or interval holds then; give it with --fix, or choose another family",
                        own->name);
    }
    return true;
}

static bool loads_suit_causes(const struct sample *sample, struct error *error)
{
    for (size_t i = 0; sample->frame.causes > 1 && sample->frame.systems > 0 && i < sample->rows; i++) {
        const struct row row = sample_row(sample, i);
        if (row_is_loaded(&sample->frame, &row) && row.status != STATUS_FAIL && row.status != STATUS_RIGHT &&
            row.causes != ANY_CAUSE)
            return bad_data(error, "a missed failure of a load-sharing system has a cause, which its term "
                                   "cannot use; write NA for it");
    }
    return true;
}

struct model model_of_cause(const struct model *whole, size_t row, size_t cause,
                            const struct stratum *stratum, struct arena *arena)
{
    const struct specification *own = whole->specification->cause[cause];
    struct specification *specification = arena_duplicate(arena, own, 1, sizeof *own);
    specification->thorough = whole->specification->thorough;
    struct model bare = {specification, specification->law, .first_row = whole->first_row + row,
                         .covariates = whole->covariates};
    if (specification->regression) {
        const struct centring *all = whole->centring;
        const size_t first = cause * whole->covariates->regressors * all->groups;
        struct centring *centring = arena_take(arena, 1, sizeof *centring);
        *centring = (struct centring){all->groups, all->centre + first, all->typical + first,
                                      all->spread + first, all->unit + first};
        bare.centring = centring;
    }
    return with_design(bare, 1, stratum, arena);
}

size_t model_coefficient_of_cause(const struct model *whole, size_t row, size_t cause,
                                  const struct design_column *own)
{
    const struct design_entry *entry = design_row(&whole->design, row);
    for (;; entry++) {
        const struct design_column *column = model_column(whole, entry->column);
        if (entry->parameter == whole->law->part[cause].first + own->parameter &&
            (column->x ? column->slope % whole->covariates->regressors : NO_SLOPE) == own->slope)
            return entry->column;
    }
}

bool model_of_sample(struct model *model, const struct specification *specification,
                     const struct sample *sample, struct arena *arena, struct error *error)
{
    const struct stratum *stratum = strata_for(specification, sample, arena);
    struct model bare = {specification, .law = specification->law};
    if (specification->cause &&
        !(loads_suit_causes(sample, error) &&
          thresholds_suit_causes(specification, stratum, sample->frame.groups, error)))
        return false;
    if (specification->regression) {
        struct centring *centring = arena_take(arena, 1, sizeof *centring);
        bare.covariates = sample->frame.covariates;
        bare.centring = centring;
        if (!centring_find(centring, specification, bare.covariates, stratum, sample->frame.groups, arena,
                           error))
            return false;
    }
    *model = with_design(bare, sample->frame.groups, stratum, arena);
    return true;
}

struct model model_part(const struct model *whole, const struct model *before, struct arena *arena)
{
    struct model part = *whole;
    part.first_row = before ? before->first_row + before->strata : 0;
    part.first_coefficient = before ? before->first_coefficient + before->size : 0;
    part.unit += part.first_coefficient;
    part.design = design_part(&whole->design, part.first_row, part.first_coefficient, arena);
    return model_with_strata(&part, whole->stratum + part.first_row);
}
