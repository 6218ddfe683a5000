/* censor-summary: the table of a simulation study. */
#ifndef CENSOR_TOOL_SUMMARY_H
#define CENSOR_TOOL_SUMMARY_H

#include "cli/run.h"

bool summary_run(struct run *run, bool with_mcse);

#endif
