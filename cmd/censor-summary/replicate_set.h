/* Which replicates have been seen, as runs of numbers, so that shards in any order take little memory. */
#ifndef CENSOR_SUMMARY_REPLICATE_SET_H
#define CENSOR_SUMMARY_REPLICATE_SET_H

#include <stddef.h>
#include <stdint.h>

struct rep_run {
    uint64_t first, last;
};

struct replicate_set {
    struct rep_run *run;
    size_t runs, capacity, settled;
    uint64_t repeats, first_repeat; /* of the numbers that came again */
};

void replicate_set_add(struct replicate_set *replicates, struct rep_run run);

/* Puts the runs in order and joins those that touch, which brings the repeats up to date. */
void replicate_set_settle(struct replicate_set *replicates);
void replicate_set_free(struct replicate_set *replicates);

#endif
