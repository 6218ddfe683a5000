/* Which replicates have been seen, as runs of numbers, so that shards in any order take little memory. */
#ifndef CENSOR_STUDY_ROLL_H
#define CENSOR_STUDY_ROLL_H

#include <stddef.h>
#include <stdint.h>

struct rep_run {
    uint64_t first, last;
};

struct roll {
    struct rep_run *run;
    size_t runs, capacity, settled;
    uint64_t repeats, first_repeat; /* of the numbers that came again */
};

void roll_add(struct roll *roll, struct rep_run run);

/* Puts the runs in order and joins those that touch, which brings the repeats up to date. */
void roll_settle(struct roll *roll);
void roll_free(struct roll *roll);

#endif
