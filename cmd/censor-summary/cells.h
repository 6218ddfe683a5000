/* The results of a study, gathered into cells: one for each label, group, condition, quantity, method and
 * truth. */
#ifndef CENSOR_SUMMARY_CELLS_H
#define CENSOR_SUMMARY_CELLS_H

#include "base/name_set.h"
#include "io/read/table_reader.h"
#include "performance.h"
#include "replicate_set.h"

struct summary_cell {
    struct performance performance;
    struct replicate_set replicates;
    bool has_intervals; /* some of its rows had columns for them */
};

struct summary {
    struct buffer key_names; /* like each key, fields that end in a tab */
    struct name_set keys;    /* each followed by the bytes of its truth */
    struct summary_cell *cell;
    size_t capacity, last;
    double doubtful; /* rows with an estimate that is flagged low-ess or unstable */

    struct result_columns {
        size_t rep, quantity, method, estimate, se, lower, upper, flag, truth;
    } at;
    struct buffer key;
};

/* Takes in every row of results. */
bool summary_read(struct summary *summary, struct table_reader *reader, struct error *error);

/* A cell's key without its truth, as the input had it. */
struct span summary_key(const struct summary *summary, size_t cell);
void summary_free(struct summary *summary);

#endif
