#include "cli/fitting_tool.h"

/* The truths of this many models are kept. In a stream with more, each replicate works out its own. */
enum { KEPT_TRUTHS = 1000 };

/* What goes with the samples of one true model, or of any. */
struct setting {
    const struct request *request;
    const double *truth; /* NULL if for any */
};

struct known_request {
    struct request request;
    struct setting for_any;
    struct known_request *next;
};

struct analysing {
    const struct fitting_tool *analyser;
    struct arena *arena;
    const struct law *chosen; /* with -d */
    struct known_request *known;
    const struct setting *last;
    uint64_t last_model, truths; /* its serial, and how many are kept */
};

static const struct setting *setting_for(struct analysing *analysing, const struct law *law,
                                         struct error *error)
{
    for (const struct known_request *known = analysing->known; known; known = known->next)
        if (known->request.specification.law == law)
            return &known->for_any;
    const struct fitting_tool *analyser = analysing->analyser;
    struct known_request *known = arena_zeroed(analysing->arena, 1, sizeof *known);
    known->for_any.request = &known->request;
    known->next = analysing->known;
    analysing->known = known;
    const bool good =
        request_read(&known->request, law, analyser->options, analyser->quantities, analysing->arena,
                     error) &&
        (!analyser->prepare || analyser->prepare(analyser->tool, &known->request, analysing->arena, error));
    return good ? &known->for_any : NULL;
}

static bool admit(void *context, const struct record *record, const void **attached, struct error *error)
{
    struct analysing *analysing = context;
    const struct true_model *model = record->model;
    if (!analysing->last || analysing->last_model != (model ? model->serial : 0)) {
        if (!analysing->chosen && !model)
            return bad_usage(error, "no family to fit; name one with -d, as in -d weibull (censor-mle "
                                    "--list-families has them all)");
        analysing->last_model = model ? model->serial : 0;
        analysing->last = setting_for(analysing, analysing->chosen ? analysing->chosen : model->law, error);
        if (!analysing->last)
            return false;
        if (model && analysing->truths++ < KEPT_TRUTHS) {
            const struct request *request = analysing->last->request;
            struct setting *kept = arena_take(analysing->arena, 1, sizeof *kept);
            *kept = (struct setting){request, request_truth(request, model, analysing->arena)};
            analysing->last = kept;
        }
    }
    *attached = analysing->last;
    const struct law *law = analysing->last->request->specification.law;
    return law->whole_line || record_is_positive(record, law->name, error);
}

static bool work(const void *context, const struct task *task)
{
    const struct fitting_tool *analyser = ((const struct analysing *)context)->analyser;
    const struct setting *setting = task->attached;
    struct job *job = task->job;
    struct fitting fitting = {task, setting->request, .truth = setting->truth};
    if (!fitting.truth && task->record->model)
        fitting.truth = request_truth(setting->request, task->record->model, job->arena);
    const struct specification *specification = &setting->request->specification;
    struct specification *thorough = job->lone ? arena_take(job->arena, 1, sizeof *thorough) : NULL;
    if (thorough) {
        *thorough = *specification;
        thorough->thorough = true;
    }
    analysis_init(&fitting.analysis, thorough ? thorough : specification, &task->record->sample, job->arena);
    return analysis_targets(&fitting.analysis, fitting.request->quantity, fitting.request->quantities,
                            &fitting.targets, job->arena, job->error) &&
           analyser->analyse(analyser->tool, &fitting);
}

bool fitting_tool_run(struct run *run, const struct fitting_tool *analyser)
{
    const struct fit_options *options = analyser->options;
    const struct family_options *family = &options->family;
    if (!family->name && family->ranges.count > 0)
        return bad_usage(&run->error, "--range needs the formula that it is for; give that with -d");
    struct law *chosen = family->name ? law_with_ranges(family->name, &family->ranges, run) : NULL;
    struct analysing analysing = {analyser, &run->arena, .chosen = chosen};
    const bool good =
        (!family->name || (chosen && setting_for(&analysing, chosen, &run->error))) &&
        sample_pipeline_run(run, &(struct sample_pipeline){analyser->input, &options->reading,
                                                           options->scheme, options->seed, analyser->purpose,
                                                           &analysing, admit, work});
    law_free(chosen);
    return good;
}

double fitting_truth(const struct fitting *fitting, const struct target *target)
{
    const size_t groups = fitting->analysis.sample->frame.groups,
                 row = target->group < groups ? target->group : groups;
    return fitting->truth ? fitting->truth[row * fitting->request->quantities +
                                           (size_t)(target->quantity - fitting->request->quantity)]
                          : NAN;
}
