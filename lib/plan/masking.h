/* How a failure's cause comes to be known only as one of a set. */
#ifndef CENSOR_PLAN_MASKING_H
#define CENSOR_PLAN_MASKING_H

#include "num/random.h"
#include "plan/cells.h"

struct reported_set {
    uint32_t causes; /* a bit for each, even if it holds them all */
    double weight;
};

/* A failure is reported as one of the sets that hold its cause, in proportion to their weights; as the cause
 * itself if none does. */
struct masking {
    size_t sets;
    const struct reported_set *set;
};

/* Each failure has this chance of being from any cause. */
struct masking masking_by_chance(size_t causes, double chance, struct arena *arena);

/* For each of the rows' cells, that which would give each set at the cell's own rate; or at that of them all,
 * if it saw no failure. The plan must be known, as the failures that it misses are masked anyway and do not
 * count. */
void maskings_like(struct rows rows, const struct cells *cells, const struct frame *frame,
                   struct masking *masking, struct arena *arena);

uint32_t masking_draw(const struct masking *masking, size_t cause, struct random *random);

#endif
