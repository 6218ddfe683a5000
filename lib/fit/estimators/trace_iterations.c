/* Climbing again to a maximum that is known, by a method whose iterations are to be seen. */
#include "fit/estimators/estimator.h"

#include "fit/start/starts.h"
#include "law/combined/parts.h"
#include "model/hazard_line_fit.h"
#include "num/logspace.h"

/* A local peak has twins and spikes that are as high. */
static bool is_elsewhere(const struct fit *top, const double *point)
{
    const struct model *model = top->model;
    for (size_t s = 0; s < model->size && law_takes_local_peak(model->law); s++)
        if (square(point[s] - top->point[s]) > 1e-8 * top->covariance[s * (model->size + 1)])
            return true;
    return false;
}

double *fit_retrace(const struct fit *top, ascent_method *method, const void *context,
                    const struct tracer *tracer, struct arena *arena)
{
    static const double share_of_the_way[] = {0, 0.5, 0.8, 0.95, 0.995, 1};
    const struct model *model = top->model;
    const struct starts starts = starts_new(model, HAZARD_LINE_ROUGH, arena);
    double *first = arena_doubles(arena, model->size), *start = arena_doubles(arena, model->size),
           *point = arena_doubles(arena, model->size);
    starts_point(&starts, 0, first, arena);
    for (size_t i = 0; i < COUNT_OF(share_of_the_way); i++) {
        for (size_t s = 0; s < model->size; s++)
            point[s] = start[s] =
                top->edge[s] ? top->point[s] : first[s] + share_of_the_way[i] * (top->point[s] - first[s]);
        if (!(method(context, top, point, NULL, arena) >
              top->loglik - model_noise(model, top->loglik, 1e-11)) ||
            is_elsewhere(top, point))
            continue;
        if (tracer)
            method(context, top, start, tracer, arena);
        return point;
    }
    return NULL;
}
