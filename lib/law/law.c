#include "law/law.h"

#include "law/compile.h"
#include "law/formula.h"

#include <stdlib.h>

struct law *law_of_family(const struct family *family)
{
    struct law *law = memory_zeroed(1, sizeof *law);
    law->family = family;
    law->name = memory_text(family->name, strlen(family->name));
    law->whole_line = family->whole_line;
    for (size_t i = 0; i < MAX_PARAMETERS && family->parameter[i].name; i++, law->parameters++) {
        const enum parameter_kind kind = family->parameter[i].kind;
        const bool real = kind == PARAMETER_LOG_TIME || kind == PARAMETER_LOCATION ||
                          kind == PARAMETER_EARLIEST || kind == PARAMETER_LATEST;
        law->parameter[i] = family->parameter[i];
        law->has_boundary[i][0] = law->has_boundary[i][1] = kind == PARAMETER_ODDS;
        law->range[i] = range_between(real ? -INFINITY : 0, INFINITY);
    }
    struct error error;
    if (!law_derive(law, WITH_DERIVATIVES, &error))
        abort(); /* a slip in a built-in formula, which the family battery meets first */
    for (size_t i = 0; i < MAX_LIMITS && family->limit[i].family; i++)
        law->limit[i] = law_of_family(family->limit[i].family);
    return law;
}

struct law *law_new(struct span text, struct error *error)
{
    if (span_has(text, ':'))
        return formula_law(text, error);
    const struct family *family = family_find(text);
    if (family)
        return law_of_family(family);
    error_set(
        error, EXIT_USAGE,
        "unknown family '%.*s'; give a formula after cdf:, sf: or cumhaz:, or one of:", SPAN_SHOWN(text));
    for (size_t i = 0; families[i]; i++)
        error_offer(error, families[i]->name);
    return NULL;
}

void law_free(struct law *law)
{
    if (!law)
        return;
    law_forget_programs(law);
    for (size_t i = 0; i < MAX_LIMITS; i++)
        law_free(law->limit[i]);
    free(law->own_family);
    free(law->name);
    free(law);
}

size_t law_parameter_of_kind(const struct law *law, enum parameter_kind kind)
{
    size_t i = 0;
    while (i < law->parameters && law->parameter[i].kind != kind)
        i++;
    return i;
}

double law_value(const struct law *law, enum term term, const double *coordinate, double t)
{
    if (!law->whole_line && t <= 0 && term != LOG_DENSITY && term != LOG_HAZARD)
        return term == LOG_SURVIVAL ? 0 : -INFINITY;
    double value = 0;
    program_run(law->term[term][VALUE_ONLY], coordinate, t, law_axis(law, t), &value);
    return value;
}

void law_jet(const struct law *law, enum term term, const double *coordinate, double x, enum order order,
             struct jet *jet)
{
    jet->variables = law_variables(law, order);
    program_run(law->term[term][order], coordinate, law_time(law, x), x, jet->part);
}

void law_sum(const struct law *law, enum term term, const double *coordinate, const struct points *points,
             struct jet *sum)
{
    if (points->count == 0)
        return;
    kernel *fast = term == LOG_DENSITY    ? law->family->sum_log_density
                   : term == LOG_SURVIVAL ? law->family->sum_log_survival
                                          : NULL;
    if (!fast || !fast(coordinate, points, sum))
        program_sum(law->term[term][sum->variables ? WITH_DERIVATIVES : VALUE_ONLY], coordinate, points,
                    sum->part);
}
