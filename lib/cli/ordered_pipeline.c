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

struct stream {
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

static void *item_of(const struct stream *stream, const struct worker *worker, size_t i)
{
    return worker->item + i * stream->pipeline->item_size;
}

static bool wait_for_room(struct stream *stream)
{
    pthread_mutex_lock(&stream->lock);
    while (!stream->failed && stream->taken - stream->written >= stream->batches)
        pthread_cond_wait(&stream->room, &stream->lock);
    const bool good = !stream->failed;
    pthread_mutex_unlock(&stream->lock);
    return good;
}

static void fill(struct stream *stream, const struct worker *worker, struct batch *batch)
{
    const struct pipeline *pipeline = stream->pipeline;
    const double due = clock_seconds() + 4 * batch_seconds;
    enum reading reading = READ_ONE;
    batch->items = 0;
    while (batch->items < worker->wanted && (batch->items % 8 != 1 || clock_seconds() < due) &&
           (reading = pipeline->take(pipeline->context, item_of(stream, worker, batch->items),
                                     &batch->error)) == READ_ONE)
        batch->items++;
    batch->failed = reading == READ_FAILED;
    batch->taken_fraction = stream->run->progress.name ? pipeline->fraction(pipeline->context) : -1;
    stream->ended = reading != READ_ONE;
}

static struct batch *take_batch(struct stream *stream, const struct worker *worker)
{
    pthread_mutex_lock(&stream->taking);
    struct batch *batch =
        !stream->ended && wait_for_room(stream) ? &stream->batch[stream->taken++ % stream->batches] : NULL;
    if (batch)
        fill(stream, worker, batch);
    pthread_mutex_unlock(&stream->taking);
    return batch;
}

/* Returns whether the item was lone. */
static bool work_on(const struct stream *stream, struct worker *worker, struct batch *batch, bool alone)
{
    const double start = clock_seconds();
    struct job job = {0};
    for (size_t i = 0; i < batch->items; i++) {
        const size_t whole = batch->output.text.length;
        job = (struct job){&batch->output,
                           &worker->arena,
                           &batch->error,
                           {.jobs = alone ? stream->run->jobs : 1},
                           &batch->notes,
                           &batch->flags,
                           .alone = alone ? stream->run : NULL};
        const bool good = stream->pipeline->work(stream->pipeline->context, item_of(stream, worker, i), &job);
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

static bool write_batch(struct stream *stream, struct batch *batch)
{
    struct run *run = stream->run;
    if (run->to_terminal && run->table.format != FORMAT_TABLE)
        progress_clear(&run->progress);
    notes_merge(&run->notes, &batch->notes, NOTE);
    flag_counts_merge(&run->flags, &batch->flags);
    if (!writer_write(&run->writer, &batch->output, &run->error))
        return false;
    if (batch->failed)
        run->error = batch->error;
    stream->items_written += (double)batch->items;
    if (isnan(batch->taken_fraction))
        progress_count(&run->progress, stream->items_written);
    else
        progress_fraction(&run->progress, batch->taken_fraction);
    return !batch->failed;
}

/* Whoever finds the oldest batch done writes it, and any after it. */
static void deliver(struct stream *stream, struct batch *batch)
{
    pthread_mutex_lock(&stream->lock);
    batch->done = true;
    while (!stream->writing && !stream->failed &&
           (batch = &stream->batch[stream->written % stream->batches])->done) {
        stream->writing = true;
        pthread_mutex_unlock(&stream->lock);
        const bool good = write_batch(stream, batch);
        pthread_mutex_lock(&stream->lock);
        batch->done = stream->writing = false;
        stream->failed = !good;
        stream->written++;
        pthread_cond_signal(&stream->room);
    }
    pthread_mutex_unlock(&stream->lock);
}

static struct worker worker_new(const struct stream *stream)
{
    return (struct worker){.item = memory_zeroed(LARGEST_BATCH, stream->pipeline->item_size), .wanted = 1};
}

static void worker_free(const struct stream *stream, struct worker *worker)
{
    for (size_t i = 0; stream->pipeline->release && i < LARGEST_BATCH; i++)
        stream->pipeline->release(item_of(stream, worker, i));
    free(worker->item);
    arena_free(&worker->arena);
}

static void keep_working(void *shared)
{
    struct stream *stream = shared;
    struct worker worker = worker_new(stream);
    for (struct batch *batch; (batch = take_batch(stream, &worker));) {
        work_on(stream, &worker, batch, false);
        deliver(stream, batch);
    }
    worker_free(stream, &worker);
}

/* The first item has the machine to itself, since it may be the only one. Returns whether it is. */
static bool work_on_first(struct stream *stream)
{
    struct worker worker = worker_new(stream);
    struct batch *batch = take_batch(stream, &worker);
    const bool lone = work_on(stream, &worker, batch, true);
    batch->taken_fraction = -1;
    deliver(stream, batch);
    worker_free(stream, &worker);
    return lone;
}

bool pipeline_run(struct run *run, const struct pipeline *pipeline)
{
    struct stream stream = {run,
                            pipeline,
                            .batches = BATCHES_PER_JOB * run->jobs,
                            .taking = PTHREAD_MUTEX_INITIALIZER,
                            .lock = PTHREAD_MUTEX_INITIALIZER,
                            .room = PTHREAD_COND_INITIALIZER};
    stream.batch = memory_zeroed(stream.batches, sizeof *stream.batch);
    for (size_t i = 0; i < stream.batches; i++)
        stream.batch[i].output.digits = run->output.digits;
    if (!work_on_first(&stream))
        parallel_run(run->jobs, keep_working, &stream);
    for (size_t i = 0; i < stream.batches; i++) {
        buffer_free(&stream.batch[i].output.text);
        notes_free(&stream.batch[i].notes);
    }
    free(stream.batch);
    return !stream.failed;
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
