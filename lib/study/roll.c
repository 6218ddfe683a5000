#include "study/roll.h"

#include "base/memory.h"

#include <stdlib.h>

void roll_add(struct roll *roll, struct rep_run run)
{
    if (roll->runs > 0 && run.first > 0 && roll->run[roll->runs - 1].last == run.first - 1) {
        roll->run[roll->runs - 1].last = run.last;
        return;
    }
    if (roll->runs > 2 * roll->settled + 64)
        roll_settle(roll);
    roll->run = memory_grow(roll->run, &roll->capacity, roll->runs + 1, sizeof *roll->run);
    roll->run[roll->runs++] = run;
}

static int by_first(const void *first, const void *second)
{
    const struct rep_run *a = first, *b = second;
    return (a->first > b->first) - (a->first < b->first);
}

void roll_settle(struct roll *roll)
{
    if (roll->runs == 0)
        return;
    qsort(roll->run, roll->runs, sizeof *roll->run, by_first);
    struct rep_run *kept = roll->run;
    for (const struct rep_run *run = roll->run + 1; run < roll->run + roll->runs; run++) {
        if (run->first <= kept->last) {
            if (roll->repeats == 0 || run->first < roll->first_repeat)
                roll->first_repeat = run->first;
            roll->repeats += (run->last < kept->last ? run->last : kept->last) - run->first + 1;
        }
        if (run->first > kept->last && run->first - kept->last > 1)
            *++kept = *run;
        else if (run->last > kept->last)
            kept->last = run->last;
    }
    roll->settled = roll->runs = (size_t)(kept - roll->run) + 1;
}

void roll_free(struct roll *roll)
{
    free(roll->run);
}
