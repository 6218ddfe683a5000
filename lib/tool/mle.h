/* censor-mle: point estimates. */
#ifndef CENSOR_TOOL_MLE_H
#define CENSOR_TOOL_MLE_H

#include "cli/analyser.h"

enum information { INFORMATION_OBSERVED, INFORMATION_MISSING };

/* The target is an enum information. */
extern const struct option_spec information_specs[];

enum matrix_kind { MATRIX_COVARIANCE, MATRIX_INFORMATION, NO_MATRIX };

struct mle_options {
    struct analyser_options analyser;
    const char *methods;
    enum information information;
    enum matrix_kind matrix;
    bool trace;
};

bool mle_run(struct run *run, const struct mle_options *options);

#endif
