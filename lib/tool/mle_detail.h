/* What censor-mle prints in place of results: a column for each free parameter. */
#ifndef CENSOR_TOOL_MLE_DETAIL_H
#define CENSOR_TOOL_MLE_DETAIL_H

#include "infer/estimator.h"
#include "tool/mle.h"

void mle_write_matrix(const struct study *study, const struct fit *fits, enum matrix_kind kind);
void mle_write_trace(const struct study *study, const struct fit *fits, const struct estimator *estimator);

#endif
