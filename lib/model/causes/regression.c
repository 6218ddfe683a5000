/* The causes' regressions as one. */
#include "model/regression.h"

#include "sample/sample.h"

static struct parameter of_cause(struct parameter named, struct span label, struct arena *arena)
{
    named.name = arena_printf(arena, "%s.%.*s", named.name, (int)label.length, label.text);
    return named;
}

struct regression *regression_of_causes(const struct regression *const *own, const struct law *base,
                                        struct arena *arena, struct error *error)
{
    const size_t causes = base->parts, regressors = own[0]->regressors,
                 coefficients = causes * regressors + base->parameters;
    const struct law *part[MAX_CAUSES];
    struct span label[MAX_CAUSES];
    for (size_t j = 0; j < causes; j++) {
        part[j] = own[j]->law;
        label[j] = base->part[j].label;
    }
    if (coefficients > MAX_COEFFICIENTS) {
        error_set(error, EXIT_DATA, "the causes have %zu coefficients in all; the limit is %d", coefficients,
                  MAX_COEFFICIENTS);
        return NULL;
    }
    struct regression *all = arena_take(arena, 1, sizeof *all);
    *all = (struct regression){law_of_causes(part, label, causes, error), causes * regressors, regressors,
                               .slope = arena_take(arena, causes * regressors, sizeof(struct slope))};
    for (size_t j = 0; all->law && j < causes; j++) {
        const size_t first = all->law->part[j].first;
        for (size_t i = 0; i < part[j]->parameters; i++)
            all->intercept[first + i] = of_cause(own[j]->intercept[i], label[j], arena);
        for (size_t s = 0; s < regressors; s++) {
            const struct slope *slope = &own[j]->slope[s];
            all->slope[j * regressors + s] = (struct slope){of_cause(slope->named, label[j], arena),
                                                            first + slope->parameter, slope->term};
        }
    }
    return all->law ? all : NULL;
}
