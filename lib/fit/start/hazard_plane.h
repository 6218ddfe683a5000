/* A regression's rough reading of one row's data: the hazard line at typical values of the covariates, and
 * how far each regressor moves it along the axis. It is a Weibull regression, or an extreme-value one on the
 * whole line. */
#ifndef CENSOR_FIT_START_HAZARD_PLANE_H
#define CENSOR_FIT_START_HAZARD_PLANE_H

#include "model/model.h"

/* Replaces the pooled line, and sets the shift for each of the row's entries. Where it fails, the line stays
 * and the shifts are 0. */
void hazard_plane_fit(const struct model *model, size_t row, struct hazard_line *line, double *shift,
                      struct arena *arena);

#endif
