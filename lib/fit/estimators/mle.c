/* Maximum likelihood, by Newton's method. */
#include "fit/estimators/estimator.h"
#include "fit/maximum.h"

static bool estimate(const struct analysis *analysis, struct fit *fits, struct arena *arena,
                     struct error *error)
{
    (void)error;
    for (size_t i = 0; i < analysis->parts; i++)
        fit_maximum(&fits[i], &analysis->model[i], NEWTON_EXACT, NULL, arena);
    return true;
}

static double newton_ascent(const void *context, const struct fit *top, double *point,
                            const struct tracer *tracer, struct arena *arena)
{
    (void)context;
    const struct objective objective = model_objective(top->model);
    struct optimum optimum = optimum_new(objective.size, arena);
    memcpy(optimum.point, point, objective.size * sizeof *point);
    newton_climb(&objective, &(struct newton_options){top->edge, NEWTON_EXACT, tracer}, &optimum, arena);
    memcpy(point, optimum.point, objective.size * sizeof *point);
    return optimum.value;
}

static void trace(const struct analysis *analysis, size_t part, const struct fit *top,
                  const struct tracer *tracer, struct arena *arena)
{
    (void)analysis, (void)part;
    if (!fit_retrace(top, newton_ascent, NULL, tracer, arena))
        tracer->visit(tracer->listener, top->point, top->loglik);
}

const struct estimator estimator_mle = {"mle", estimate, trace, NULL, true};
