/* The directions in a model's coefficients along which some linear predictors stay as they are. */
#ifndef CENSOR_FIT_SEPARATION_FREE_DIRECTIONS_H
#define CENSOR_FIT_SEPARATION_FREE_DIRECTIONS_H

#include "model/model.h"

/* A linear function of the coefficients, each of which is measured in its own scale. */
struct linear_form {
    size_t count, column[2 * MAX_COEFFICIENTS];
    double x[2 * MAX_COEFFICIENTS];
};

struct free_directions {
    const struct model *model;
    size_t count;
    double **of;
    size_t *own; /* the coefficient in which each is 1, and the others are 0 */
};

/* One for each coefficient of a parameter that varies. */
struct free_directions free_directions_new(const struct model *model, struct arena *arena);

/* A change in a coefficient that moves its linear predictor by about 1, whatever the other regressors. */
double coefficient_scale(const struct model *model, size_t coefficient);

/* Adds the entries of one parameter. */
void linear_form_add(struct linear_form *form, const struct model *model, struct predictor predictor,
                     size_t parameter, double sign);
/* That of a parameter in one of the sample's stages. */
void linear_form_of_stage(struct linear_form *form, const struct model *model, size_t row, size_t stage,
                          size_t parameter);

/* The form's slope along each direction, scaled to length 1. False if it has none beyond rounding. */
bool free_directions_project(const struct free_directions *directions, const struct linear_form *form,
                             double *slope);

/* Keeps only those along which the form stays as it is. `slope` is scratch. */
void free_directions_hold(struct free_directions *directions, const struct linear_form *form, double *slope);

#endif
