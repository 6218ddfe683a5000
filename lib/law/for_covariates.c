/* A family's law, made ready for parameters that differ from unit to unit. */
#include "base/memory.h"
#include "law/compile.h"
#include "law/law.h"

#include <string.h>

static size_t add_multiplier(struct law *law, struct parameter parameter)
{
    parameter.range = (struct range)RANGE_POSITIVE;
    parameter.is_added = true;
    parameter.is_monotone = parameter.lengthens != 0;
    law->parameter[law->parameters] = parameter;
    law->varying |= 1u << law->parameters;
    return law->parameters++;
}

static void take_reciprocal(struct law *law, size_t i)
{
    law->parameter[i].reciprocal = law->base->parameter[i].name;
    law->parameter[i].name = law->base->parameter[i].reciprocal;
    law->parameter[i].lengthens *= -1;
}

/* On an edge a parameter would feel no covariate, so one that varies has none. */
static void relax_facts(struct law *law, size_t i)
{
    struct parameter *parameter = &law->parameter[i];
    if (parameter->edge == EDGE_ODDS)
        law->peaks = SEVERAL_PEAKS;
    if (law->peaks == ONE_PEAK && i != law->usual_target)
        law->peaks = RARELY_SEVERAL_PEAKS;
    parameter->edge = EDGE_NONE;
    parameter->is_closed[0] = parameter->is_closed[1] = false;
}

struct law *law_for_covariates(const struct law *base, unsigned varying)
{
    struct law *law = memory_zeroed(1, sizeof *law);
    memcpy(law, base, offsetof(struct law, term));
    law->base = base;
    law->reciprocals = varying / VARYING_RECIPROCAL;
    law->varying = varying % VARYING_TIME | law->reciprocals;
    law->straight = law->starts_near_peak = false;
    for (size_t i = 0; i < law->parameters; i++)
        if (law->reciprocals >> i & 1)
            take_reciprocal(law, i);
    if (varying & VARYING_TIME)
        law->time =
            add_multiplier(law, (struct parameter){"time", .lengthens = !law->whole_line, .stretches = true});
    if (varying & VARYING_HAZARD)
        law->hazard =
            add_multiplier(law, (struct parameter){"hazard", .lengthens = -1, .scales_hazard = true});
    for (size_t i = 0; i < law->parameters; i++)
        if (law_varies(law, i))
            relax_facts(law, i);
        else if (varying & VARYING_TIME && parameter_side(&law->parameter[i]))
            law->parameter[i].edge = EDGE_NONE; /* each unit has its own */
    struct error unused;                        /* the base has been read */
    law_compile(law, WITH_DERIVATIVES, &unused);
    return law;
}

bool law_slopes_change_shape(const struct law *law, size_t parameter)
{
    if (parameter == law->hazard)
        return !law->linear_cumhaz && !law->base->straight;
    return law_varies(law, parameter) && parameter != law->usual_target &&
           !law->parameter[parameter].stretches && !law->parameter[parameter].scales_hazard;
}
