/* censor-table: saved tables joined, laid out and formatted. */
#ifndef CENSOR_TOOL_TABLE_H
#define CENSOR_TOOL_TABLE_H

#include "cli/run.h"

/* `beside` names a table whose rows are added to those that they match, or is NULL. */
bool table_run(struct run *run, const char *beside);

#endif
