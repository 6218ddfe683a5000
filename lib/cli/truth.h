/* What the quantities of a request truly are, in a sample that was simulated. */
#ifndef CENSOR_CLI_TRUTH_H
#define CENSOR_CLI_TRUTH_H

#include "cli/request.h"
#include "io/read/sample_record.h"

struct truth {
    size_t groups, conditions;
    double *value;
};

/* `models` are requests with no options, for the true model's own regression. NULL if the model does not suit
 * the sample. */
const struct truth *truth_new(const struct request *request, const struct record *record,
                              const struct conditions *at, struct requests *models, struct arena *arena,
                              struct error *error);

/* NaN if it is not known. */
double truth_of(const struct truth *truth, const struct target *target);

#endif
