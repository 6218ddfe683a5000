/* Symmetric matrices, stored whole by rows. They are mostly 2 by 2, where a call to GSL costs more
 * than the arithmetic, and GSL's Cholesky accepts NaN. */
#ifndef CENSOR_NUM_MATRIX_H
#define CENSOR_NUM_MATRIX_H

#include "base/memory.h"

#include <stdbool.h>

/* Factors matrix + ridge * I as L D L', with D on the diagonal of `factor` and L below it.
 * False unless that is positive definite. */
bool matrix_factor(size_t size, const double *matrix, double ridge, double *factor);

/* Sets `out` to `sign` times the matrix, but with the identity's rows and columns for those that are held. */
void matrix_hold(size_t size, double sign, const double *matrix, const bool *held, double *out);

/* Replaces `vector` by the inverse of the factored matrix times it. */
void matrix_solve(size_t size, const double *factor, double *vector);
double matrix_log_determinant(size_t size, const double *factor);

/* The smallest share of a diagonal element that the earlier rows leave unexplained: 0 if singular. */
double matrix_independence(size_t size, const double *matrix, const double *factor);

/* False unless the matrix is positive definite. `inverse` may be `matrix`. */
bool matrix_invert(size_t size, const double *matrix, double *inverse, struct arena *arena);

/* The lower triangular `root` whose product with its transpose is the matrix. */
bool matrix_root(size_t size, const double *matrix, double *root);

/* a' M b */
double matrix_form(size_t size, const double *matrix, const double *a, const double *b);

#endif
