#include "cli/prior_options.h"

#include "io/text/label.h"

const struct option_spec prior_specs[] = {
    {"prior", 0, "NAME=KIND:ARGS",
     "may repeat; NAME.GROUP is one group's. Kinds:\n"
     "gamma:SHAPE,RATE  invgamma:SHAPE,SCALE  flat\n"
     "normal:MEAN,SD  lognormal:MEANLOG,SDLOG\n"
     "uniform:LO,HI  tilted:C,M (exp2's location)\n"
     "Default: 1/x if positive, else flat",
     option_texts, .offset = offsetof(struct posterior_options, priors)},
    {0},
};

bool option_loss(const struct option_use *use, struct error *error)
{
    return loss_parse(span_of(use->text), use->field, error);
}

/* Samples hold their labels encoded. */
static struct span as_label(struct span typed, struct arena *arena)
{
    struct buffer text = {0};
    label_encode(&text, typed);
    const struct span label = span_of(arena_printf(arena, "%s", buffer_text(&text)));
    buffer_free(&text);
    return label;
}

bool priors_name_coefficients(const struct posterior_options *options)
{
    for (size_t i = 0; i < options->priors.count; i++)
        if (strchr(options->priors.of[i], '~'))
            return true;
    return false;
}

bool priors_of_request(const struct posterior_options *options, struct request *request, struct arena *arena,
                       struct error *error)
{
    struct specification *specification = &request->specification;
    struct priors *priors = request->own = arena_take(arena, 1, sizeof *priors);
    struct prior *prior = arena_take(arena, options->priors.count, sizeof *prior);
    *priors = (struct priors){prior, options->priors.count};
    for (size_t i = 0; i < priors->count; i++) {
        if (!prior_parse(span_of(options->priors.of[i]), specification, &prior[i], error)) {
            error_prepend(error, "--prior: ");
            return false;
        }
        specification->keeps_origin[prior[i].name.parameter] |=
            prior[i].slope == NO_SLOPE && prior[i].kind != PRIOR_FLAT;
        prior[i].group = prior[i].group.text ? as_label(prior[i].group, arena) : prior[i].group;
    }
    return priors_suit(*priors, specification, error);
}

struct inference inference_of_options(const struct posterior_options *options, const struct fitting *fitting)
{
    struct job *job = fitting->task->job;
    return (struct inference){.analysis = &fitting->analysis,
                              .priors = *(const struct priors *)fitting->request->own,
                              .report = {options->loss,
                                         confidence_at(options->confidence.level, options->confidence.side),
                                         options->interval == INTERVAL_HPD},
                              .sampling = USUAL_SAMPLING,
                              .key = fitting->task->key,
                              .threads = &job->threads,
                              .arena = job->arena};
}

bool inference_prepare(struct inference *inference, struct job *job)
{
    const struct analysis *analysis = inference->analysis;
    if (!priors_suit_groups(inference->priors, &analysis->sample->frame, job->error))
        return false;
    struct buffer text = {0};
    if (priors_describe(inference->priors, analysis->specification, &analysis->sample->frame, &text))
        notes_add(job->notes, NOTE, "priors: %s", buffer_text(&text));
    buffer_free(&text);
    inference_find_modes(inference);
    return true;
}
