/* A flow of samples: what every tool that reads them shares. */
#ifndef CENSOR_CLI_SAMPLE_PIPELINE_H
#define CENSOR_CLI_SAMPLE_PIPELINE_H

#include "cli/covariate_options.h"
#include "cli/ordered_pipeline.h"
#include "fit/result.h"
#include "io/read/sample_reader.h"
#include "io/write/sample_writer.h"
#include "num/random.h"

/* The options about users' files; the target is a struct reading_options. */
extern const struct option_spec reading_specs[];
#define READING_GROUP(options)                                                                               \
    {                                                                                                        \
        reading_specs, (options), "Reading files (COL is a header or a number)"                              \
    }

/* The target is a uint64_t. A tool that draws nothing takes the option too, so that a script can give it to
 * all. */
extern const struct option_spec seed_specs[], unused_seed_specs[];
#define MAX_RESAMPLES 1e7
#define DEFAULT_SEED 1

/* The work on one sample. */
struct task {
    struct job *job;
    const struct record *record;
    struct sample *sample; /* the record's, which the work may reorder */
    const void *attached;  /* by the hook `admit` */
    uint64_t key;          /* of this sample's random streams */
};

struct sample_pipeline {
    struct input *input; /* NULL for the run's operands */
    const struct reading_options *reading;
    const struct scheme_options *scheme; /* the plan of samples that name none; may be NULL */
    uint64_t seed;
    enum random_purpose purpose;
    void *context;
    /* Sees each sample in order, one at a time. May be NULL. */
    bool (*admit)(void *context, struct record *record, const void **attached, struct error *error);
    bool (*work)(const void *context, const struct task *task);
};

bool sample_pipeline_run(struct run *run, const struct sample_pipeline *pipeline);

/* Two of its steps, for a tool that reads one sample itself: giving the sample the plan of -s, which
 * must agree with its rows; and putting the reader's notes and warnings first among the run's. */
bool sample_adopt_plan(struct sample *sample, const struct plan *plan, bool each, struct arena *arena,
                       struct error *error);
void pass_on_reading_notes(struct run *run, const struct sample_reader *reader);

/* A sample as a job's output. */
bool job_write_sample(struct job *job, const struct sample_text *text);

/* Starts a head or a row with whichever of rep and group the sample has. A group beyond the last is "all". */
void task_write_key_names(const struct task *task);
void task_write_keys(const struct task *task, size_t group);

/* The first bits of an output's shape, for those columns; callers use the bits from KEY_SHAPES on. */
enum { KEY_SHAPES = 8 };

static inline unsigned task_key_shape(const struct task *task)
{
    return 1 | (task->record->has_rep ? 2u : 0u) | (task->record->sample.frame.group_label ? 4u : 0u);
}

/* Accounts for a result's flag. A lone sample's reasons are told in full, and its lack of an estimate sets
 * the exit status; replicates are counted. `subject` names what the result is about, and may be empty. */
void task_account(const struct task *task, size_t group, struct span subject, const struct result *result);

#endif
