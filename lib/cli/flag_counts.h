/* How many replicates had each flag. Each batch keeps its own counts, and they are added up in order. */
#ifndef CENSOR_CLI_FLAG_COUNTS_H
#define CENSOR_CLI_FLAG_COUNTS_H

#include "base/buffer.h"
#include "fit/result.h"

#include <stdint.h>

struct flag_count {
    uint64_t replicates, first;
    char reason[400]; /* of the first */
};

struct flag_counts {
    uint64_t replicates;
    struct flag_count flagged[FLAGS];
    bool lacks_estimate; /* a lone sample does */
};

/* At most once for each replicate and flag. */
void flag_counts_add(struct flag_counts *counts, enum flag flag, uint64_t rep, const char *reason);

/* Empties `part`. */
void flag_counts_merge(struct flag_counts *total, struct flag_counts *part);

/* Appends a line, if any replicate was flagged. */
void flag_counts_write(const struct flag_counts *counts, struct buffer *lines);

#endif
