#include "cli/fitting_tool.h"

/* The truths of this many models are kept. In a stream with more, each replicate works out its own. */
enum { KEPT_TRUTHS = 1000 };

/* What goes with a sample. */
struct setting {
    const struct request *request;
    const struct truth *truth; /* NULL if no model is known */
};

struct analysing {
    const struct fitting_tool *analyser;
    const struct law *chosen; /* with -d */
    struct requests requests, models;
    const struct setting *last; /* NULL unless it was kept */
    uint64_t last_model, kept;  /* its model's serial, and how many settings have been */
};

static const struct request *request_for(struct analysing *analysing, const struct law *law,
                                         const struct covariates *covariates, struct error *error)
{
    const struct fitting_tool *analyser = analysing->analyser;
    struct request *request = requests_find(&analysing->requests, law, covariates, error);
    if (request && !request->is_prepared && analyser->prepare &&
        !analyser->prepare(analyser->tool, request, analysing->requests.arena, error))
        return NULL;
    if (request && !request->is_prepared) /* once only, as other threads read it */
        request->is_prepared = true;
    return request;
}

static bool admit(void *context, struct record *record, const void **attached, struct error *error)
{
    struct analysing *analysing = context;
    const struct true_model *model = record->model;
    if (!analysing->chosen && !model)
        return bad_usage(
            error,
            "no family to fit; name one with -d, as in -d weibull (censor-mle --list-families has them all)");
    const struct request *request = request_for(analysing, analysing->chosen ? analysing->chosen : model->law,
                                                record->sample.frame.covariates, error);
    if (!request)
        return record->has_rep && analysing->kept > 0 && error_at(error, record->position);
    *attached = analysing->last;
    if (!analysing->last || analysing->last->request != request ||
        analysing->last_model != (model ? model->serial : 0)) {
        const bool is_kept = analysing->kept++ < KEPT_TRUTHS;
        struct arena *arena = is_kept ? analysing->requests.arena : &record->arena;
        struct setting *setting = arena_zeroed(arena, 1, sizeof *setting);
        setting->request = request;
        if (model &&
            !(setting->truth = truth_new(request, record, &analysing->analyser->options->at.table.conditions,
                                         &analysing->models, arena, error)))
            return false;
        *attached = setting;
        analysing->last = is_kept ? setting : NULL;
        analysing->last_model = model ? model->serial : 0;
    }
    const struct law *law = request->specification.law;
    return law->whole_line || record_is_positive(record, law->name, error);
}

static bool work(const void *context, const struct task *task)
{
    const struct fitting_tool *analyser = ((const struct analysing *)context)->analyser;
    const struct setting *setting = task->attached;
    const struct request *request = setting->request;
    struct job *job = task->job;
    struct fitting fitting = {task, request, .truth = setting->truth};
    const struct specification *specification =
        job->lone ? specifications_of(&request, 1, true, job->arena) : &request->specification;
    return analysis_init(&fitting.analysis, specification, &task->record->sample, job->arena, job->error) &&
           analysis_targets(&fitting.analysis, request->quantity, request->quantities, &request->at,
                            &fitting.targets, job->arena, job->error) &&
           analyser->analyse(analyser->tool, &fitting);
}

bool fitting_tool_run(struct run *run, const struct fitting_tool *analyser)
{
    static const struct fit_options no_options;
    const struct fit_options *options = analyser->options;
    const struct family_options *family = &options->family;
    if (!family->name && family->ranges.count > 0)
        return bad_usage(&run->error, "--range needs the formula that it is for; give that with -d");
    struct law *chosen = family->name ? law_with_ranges(family->name, &family->ranges, run) : NULL;
    struct analysing analysing = {analyser,
                                  chosen,
                                  {options, analyser->quantities, .arena = &run->arena},
                                  .models = {&no_options, OWN_QUANTITIES, .arena = &run->arena}};
    const bool awaits_sample = analyser->names_coefficients || options_await_covariates(options);
    const bool good =
        (!family->name ||
         (chosen && (awaits_sample || request_for(&analysing, chosen, NULL, &run->error)))) &&
        sample_pipeline_run(run, &(struct sample_pipeline){analyser->input, &options->reading,
                                                           &options->scheme, options->seed, analyser->purpose,
                                                           &analysing, admit, work});
    requests_free(&analysing.requests);
    requests_free(&analysing.models);
    law_free(chosen);
    return good;
}
