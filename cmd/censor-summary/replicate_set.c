#include "replicate_set.h"

#include "base/memory.h"

#include <stdlib.h>

void replicate_set_add(struct replicate_set *replicates, struct rep_run run)
{
    if (replicates->runs > 0 && run.first > 0 &&
        replicates->run[replicates->runs - 1].last == run.first - 1) {
        replicates->run[replicates->runs - 1].last = run.last;
        return;
    }
    if (replicates->runs > 2 * replicates->settled + 64)
        replicate_set_settle(replicates);
    replicates->run =
        memory_grow(replicates->run, &replicates->capacity, replicates->runs + 1, sizeof *replicates->run);
    replicates->run[replicates->runs++] = run;
}

static int by_first(const void *first, const void *second)
{
    const struct rep_run *a = first, *b = second;
    return (a->first > b->first) - (a->first < b->first);
}

void replicate_set_settle(struct replicate_set *replicates)
{
    if (replicates->runs == 0)
        return;
    qsort(replicates->run, replicates->runs, sizeof *replicates->run, by_first);
    struct rep_run *kept = replicates->run;
    for (const struct rep_run *run = replicates->run + 1; run < replicates->run + replicates->runs; run++) {
        if (run->first <= kept->last) {
            if (replicates->repeats == 0 || run->first < replicates->first_repeat)
                replicates->first_repeat = run->first;
            replicates->repeats += (run->last < kept->last ? run->last : kept->last) - run->first + 1;
        }
        if (run->first > kept->last && run->first - kept->last > 1)
            *++kept = *run;
        else if (run->last > kept->last)
            kept->last = run->last;
    }
    replicates->settled = replicates->runs = (size_t)(kept - replicates->run) + 1;
}

void replicate_set_free(struct replicate_set *replicates)
{
    free(replicates->run);
}
