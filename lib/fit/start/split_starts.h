/* The starts of a model whose law takes a local peak, which starts.h hands on. */
#ifndef CENSOR_FIT_START_SPLIT_STARTS_H
#define CENSOR_FIT_START_SPLIT_STARTS_H

#include "model/model.h"

/* Sets the units of real parameters too. */
const struct split_starts *split_starts_new(const struct model *model, struct arena *arena);

/* Those after so many are worth trying only if no peak has been found. */
size_t split_starts_usual(const struct split_starts *starts);

/* False past the last number. */
bool split_starts_point(const struct split_starts *starts, size_t number, double *point, struct arena *arena);

/* Starts one row's own coefficients afresh, and keeps the rest of the point. */
bool split_starts_row(const struct split_starts *starts, size_t row, size_t number, double *point,
                      struct arena *arena);

#endif
