/* The threaded loop: items are taken in order, worked on side by side, and written in order, so the bytes
 * are the same for any number of threads. */
#ifndef CENSOR_CLI_ORDERED_PIPELINE_H
#define CENSOR_CLI_ORDERED_PIPELINE_H

#include "base/parallel.h"
#include "cli/tool_run.h"
#include "io/text/input.h"

/* The work on one item. */
struct job {
    struct output *output;
    struct arena *arena; /* emptied after the item */
    struct error *error;
    struct threads threads; /* for work that can spread out itself */
    struct notes *notes;
    struct flag_counts *flags;
    struct run *alone; /* the run, while no other job is under way; else NULL */
    bool lone;         /* the item is all the input; see job_is_lone() */
    unsigned flags_counted;
};

struct pipeline {
    void *context;
    size_t item_size; /* items start zeroed, and are used again */
    /* Never called from two threads at once. */
    enum reading (*take)(void *context, void *item, struct error *error);
    bool (*work)(const void *context, void *item, struct job *job);
    void (*release)(void *item); /* may be NULL */
    /* The share of the items that has been taken: NaN if unknown, negative if another tool is showing it. */
    double (*fraction)(const void *context);
};

bool pipeline_run(struct run *run, const struct pipeline *pipeline);

/* Says that the first item is the only one, so that its threads show progress. */
void job_is_lone(struct job *job);

/* Between rows of a long output: writes what there is, if that is much and its turn has come. */
bool job_drain(struct job *job);

#endif
