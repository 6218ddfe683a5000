/* A start for a law with parts or thresholds, in which each part is fitted to its share of a sketch. */
#ifndef CENSOR_FIT_START_SPLITS_H
#define CENSOR_FIT_START_SPLITS_H

#include "fit/start/sketch.h"
#include "law/start.h"

enum { MOST_RUNS = 96 };

/* Stands for the start that gives every part the whole sample. */
#define START_UNSPLIT SIZE_MAX

/* The ways to split a sample in two. Each gives one part a run of the failures, as shares of their number. */
struct splits {
    struct run {
        double from, to;
        double share; /* of the failures there; a run between others holds some of the other part's too */
    } run[MOST_RUNS];
    size_t runs;
    size_t alike[MAX_PARAMETERS]; /* parts that could change places need not each have every run */
};

void splits_init(struct splits *splits, const struct specification *specification, double failures);

/* How many starts a law needs. It has no covariates. Later ones split the sample as if at random. */
size_t splits_starts(const struct splits *splits, const struct law *law);

/* As start_find(), which reads no line here. */
void splits_find(const struct splits *splits, const struct sketch *sketch, struct start *start, size_t number,
                 struct arena *arena);

#endif
