#include "base/parallel.h"

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

enum { STACK_BYTES = 2 << 20, RUNS_PER_JOB = 256 };

struct thread_start {
    void (*work)(void *shared);
    void *shared;
};

static void *start_task(void *task)
{
    const struct thread_start *started = task;
    started->work(started->shared);
    return NULL;
}

void parallel_run(size_t jobs, void (*work)(void *shared), void *shared)
{
    struct thread_start task = {work, shared};
    pthread_t *thread = memory_zeroed(jobs, sizeof *thread);
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    size_t started = 0;
    while (started + 1 < jobs && pthread_create(&thread[started], &attributes, start_task, &task) == 0)
        started++;
    work(shared);
    while (started > 0)
        pthread_join(thread[--started], NULL);
    pthread_attr_destroy(&attributes);
    free(thread);
}

struct loop {
    const struct threads *threads;
    size_t count, run;
    void (*work)(void *shared, size_t begin, size_t end, struct arena *arena);
    void *shared;
    atomic_size_t next, done;
};

static void take_runs(struct loop *loop, struct arena *arena)
{
    for (size_t begin; (begin = atomic_fetch_add(&loop->next, loop->run)) < loop->count;) {
        const size_t length = loop->count - begin < loop->run ? loop->count - begin : loop->run;
        const struct arena_mark mark = arena_mark(arena);
        loop->work(loop->shared, begin, begin + length, arena);
        arena_release(arena, mark);
        const size_t done = atomic_fetch_add(&loop->done, length) + length;
        if (loop->threads->progress)
            loop->threads->progress(loop->threads->listener, (double)done / (double)loop->count);
    }
}

static void take_runs_on_thread(void *loop)
{
    struct arena arena = {0};
    take_runs(loop, &arena);
    arena_free(&arena);
}

void parallel_for(const struct threads *threads, size_t count,
                  void (*work)(void *shared, size_t begin, size_t end, struct arena *arena), void *shared,
                  struct arena *arena)
{
    const size_t jobs = threads->jobs < count ? threads->jobs : count;
    const size_t run = jobs > 1 || threads->progress ? count / (threads->jobs * RUNS_PER_JOB) + 1 : count;
    struct loop loop = {.threads = threads, .count = count, .run = run, .work = work, .shared = shared};
    if (jobs > 1)
        parallel_run(jobs, take_runs_on_thread, &loop);
    else
        take_runs(&loop, arena);
}

static void report_stage(void *listener, double fraction)
{
    const struct stage *stage = listener;
    stage->threads->progress(stage->threads->listener,
                             ((double)stage->done + fraction) / (double)stage->count);
}

struct threads threads_in_stages(struct stage *stage)
{
    return (struct threads){stage->threads->jobs, stage->threads->progress ? report_stage : NULL, stage};
}

size_t parallel_cores(void)
{
#ifdef CPU_COUNT
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return (size_t)CPU_COUNT(&allowed);
#endif
    const long online = sysconf(_SC_NPROCESSORS_ONLN);
    return online > 0 ? (size_t)online : 1;
}
