/* The kinds of quantity: a function each, and a row in the table at the end. quantity.h explains the row. */
#include "model/causes/causes.h"
#include "model/quantity.h"
#include "model/stratum.h"

static void parameter(const struct quantity *quantity, const struct member *member, enum order order,
                      struct jet *jet)
{
    const double own = member->coordinate[quantity->parameter];
    const int lengthens = member->law->parameter[quantity->parameter].lengthens;
    jet_constant(jet, law_variables(member->law, order),
                 quantity->sign * (own == COORDINATE_ABSENT ? lengthens * (double)INFINITY : own));
    if (order == WITH_DERIVATIVES)
        jet->part[1 + quantity->parameter] = quantity->sign;
}

static void mean(const struct quantity *quantity, const struct member *member, enum order order,
                 struct jet *jet)
{
    (void)quantity;
    member_mean_jet(member, order, jet);
}

static void quantile(const struct quantity *quantity, const struct member *member, enum order order,
                     struct jet *jet)
{
    member_place_jet(member, quantity->argument, order, jet);
}

static bool is_at_birth(const struct quantity *quantity, const struct member *member)
{
    return !member->law->whole_line && quantity->argument <= 0;
}

static void survival(const struct quantity *quantity, const struct member *member, enum order order,
                     struct jet *jet)
{
    if (is_at_birth(quantity, member))
        jet_constant(jet, law_variables(member->law, order), -INFINITY);
    else
        member_jet(member, LOG_CUMHAZ, law_axis(member->law, quantity->argument), order, jet);
    for (size_t i = 0; i < jet_parts(jet->variables); i++)
        jet->part[i] = -jet->part[i];
}

static void hazard(const struct quantity *quantity, const struct member *member, enum order order,
                   struct jet *jet)
{
    const bool at_birth = is_at_birth(quantity, member);
    member_jet(member, LOG_HAZARD, law_axis(member->law, at_birth ? NEAR_ZERO : quantity->argument), order,
               jet);
    /* A hazard that still moves so near 0 is on its way to 0 or inf. */
    const double change = at_birth ? jet_value(jet) - member_value(member, LOG_HAZARD, sqrt(NEAR_ZERO)) : 0;
    if (fabs(change) > 1e-9)
        jet_constant(jet, jet->variables, copysign(INFINITY, change));
}

static void incidence(const struct quantity *quantity, const struct member *member, enum order order,
                      struct jet *jet)
{
    member_incidence_jet(member, quantity->cause, quantity->argument, order, jet);
}

static void share(const struct quantity *quantity, const struct member *member, enum order order,
                  struct jet *jet)
{
    member_incidence_jet(member, quantity->cause, INFINITY, order, jet);
}

const struct quantity_kind quantity_kinds_of_causes[] = {
    {"share", VALUES_PROBABILITY, USES_INTEGRAL, share},
    {"incidence:T", VALUES_PROBABILITY, USES_INTEGRAL, incidence},
    {0},
};

const struct quantity_kind quantity_kind_parameter = {"", VALUES_REAL, POWER_OF_SCALE | MONOTONE, parameter};

/* Its target's predictor makes the parameter's coordinate the coefficient. */
const struct quantity_kind quantity_kind_coefficient = {"", VALUES_REAL, 0, parameter};

const struct quantity_kind quantity_kinds[] = {
    {"loglik", VALUES_REAL, 0, NULL},
    {"mean", VALUES_TIME, USES_MEAN | POWER_OF_SCALE | MONOTONE, mean},
    {"quantile:P", VALUES_TIME, USES_QUANTILE | POWER_OF_SCALE | MONOTONE, quantile},
    {"survival:T", VALUES_SURVIVAL, IS_SURVIVAL | MONOTONE, survival},
    {"hazard:T", VALUES_POSITIVE, USES_HAZARD | POWER_OF_SCALE | MONOTONE, hazard},
    {0},
};
