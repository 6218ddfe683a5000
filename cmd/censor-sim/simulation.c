#include "simulation.h"

#include "cli/sample_pipeline.h"

#include "experiment_options.h"
#include "plan/simulate.h"

struct simulation {
    struct experiment experiment;
    struct sample_text text;
    struct rep_range reps;
    uint64_t next, key;
    bool must_end;
};

struct replicate {
    uint64_t rep;
    struct sample sample;
};

static enum reading take(void *context, void *item, struct error *error)
{
    (void)error;
    struct simulation *simulation = context;
    if (simulation->next > simulation->reps.last)
        return READ_END;
    ((struct replicate *)item)->rep = simulation->next++;
    return READ_ONE;
}

static bool work(const void *context, void *slot, struct job *job)
{
    const struct simulation *simulation = context;
    struct replicate *item = slot;
    struct sample_text text = simulation->text;
    text.sample = &item->sample;
    text.rep = item->rep;
    if (!text.has_rep)
        job_is_lone(job);
    const bool ends =
        experiment_run(&simulation->experiment, random_key(simulation->key, text.has_rep ? item->rep : 1),
                       &item->sample, job->arena);
    if (ends || !simulation->must_end)
        return job_write_sample(job, &text);
    error_set(job->error, EXIT_USAGE,
              "the test would wait for ever, as some units never fail; use a plan that "
              "stops by a set time, such as type1:t= or hybrid1:r=,t=");
    if (text.has_rep)
        error_prepend(job->error, "replicate %ju: ", (uintmax_t)item->rep);
    return false;
}

static void release(void *item)
{
    sample_free(&((struct replicate *)item)->sample);
}

static double fraction(const void *context)
{
    const struct simulation *simulation = context;
    return (double)(simulation->next - simulation->reps.first) /
           (double)(simulation->reps.last - simulation->reps.first + 1);
}

static bool simulate(struct run *run, struct sim_options *options,
                     const struct described_experiment *described)
{
    struct simulation simulation = {described->experiment, .reps = options->reps, .next = options->reps.first,
                                    .must_end = described->must_end};
    seed_settle(&options->seed, run);
    simulation.key = random_key(options->seed.value, RANDOM_SIM);
    simulation.text = (struct sample_text){.has_rep = options->reps.first > 0,
                                           .model = described->model,
                                           .seed = options->seed.text,
                                           .names_plan = true,
                                           .repeats = true};
    return pipeline_run(
        run, &(struct pipeline){&simulation, sizeof(struct replicate), take, work, release, fraction});
}

bool sim_run(struct run *run, struct sim_options *options)
{
    struct described_experiment described = {0};
    const bool good = experiment_describe(&described, options, run) && simulate(run, options, &described);
    described_experiment_free(&described);
    return good;
}
