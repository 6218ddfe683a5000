/* Parts of one family go in order of median, unless fixed values, sharing or covariates tell them apart. */
#ifndef CENSOR_MODEL_PART_ORDER_H
#define CENSOR_MODEL_PART_ORDER_H

#include "model/model.h"

/* Marks the parameters that are treated alike, as member_order_parts() wants them. */
void specification_find_alike(const struct specification *specification, size_t alike[MAX_PARAMETERS]);

/* Whether the groups share a parameter of some part, so that the first group's order must serve them all. */
bool specification_shares_parts(const struct specification *specification);

/* Orders one group's coordinates, or intercepts, and any slopes, by the medians of a member. */
void coefficients_order_parts(const struct member *by, const size_t *alike,
                              const struct regression *regression, double *coordinate, double *slope);

/* The same for a point, by the medians at typical covariates. Returns whether it changed. */
bool model_order_parts(const struct model *model, double *point, struct arena *arena);

#endif
