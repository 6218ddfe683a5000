/* What censor-mle prints in place of results: a column for each free parameter. */
#ifndef CENSOR_MLE_MATRIX_AND_TRACE_H
#define CENSOR_MLE_MATRIX_AND_TRACE_H

#include "cli/fitting_tool.h"
#include "fit/estimators/estimator.h"

enum matrix_kind { MATRIX_COVARIANCE, MATRIX_INFORMATION, NO_MATRIX };

void mle_write_matrix(const struct fitting *fitting, const struct fit *fits, enum matrix_kind kind);
void mle_write_trace(const struct fitting *fitting, const struct fit *fits,
                     const struct estimator *estimator);

#endif
