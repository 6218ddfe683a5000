/* Rows of results. */
#ifndef CENSOR_CLI_RESULT_ROWS_H
#define CENSOR_CLI_RESULT_ROWS_H

#include "cli/fitting_tool.h"

/* The columns that not every stream of results has. */
enum result_column {
    WITH_SYSTEM = 1,
    WITH_INTERVAL = 2,
    WITH_SAMPLING = 4,
    WITH_TRUTH = 8,
    WITH_CONDITION = 16,
    WITH_CAUSE = 32
};

struct result_row {
    size_t group;       /* or ALL_GROUPS */
    struct span system; /* its label, under WITH_SYSTEM */
    struct span quantity;
    const char *method;
    double truth;
    struct span condition; /* its label, under WITH_CONDITION */
    struct span cause;     /* its label where the sample has causes; no text stands for all */
};

/* Writes the row, after the head if that is needed, and accounts for its flag. */
void result_write(const struct task *task, unsigned columns, const struct result_row *row,
                  const struct result *result);

/* The same for a target, with its truth where a model is known. */
void result_write_target(const struct fitting *fitting, unsigned columns, const struct target *target,
                         const char *method, const struct result *result);

#endif
