/* censor-predict: future failures, with prediction intervals. */
#include "bayes/method.h"
#include "cli/prior_options.h"
#include "cli/result_rows.h"
#include "predict/forecast.h"

struct predict_options {
    struct posterior_options posterior;
    const char *methods;
};

enum { BAYES, PLUGIN };

static const struct method {
    const char *name;
    struct result (*forecast)(struct forecaster *forecaster, const struct question *question);
} method[] = {[BAYES] = {"bayes", forecast_by_posterior}, [PLUGIN] = {"plugin", forecast_by_estimate}, {0}};

struct predicting {
    const struct posterior_options *options;
    size_t *method, methods;
    struct predictand *predictand;
    size_t predictands;
};

static const char *name_of(size_t i)
{
    return method[i].name;
}

static bool uses_posterior(const struct predicting *predicting)
{
    return predicting->methods > 1 || predicting->method[0] == BAYES;
}

static bool prepare(void *tool, struct request *request, struct arena *arena, struct error *error)
{
    const struct predicting *predicting = tool;
    return priors_of_request(predicting->options, request, arena, error);
}

struct questions {
    struct question *of;
    size_t count;
    bool names_systems;
};

/* Of new units at each condition, or if there are none, once. */
static void add_new(const struct request *request, struct question question, struct questions *questions)
{
    const struct wanted_conditions *at = &request->at;
    for (size_t c = 0; c < at->count; c++) {
        question.x = at->x + c * request->specification.regression->regressors;
        question.condition = at->label[c];
        questions->of[questions->count++] = question;
    }
    if (at->count == 0)
        questions->of[questions->count++] = question;
}

/* The request is NULL to leave new units out. */
static void add_questions(const struct predicting *predicting, size_t group,
                          const struct survivors *survivors, const struct request *request,
                          struct questions *questions)
{
    for (const struct predictand *predictand = predicting->predictand;
         predictand < predicting->predictand + predicting->predictands; predictand++)
        if (predictand->kind == PREDICTAND_NEW && request)
            add_new(request, (struct question){predictand, group, .survivors = NULL}, questions);
        else if (predictand->kind != PREDICTAND_NEW && survivors)
            questions->of[questions->count++] =
                (struct question){predictand, group, survivors, .condition = span_of("all")};
}

/* Each system's, and then each group's new units; with no systems, each group's. */
static struct questions list_questions(const struct predicting *predicting, const struct fitting *fitting,
                                       struct arena *arena)
{
    const struct request *request = fitting->request;
    const struct sample *sample = fitting->analysis.sample;
    size_t sets = 0;
    const struct survivors *survivors = survivors_of_sample(sample, &sets, arena);
    const struct frame *frame = &sample->frame;
    const bool names_systems = frame->systems > 0 && frame->system->label.length > 0;
    const size_t most = sets + (names_systems ? frame->groups : sets) * (request->at.count + 1);
    struct questions questions = {arena_take(arena, most * predicting->predictands, sizeof(struct question)),
                                  0, names_systems};
    for (size_t i = 0; i < sets; i++)
        add_questions(predicting, survivors[i].group, &survivors[i], names_systems ? NULL : request,
                      &questions);
    for (size_t group = 0; group < frame->groups && names_systems; group++)
        add_questions(predicting, group, NULL, request, &questions);
    for (size_t i = 0; i < questions.count; i++)
        questions.of[i].left_out = request->left_out;
    return questions;
}

static bool check_conditions(const struct predictand *predictand, const struct fitting *fitting)
{
    const struct request *request = fitting->request;
    return predictand->kind != PREDICTAND_NEW || !request->specification.regression ||
           request->at.count > 0 ||
           bad_usage(fitting->task->job->error,
                     "%.*s depends on the covariates; say where with --at, as in --at %.*s=VALUE",
                     SPAN_SHOWN(predictand->text),
                     SPAN_SHOWN(fitting->analysis.sample->frame.covariates->stages.column->name));
}

static bool check_horizons(const struct predictand *predictand, const struct fitting *fitting)
{
    return predictand->kind == PREDICTAND_NEW || !sample_has_horizon(fitting->analysis.sample) ||
           bad_usage(fitting->task->job->error,
                     "a sample with horizons holds only units that failed by them, and does not say who is "
                     "still at risk, so %.*s has no answer; -Q new:K/M predicts new units",
                     SPAN_SHOWN(predictand->text));
}

/* In a lone sample, a quantity that no row can answer was asked in error. Replicates get flagged rows. */
static bool check_questions(const struct predictand *predictand, const struct questions *questions,
                            struct job *job)
{
    const char *fault = NULL;
    bool has_answer = !job->lone;
    for (const struct question *question = questions->of; question < questions->of + questions->count;
         question++) {
        if (question->predictand != predictand)
            continue;
        if (predictand->kind == PREDICTAND_NEXT && question->survivors->is_ragged)
            return bad_usage(
                job->error,
                "the survivors have different ages and no plan says why, so %.*s has no meaning; use "
                "-Q within:H to count their failures, or name the plan with -s",
                SPAN_SHOWN(predictand->text));
        has_answer = has_answer || !(fault = question_fault(question, job->arena));
    }
    return has_answer || bad_usage(job->error, "%s", fault);
}

static void answer(const struct fitting *fitting, struct forecaster *forecaster,
                   const struct question *question, const struct method *by, unsigned columns)
{
    const char *fault = question_fault(question, fitting->task->job->arena);
    const struct result result =
        fault ? result_empty(FLAG_NO_MLE, fault) : by->forecast(forecaster, question);
    const struct system *system = question->survivors ? question->survivors->system : NULL;
    result_write(fitting->task, columns,
                 &(struct result_row){question->group, system ? system->label : span_of("all"),
                                      question->predictand->text, by->name, NAN,
                                      .condition = question->condition},
                 &result);
}

static bool analyse(const void *tool, const struct fitting *fitting)
{
    const struct predicting *predicting = tool;
    struct job *job = fitting->task->job;
    const struct questions questions = list_questions(predicting, fitting, job->arena);
    for (size_t f = 0; f < predicting->predictands; f++)
        if (!check_horizons(&predicting->predictand[f], fitting) ||
            !check_conditions(&predicting->predictand[f], fitting) ||
            !check_questions(&predicting->predictand[f], &questions, job))
            return false;
    struct inference inference = inference_of_options(predicting->options, fitting);
    if (uses_posterior(predicting) && !inference_prepare(&inference, fitting))
        return false;
    if (uses_posterior(predicting) && !quad_follows(fitting->analysis.model))
        notes_add(job->notes, NOTE,
                  "with this family, method bayes draws from a Markov chain, and holds about 2 digits");
    else if (uses_posterior(predicting) && bayes_default_method(&fitting->analysis)->draw)
        notes_add(
            job->notes, NOTE,
            "with over %d free parameters, method bayes draws from a Markov chain, and holds about 2 digits",
            MOST_FOR_DEFAULT_QUAD);
    struct forecaster forecaster = {.inference = &inference, .questions = questions.count};
    for (size_t i = 0; i < questions.count; i++) {
        for (size_t m = 0; m < predicting->methods; m++)
            answer(fitting, &forecaster, &questions.of[i], &method[predicting->method[m]],
                   WITH_INTERVAL | (questions.names_systems ? WITH_SYSTEM : 0u) |
                       (fitting->request->at.count > 0 ? WITH_CONDITION : 0u));
        inference_progress(&inference, i + 1, questions.count);
        if (!job_drain(job))
            return false;
    }
    if (forecaster.fell_back)
        notes_add(job->notes, NOTE,
                  "where quadrature would take too long, or does not settle, method bayes draws "
                  "from a Markov chain, and holds about 2 digits");
    return true;
}

static bool read_predictands(struct predicting *predicting, const char *list, struct arena *arena,
                             struct error *error)
{
    struct span rest = span_of(list);
    predicting->predictand = arena_take(arena, span_count(rest, ',') + 1, sizeof(struct predictand));
    while (rest.text) {
        const struct span text = span_trim(span_cut_item(&rest));
        for (size_t i = 0; i < predicting->predictands; i++)
            if (span_equal(predicting->predictand[i].text, text))
                return bad_usage(error, "the quantity %.*s is given twice", SPAN_SHOWN(text));
        if (!predictand_parse(text, &predicting->predictand[predicting->predictands++], error))
            return false;
    }
    return true;
}

static bool predict_run(struct run *run, const struct predict_options *options)
{
    const struct posterior_options *posterior = &options->posterior;
    struct predicting predicting = {.options = posterior};
    if (!choose_methods(options->methods ? options->methods : "bayes", name_of, &predicting.method,
                        &predicting.methods, &run->arena, &run->error) ||
        !read_predictands(&predicting,
                          posterior->analyser.quantities ? posterior->analyser.quantities : "next:1",
                          &run->arena, &run->error))
        return false;
    if (!uses_posterior(&predicting) && posterior->priors.count > 0)
        notes_add(&run->notes, NOTE, "method plugin uses no prior");
    return fitting_tool_run(
        run,
        &(struct fitting_tool){NULL, &posterior->analyser, OWN_QUANTITIES, RANDOM_PREDICT, &predicting,
                               prepare, analyse, .names_coefficients = priors_name_coefficients(posterior)});
}

static const struct tool tool = {"censor-predict", "[FILE]...",
                                 "Predict future failures from each sample, with intervals.",
                                 "censor-apply -s type2:r=18 bearings.txt |\n"
                                 "  censor-predict -d weibull -Q next:1,new:1/10,within:30"};

#define AT(member) .offset = offsetof(struct predict_options, member)

static const struct option_spec specs[] = {
    {"quantities", 'Q', "LIST",
     "next:K    the K-th next failure on test (next:1)\n"
     "new:K/M   the K-th failure of M new units, by --at\n"
     "within:H  how many survivors fail in the next H",
     option_joined, AT(posterior.analyser.quantities)},
    {"without", 0, "LIST", "causes that no longer act", option_joined, AT(posterior.analyser.without)},
    {"method", 'm', "LIST", "bayes (default), plugin", option_joined, AT(methods)},
    {"loss", 0, "squared|absolute", "the mean (default), or the median", option_choice,
     AT(posterior.loss.kind)},
    {"interval", 0, "hpd|equal", "the shortest, or with equal tails (default)", option_choice,
     AT(posterior.interval)},
    {0},
};

int main(int argc, char **argv)
{
    struct predict_options options = {.posterior = {.analyser.seed = DEFAULT_SEED,
                                                    .confidence = DEFAULT_CONFIDENCE,
                                                    .interval = INTERVAL_EQUAL}};
    struct fit_options *analyser = &options.posterior.analyser;
    const struct option_group groups[] = {MODEL_GROUPS(analyser),
                                          {specs, &options, NULL},
                                          SCHEME_GROUPS(&analyser->scheme),
                                          {prior_specs, &options.posterior, NULL},
                                          {confidence_specs, &options.posterior.confidence, NULL},
                                          {seed_specs, &analyser->seed, NULL},
                                          READING_GROUP(&analyser->reading),
                                          {0}};
    struct run run;
    const bool good =
        run_start(&run, &tool, OUTPUT_RESULTS, groups, argc, argv) && predict_run(&run, &options);
    return run_finish(&run, good);
}
