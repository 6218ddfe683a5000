/* An analyser's options, read against a family. */
#ifndef CENSOR_CLI_FIT_OPTIONS_H
#define CENSOR_CLI_FIT_OPTIONS_H

#include "cli/fitting_tool.h"

bool request_read(struct request *request, const struct law *law, const struct fit_options *options,
                  enum default_quantities quantities, struct arena *arena, struct error *error);

/* Each quantity's true value in each group, and then in all. */
const double *request_truth(const struct request *request, const struct true_model *model,
                            struct arena *arena);

#endif
