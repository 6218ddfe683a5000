/* The lists of what there is. */
#ifndef CENSOR_TOOL_CATALOGUE_H
#define CENSOR_TOOL_CATALOGUE_H

#include "cli/run.h"

bool list_families(struct run *run);
bool list_schemes(struct run *run);

#endif
