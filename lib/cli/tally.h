/* What the user is told when the work is done. Each batch keeps its own, and they are added up in order. */
#ifndef CENSOR_CLI_TALLY_H
#define CENSOR_CLI_TALLY_H

#include "base/names.h"
#include "infer/result.h"

#include <stdint.h>

struct flag_count {
    uint64_t replicates, first;
    char reason[400]; /* of the first */
};

struct remark {
    bool survives_quiet;
    double count, out_of;
};

struct tally {
    struct names texts;
    struct remark *remark;
    size_t capacity;
    uint64_t replicates;
    struct flag_count flagged[FLAGS];
    bool lacks_estimate; /* a lone sample does */
};

/* A text is told once, however often it comes. With `out_of` above 0 it follows the sums, as in "3 of 2000 ".
 */
void tally_remark(struct tally *tally, struct span text, struct remark remark);

/* At most once for each replicate and flag. */
void tally_flag(struct tally *tally, enum flag flag, uint64_t rep, const char *reason);

/* Empties `part`. */
void tally_add(struct tally *total, struct tally *part);

/* Appends a line for each thing to tell. */
void tally_write(const struct tally *tally, bool quiet, struct buffer *lines);
void tally_free(struct tally *tally);

#endif
