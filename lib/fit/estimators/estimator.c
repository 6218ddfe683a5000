#include "fit/estimators/estimator.h"

const struct estimator *const estimators[] = {&estimator_mle, &estimator_em, &estimator_blue, &estimator_amle,
                                              NULL};

bool require_linear_cumhaz(const char *method, const struct law *law, struct error *error)
{
    return law->family->linear_cumhaz ||
           bad_usage(error,
                     "method %s is for the families exp and exp2 alone, not %.60s; choose another with -m",
                     method, law->name);
}

static bool estimate(const struct analysis *analysis, struct fit *fits, struct arena *arena,
                     struct error *error)
{
    (void)error;
    for (size_t i = 0; i < analysis->parts; i++)
        fit_maximum(&fits[i], &analysis->problem[i], &(struct fit_effort){NEWTON_EXACT, NULL}, arena);
    return true;
}

static void trace(const struct analysis *analysis, size_t part, const struct fit *top,
                  const struct tracer *tracer, struct arena *arena)
{
    if (!fit_retrace(top, newton_ascent, NULL, tracer, arena_doubles(arena, analysis->problem[part].size),
                     arena))
        tracer->visit(tracer->listener, top->point, top->loglik);
}

const struct estimator estimator_mle = {"mle", false, estimate, trace};
