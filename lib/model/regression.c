#include "model/regression.h"

#include "law/support.h"

#include <string.h>

static bool find_target(const struct law *base, struct span name, unsigned *bit, struct error *error)
{
    struct parameter_name found = {base->usual_target, false};
    if (name.text ? law_has_name(base, name, &found) : found.parameter != NO_PARAMETER) {
        *bit = (found.reciprocal ? VARYING_RECIPROCAL : 1u) << found.parameter;
    } else if (!name.text || span_is(name, "time")) {
        *bit = VARYING_TIME;
    } else if (span_is(name, "hazard")) {
        *bit = VARYING_HAZARD;
    } else {
        error_set(error, EXIT_USAGE, "-x: %.60s has no parameter '%.*s'; use one of:", base->name,
                  SPAN_SHOWN(name));
        law_offer_names(base, error);
        error_offer(error, "time, hazard");
        return false;
    }
    if (*bit == VARYING_TIME && law_has_set_end(base))
        return bad_usage(error,
                         "-x: a stretch of time would move the ends of the support; name the parameter "
                         "that the terms act on, as in %s~, or use hazard~",
                         base->parameter->name);
    for (size_t i = 0; i < base->parameters; i++)
        if (base->parameter[i].edge == EDGE_LATEST && !base->parameter[i].is_gradual &&
            *bit & (VARYING_TIME | 1u << i))
            return bad_usage(
                error,
                "-x: each unit would have its own %s, and no standard error or interval holds "
                "for the coefficients of an end of the support; let another parameter vary, or give "
                "the units that differ their own groups",
                base->parameter[i].name);
    return base->threshold == NO_PARAMETER || base->parameter[base->threshold].is_gradual ||
           !(*bit & (VARYING_TIME | 1u << base->threshold)) ||
           bad_usage(error,
                     "-x: under '%.*s' each unit of %.60s would have its own threshold, and no standard "
                     "error or interval holds for the coefficients of one; let the scale vary, or give the "
                     "units that differ their own groups",
                     SPAN_SHOWN(name), base->name);
}

static size_t parameter_of_bit(const struct law *law, unsigned bit)
{
    if (bit == VARYING_TIME || bit == VARYING_HAZARD)
        return bit == VARYING_TIME ? law->time : law->hazard;
    return (size_t)__builtin_ctz(bit < VARYING_TIME ? bit : bit / VARYING_RECIPROCAL);
}

static struct parameter as_coefficient(const struct parameter *own, struct span name, struct arena *arena)
{
    return (struct parameter){arena_printf(arena, "%s~%.*s", own->name, (int)name.length, name.text),
                              RANGE_REAL, .is_place = own->is_place};
}

static bool changes_between_steps(const struct covariates *covariates, const double *x)
{
    for (size_t c = 0; covariates->steps && c < covariates->conditions.count; c++)
        for (size_t stage = covariates->first_stage[c] + 1; stage < covariates->first_stage[c + 1]; stage++)
            if (x[stage] != x[stage - 1])
                return true;
    return false;
}

static bool check_slope(const struct regression *regression, size_t i, const struct covariates *covariates,
                        struct error *error)
{
    const struct slope *slope = &regression->slope[i];
    const struct parameter *target = &regression->law->parameter[slope->parameter];
    struct coefficient_name found;
    if (!regression_has_name(regression, span_of(slope->named.name), &found) || found.slope != i)
        return bad_data(error,
                        "two coefficients would be named %.100s; leave out a term that is given twice, or "
                        "rename a column",
                        slope->named.name);
    return target->stretches || target->scales_hazard ||
           !changes_between_steps(covariates, covariates->regressor[i].x) ||
           bad_usage(error,
                     "%.100s would change between steps, but only what stretches time or multiplies the "
                     "hazard can; write time~ or hazard~ before the term",
                     slope->named.name);
}

static bool name_coefficients(struct regression *regression, const struct covariates *covariates,
                              const unsigned *bit, struct arena *arena, struct error *error)
{
    const struct law *law = regression->law;
    size_t coefficients = regression->slopes;
    for (size_t i = 0; i < law->parameters; i++) {
        struct parameter *intercept = &regression->intercept[i];
        *intercept = as_coefficient(&law->parameter[i], span_of("intercept"), arena);
        intercept->moves_time = law->parameter[i].moves_time;
        intercept->is_monotone = law->parameter[i].is_monotone;
        coefficients += !law_has_added(law, i);
    }
    for (size_t i = 0; i < regression->slopes; i++) {
        const struct regressor *regressor = &covariates->regressor[i];
        const size_t parameter = parameter_of_bit(law, bit[i]);
        const struct parameter named = as_coefficient(&law->parameter[parameter], regressor->name, arena);
        regression->slope[i] = (struct slope){
            named,
            parameter,
            {named.name, strlen(named.name) - regressor->name.length + regressor->term->name.length}};
    }
    for (size_t i = 0; i < regression->slopes; i++)
        if (!check_slope(regression, i, covariates, error))
            return false;
    return coefficients <= MAX_COEFFICIENTS ||
           bad_data(error, "the model has %zu coefficients; the limit is %d", coefficients, MAX_COEFFICIENTS);
}

struct regression *regression_new(const struct law *base, const struct covariates *covariates,
                                  struct arena *arena, struct error *error)
{
    unsigned bit[MAX_COEFFICIENTS], varying = 0;
    for (size_t i = 0; i < covariates->regressors; i++) {
        if (!find_target(base, covariates->regressor[i].term->target, &bit[i], error))
            return NULL;
        varying |= bit[i];
    }
    if (varying & varying / VARYING_RECIPROCAL) {
        const struct parameter *twice =
            &base->parameter[__builtin_ctz(varying & varying / VARYING_RECIPROCAL)];
        error_set(error, EXIT_USAGE, "-x: %s is 1 over %s, so give the terms to one of them",
                  twice->reciprocal, twice->name);
        return NULL;
    }
    struct regression *regression = arena_take(arena, 1, sizeof *regression);
    *regression =
        (struct regression){law_for_covariates(base, varying), covariates->regressors, covariates->regressors,
                            .slope = arena_take(arena, covariates->regressors, sizeof(struct slope))};
    if (name_coefficients(regression, covariates, bit, arena, error))
        return regression;
    law_free(regression->law);
    return NULL;
}

static bool has_intercept(const struct law *law, size_t parameter)
{
    return law_varies(law, parameter) && !law_has_added(law, parameter);
}

bool regression_has_name(const struct regression *regression, struct span name,
                         struct coefficient_name *found)
{
    for (size_t i = 0; i < regression->law->parameters; i++)
        if (has_intercept(regression->law, i) && span_is(name, regression->intercept[i].name)) {
            *found = (struct coefficient_name){i, NO_SLOPE};
            return true;
        }
    for (size_t i = 0; i < regression->slopes; i++)
        if (span_is(name, regression->slope[i].named.name)) {
            *found = (struct coefficient_name){regression->slope[i].parameter, i};
            return true;
        }
    return false;
}

bool regression_find_name(const struct regression *regression, struct span name,
                          struct coefficient_name *found, struct error *error)
{
    if (!regression)
        return bad_usage(error, "'%.*s' names a coefficient, but there are no covariates; give them with -x",
                         SPAN_SHOWN(name));
    if (regression_has_name(regression, name, found))
        return true;
    error_set(error, EXIT_USAGE, "the model has no coefficient '%.*s'; use one of:", SPAN_SHOWN(name));
    for (size_t i = 0; i < regression->law->parameters; i++)
        if (has_intercept(regression->law, i))
            error_offer(error, regression->intercept[i].name);
    for (size_t i = 0; i < regression->slopes; i++)
        error_offer(error, regression->slope[i].named.name);
    return false;
}

size_t coefficients_of(const struct law *law, const struct regression *regression, size_t parameter,
                       struct coefficient_name name[MAX_COEFFICIENTS])
{
    size_t count = 0;
    if (!law_has_added(law, parameter))
        name[count++] = (struct coefficient_name){parameter, NO_SLOPE};
    for (size_t i = 0; regression && i < regression->slopes; i++)
        if (regression->slope[i].parameter == parameter)
            name[count++] = (struct coefficient_name){parameter, i};
    return count;
}

const struct parameter *coefficient_named(const struct law *law, const struct regression *regression,
                                          struct coefficient_name name)
{
    if (!regression || !law_varies(law, name.parameter))
        return &law->parameter[name.parameter];
    return name.slope == NO_SLOPE ? &regression->intercept[name.parameter]
                                  : &regression->slope[name.slope].named;
}
