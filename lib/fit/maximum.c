#include "fit/maximum.h"

#include "fit/causes.h"

void fit_maximum(struct fit *fit, const struct model *model, double tolerance, const struct fit *like,
                 struct arena *arena)
{
    (model->specification->cause ? fit_causes : fit_by_search)(fit, model, tolerance, like, arena);
}

struct fit *fits_by_likelihood(const struct analysis *analysis, double tolerance, const struct fit *like,
                               struct arena *arena)
{
    struct fit *fits = fits_new(analysis, arena);
    for (size_t i = 0; i < analysis->parts; i++)
        fit_maximum(&fits[i], &analysis->model[i], tolerance,
                    like && like[i].flag == FLAG_OK ? &like[i] : NULL, arena);
    fits_join(analysis, fits, arena);
    return fits;
}
