#include "cli/fitting_tool.h"

#include "cli/cause_families.h"
#include "fit/causes.h"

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
    struct cause_families of_causes;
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

/* NULL after a usage error. */
static const struct law *law_for(struct analysing *analysing, const struct record *record,
                                 struct error *error)
{
    const struct true_model *model = record->model;
    const struct frame *frame = &record->sample.frame;
    if (!analysing->chosen && !model && analysing->of_causes.count == 0) {
        error_set(
            error, EXIT_USAGE,
            "no family to fit; name one with -d, as in -d weibull (censor-mle --list-families has them all)");
        return NULL;
    }
    const struct law *law[MAX_CAUSES];
    for (size_t j = 0; j == 0 || j < frame->causes; j++)
        law[j] = analysing->chosen || !model ? analysing->chosen
                 : frame->causes             ? model->cause[j].law
                                             : model->law;
    if (!cause_families_assign(&analysing->of_causes, frame, law, error))
        return NULL;
    for (size_t j = 0; j < frame->causes; j++)
        if (!law[j]->whole_line && !record_is_positive(record, law[j]->name, error))
            return NULL;
    return frame->causes ? requests_law_of_causes(&analysing->requests, law, frame, error) : law[0];
}

static bool admit(void *context, struct record *record, const void **attached, struct error *error)
{
    struct analysing *analysing = context;
    const struct true_model *model = record->model;
    const struct law *law = law_for(analysing, record, error);
    if (!law)
        return false;
    const struct request *request = request_for(analysing, law, record->sample.frame.covariates, error);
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
    return record_is_in_support(record, law, error) &&
           (law->whole_line || record_is_positive(record, law->name, error));
}

static bool begin(struct fitting *fitting, const struct sample *sample)
{
    const struct request *request = fitting->request;
    struct job *job = fitting->task->job;
    return analysis_init(&fitting->analysis,
                         job->lone ? specifications_of(&request, 1, true, job->arena)
                                   : &request->specification,
                         sample, job->arena, job->error);
}

/* Of the request's quantities, from one on. */
static bool find_targets(struct fitting *fitting, size_t first)
{
    const struct request *request = fitting->request;
    struct job *job = fitting->task->job;
    return analysis_targets(&fitting->analysis, request->quantity + first, request->quantities - first,
                            &request->at, &fitting->targets, job->arena, job->error);
}

static bool analyse_cause(const struct fitting_tool *analyser, const struct fitting *whole, size_t cause)
{
    struct fitting own = {whole->task, &whole->request->cause[cause], .truth = whole->truth, .cause = cause};
    struct sample sample = {0};
    sample_of_cause(&sample, whole->analysis.sample, cause);
    const bool good = begin(&own, &sample) && find_targets(&own, 0) &&
                      (own.targets.count == 0 || analyser->analyse(analyser->tool, &own));
    sample_free(&sample);
    return good;
}

static bool work(const void *context, const struct task *task)
{
    const struct fitting_tool *analyser = ((const struct analysing *)context)->analyser;
    const struct setting *setting = task->attached;
    const struct request *request = setting->request;
    struct fitting fitting = {task, request, .truth = setting->truth, .cause = ALL_CAUSES};
    if (!begin(&fitting, &task->record->sample))
        return false;
    const bool splits = request->cause && analyser->splits_causes && !sample_has_load(task->sample) &&
                        causes_are_separate(&fitting.analysis.model[fitting.analysis.parts]);
    bool good = find_targets(&fitting, splits ? request->own_quantities : 0);
    for (size_t j = 0; good && splits && j < task->sample->frame.causes; j++)
        good = analyse_cause(analyser, &fitting, j);
    return good && ((splits && fitting.targets.count == 0) || analyser->analyse(analyser->tool, &fitting));
}

bool fitting_tool_run(struct run *run, const struct fitting_tool *analyser)
{
    static const struct fit_options no_options;
    const struct fit_options *options = analyser->options;
    const struct family_options *family = &options->family;
    if (!family_options_suit(family, &run->error))
        return false;
    struct law *chosen = family->name ? law_with_ranges(family->name, &family->ranges, run) : NULL;
    struct analysing analysing = {analyser, chosen,
                                  .requests = {options, analyser->quantities, .arena = &run->arena},
                                  .models = {&no_options, OWN_QUANTITIES, .arena = &run->arena}};
    const bool awaits_sample = analyser->names_coefficients || options_await_sample(options);
    const bool good =
        (!family->name ||
         (chosen && (awaits_sample || request_for(&analysing, chosen, NULL, &run->error)))) &&
        cause_families_read(&analysing.of_causes, family, run) &&
        sample_pipeline_run(run, &(struct sample_pipeline){analyser->input, &options->reading,
                                                           &options->scheme, options->seed, analyser->purpose,
                                                           &analysing, admit, work});
    requests_free(&analysing.requests);
    requests_free(&analysing.models);
    cause_families_free(&analysing.of_causes);
    law_free(chosen);
    return good;
}
