#include "cli/ordered_pipeline.h"

#include <math.h>

#include <stdlib.h>

/* A batch grows until it takes this long: enough to hide the locks, and short enough to stay in the cache. */
static const double batch_seconds = 0.001;
enum { LARGEST_BATCH = 256, BATCHES_PER_JOB = 4 };

struct batch {
    struct output output;
    struct notes notes;
    struct flag_counts flags;
    struct error error;
    size_t items;
    double taken_fraction;
    bool failed, done;
};

struct batch_queue {
    struct run *run;
    const struct pipeline *pipeline;
    struct batch *batch; /* a ring */
    size_t batches;

    pthread_mutex_t taking; /* guards the source, and these */
    uint64_t taken;
    bool ended;

    pthread_mutex_t lock; /* guards `done` in each batch, and these */
    pthread_cond_t room;
    uint64_t written;
    bool writing, failed;

    double items_written;
};

struct worker {
    char *item;
    size_t wanted;
    struct arena arena;
};

static void *item_of(const struct batch_queue *queue, const struct worker *worker, size_t i)
{
    return worker->item + i * queue->pipeline->item_size;
}

static bool wait_for_room(struct batch_queue *queue)
{
    pthread_mutex_lock(&queue->lock);
    while (!queue->failed && queue->taken - queue->written >= queue->batches)
        pthread_cond_wait(&queue->room, &queue->lock);
    const bool good = !queue->failed;
    pthread_mutex_unlock(&queue->lock);
    return good;
}

static void fill(struct batch_queue *queue, const struct worker *worker, struct batch *batch)
{
    const struct pipeline *pipeline = queue->pipeline;
    const double due = clock_seconds() + 4 * batch_seconds;
    enum reading reading = READ_ONE;
    batch->items = 0;
    while (batch->items < worker->wanted && (batch->items % 8 != 1 || clock_seconds() < due) &&
           (reading = pipeline->take(pipeline->context, item_of(queue, worker, batch->items),
                                     &batch->error)) == READ_ONE)
        batch->items++;
    batch->failed = reading == READ_FAILED;
    batch->taken_fraction = queue->run->progress.name ? pipeline->fraction(pipeline->context) : -1;
    queue->ended = reading != READ_ONE;
}

static struct batch *take_batch(struct batch_queue *queue, const struct worker *worker)
{
    pthread_mutex_lock(&queue->taking);
    struct batch *batch =
        !queue->ended && wait_for_room(queue) ? &queue->batch[queue->taken++ % queue->batches] : NULL;
    if (batch)
        fill(queue, worker, batch);
    pthread_mutex_unlock(&queue->taking);
    return batch;
}

/* Returns whether the item was lone. */
static bool work_on(const struct batch_queue *queue, struct worker *worker, struct batch *batch, bool alone)
{
    const double start = clock_seconds();
    struct job job = {0};
    for (size_t i = 0; i < batch->items; i++) {
        const size_t whole = batch->output.text.length;
        job = (struct job){&batch->output,
                           &worker->arena,
                           &batch->error,
                           {.jobs = alone ? queue->run->jobs : 1},
                           &batch->notes,
                           &batch->flags,
                           .alone = alone ? queue->run : NULL};
        const bool good = queue->pipeline->work(queue->pipeline->context, item_of(queue, worker, i), &job);
        arena_reset(&worker->arena);
        if (!good) {
            batch->output.text.length = whole;
            batch->failed = true;
            break;
        }
    }
    const double took = clock_seconds() - start;
    if (took < batch_seconds / 2 && batch->items == worker->wanted && worker->wanted < LARGEST_BATCH)
        worker->wanted *= 2;
    else if (took > 2 * batch_seconds && worker->wanted > 1)
        worker->wanted /= 2;
    return job.lone;
}

static bool write_batch(struct batch_queue *queue, struct batch *batch)
{
    struct run *run = queue->run;
    if (run->to_terminal && run->table.format != FORMAT_TABLE)
        progress_clear(&run->progress);
    notes_merge(&run->notes, &batch->notes, NOTE);
    flag_counts_merge(&run->flags, &batch->flags);
    if (!writer_write(&run->writer, &batch->output, &run->error))
        return false;
    if (batch->failed)
        run->error = batch->error;
    queue->items_written += (double)batch->items;
    if (isnan(batch->taken_fraction))
        progress_count(&run->progress, queue->items_written);
    else
        progress_fraction(&run->progress, batch->taken_fraction);
    return !batch->failed;
}

/* Whoever finds the oldest batch done writes it, and any after it. */
static void deliver(struct batch_queue *queue, struct batch *batch)
{
    pthread_mutex_lock(&queue->lock);
    batch->done = true;
    while (!queue->writing && !queue->failed &&
           (batch = &queue->batch[queue->written % queue->batches])->done) {
        queue->writing = true;
        pthread_mutex_unlock(&queue->lock);
        const bool good = write_batch(queue, batch);
        pthread_mutex_lock(&queue->lock);
        batch->done = queue->writing = false;
        queue->failed = !good;
        queue->written++;
        pthread_cond_signal(&queue->room);
    }
    pthread_mutex_unlock(&queue->lock);
}

static struct worker worker_new(const struct batch_queue *queue)
{
    return (struct worker){.item = memory_zeroed(LARGEST_BATCH, queue->pipeline->item_size), .wanted = 1};
}

static void worker_free(const struct batch_queue *queue, struct worker *worker)
{
    for (size_t i = 0; queue->pipeline->release && i < LARGEST_BATCH; i++)
        queue->pipeline->release(item_of(queue, worker, i));
    free(worker->item);
    arena_free(&worker->arena);
}

static void keep_working(void *shared)
{
    struct batch_queue *queue = shared;
    struct worker worker = worker_new(queue);
    for (struct batch *batch; (batch = take_batch(queue, &worker));) {
        work_on(queue, &worker, batch, false);
        deliver(queue, batch);
    }
    worker_free(queue, &worker);
}

/* The first item has the machine to itself, since it may be the only one. Returns whether it is. */
static bool work_on_first(struct batch_queue *queue)
{
    struct worker worker = worker_new(queue);
    struct batch *batch = take_batch(queue, &worker);
    const bool lone = work_on(queue, &worker, batch, true);
    batch->taken_fraction = -1;
    deliver(queue, batch);
    worker_free(queue, &worker);
    return lone;
}

bool pipeline_run(struct run *run, const struct pipeline *pipeline)
{
    struct batch_queue queue = {run,
                                pipeline,
                                .batches = BATCHES_PER_JOB * run->jobs,
                                .taking = PTHREAD_MUTEX_INITIALIZER,
                                .lock = PTHREAD_MUTEX_INITIALIZER,
                                .room = PTHREAD_COND_INITIALIZER};
    queue.batch = memory_zeroed(queue.batches, sizeof *queue.batch);
    for (size_t i = 0; i < queue.batches; i++)
        queue.batch[i].output.digits = run->output.digits;
    if (!work_on_first(&queue))
        parallel_run(run->jobs, keep_working, &queue);
    for (size_t i = 0; i < queue.batches; i++) {
        buffer_free(&queue.batch[i].output.text);
        notes_free(&queue.batch[i].notes);
    }
    free(queue.batch);
    return !queue.failed;
}

void job_is_lone(struct job *job)
{
    job->lone = true;
    if (job->alone && job->alone->progress.name)
        job->threads = (struct threads){job->threads.jobs, progress_fraction, &job->alone->progress};
}

bool job_drain(struct job *job)
{
    return !job->alone || writer_drain(&job->alone->writer, job->output, job->error);
}
