/* Threads. Callers store results by index, so the number of threads never shows in them. */
#ifndef CENSOR_BASE_PARALLEL_H
#define CENSOR_BASE_PARALLEL_H

#include "base/memory.h"

/* How one piece of work may spread out, and whom to tell how far it has come. */
struct threads {
    size_t jobs;
    void (*progress)(void *listener, double fraction); /* may be NULL */
    void *listener;
};

/* Runs `work` on up to `jobs` threads, this one among them; on fewer if the system has no more. */
void parallel_run(size_t jobs, void (*work)(void *shared), void *shared);

/* Calls `work` on runs of indices that cover 0..count. The arena is the calling thread's own, and is
 * released after each run. */
void parallel_for(const struct threads *threads, size_t count,
                  void (*work)(void *shared, size_t begin, size_t end, struct arena *arena), void *shared,
                  struct arena *arena);

/* The cores that this process may use. */
size_t parallel_cores(void);

/* Work that comes in so many equal stages, for the progress shown. */
struct stage {
    const struct threads *threads;
    size_t done, count;
};

struct threads threads_in_stages(struct stage *stage);

#endif
