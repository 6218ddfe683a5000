/* The threaded loop: items are taken in order, worked on side by side, and written in order, so the bytes
 * are the same for any number of threads. */
#ifndef CENSOR_CLI_FLOW_H
#define CENSOR_CLI_FLOW_H

#include "base/parallel.h"
#include "cli/run.h"
#include "io/input.h"

/* The work on one item. */
struct job {
    struct page *page;
    struct arena *arena; /* emptied after the item */
    struct error *error;
    struct crew crew; /* for work that can spread out itself */
    struct tally *tally;
    struct run *alone; /* the run, while no other job is under way; else NULL */
    bool lone;         /* the item is all the input; see job_is_lone() */
    unsigned flags_counted;
};

struct flow {
    void *context;
    size_t item_size; /* items start zeroed, and are used again */
    /* Never called from two threads at once. */
    enum reading (*take)(void *context, void *item, struct error *error);
    bool (*work)(const void *context, void *item, struct job *job);
    void (*release)(void *item); /* may be NULL */
    /* The share of the items that has been taken: NaN if unknown, negative if another tool is showing it. */
    double (*fraction)(const void *context);
};

bool flow_run(struct run *run, const struct flow *flow);

/* Says that the first item is the only one, so that its crew shows progress. */
void job_is_lone(struct job *job);

/* Between rows of a long output: writes the page if it is large and its turn has come. */
bool job_drain(struct job *job);

/* Told once at the end, however many jobs say it. */
void job_note(struct job *job, const char *format, ...) PRINTF_LIKE(2, 3);

/* Told as "COUNT of OUT_OF text", summed over the jobs, unless the count is 0. */
void job_count(struct job *job, double count, double out_of, const char *text);

#endif
