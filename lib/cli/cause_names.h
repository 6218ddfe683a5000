/* Parameters and coefficients as options name them under causes: NAME for every cause that has it, and
 * NAME.CAUSE for one. */
#ifndef CENSOR_CLI_CAUSE_NAMES_H
#define CENSOR_CLI_CAUSE_NAMES_H

#include "model/specification.h"

/* The name that a cause's own specification has for it; its text is NULL if there is none. */
struct span name_for_cause(const struct specification *whole, size_t cause, struct span name);

bool is_name_of_some_cause(const struct specification *whole, struct span name);

/* A usage error for one that is not. */
bool refuse_name_of_no_cause(const struct specification *whole, struct span name, struct error *error);

#endif
