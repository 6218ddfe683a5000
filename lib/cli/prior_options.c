#include "cli/prior_options.h"

#include "io/text/label.h"

const struct option_spec prior_specs[] = {
    {"prior", 0, "NAME=KIND:ARGS",
     "may repeat; NAME.CAUSE or NAME.GROUP is one's:\n"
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
    for (size_t i = 0; i < options->priors.count; i++) {
        struct span text = span_of(options->priors.of[i]);
        if (span_has(text, '~') || span_has(span_cut(&text, '='), '.'))
            return true;
    }
    return false;
}

/* What a request keeps. A cause's own request tells of the priors as the whole does. */
struct request_priors {
    struct priors priors;
    const struct request *whole;
};

static void keep_priors(struct request *request, struct priors priors, const struct request *whole,
                        struct arena *arena)
{
    struct request_priors *kept = request->own = arena_take(arena, 1, sizeof *kept);
    *kept = (struct request_priors){priors, whole};
    for (const struct prior *prior = priors.of; prior < priors.of + priors.count; prior++)
        request->specification.keeps_origin[prior->name.parameter] |=
            prior->slope == NO_SLOPE && prior->kind != PRIOR_FLAT;
}

bool priors_of_request(const struct posterior_options *options, struct request *request, struct arena *arena,
                       struct error *error)
{
    struct specification *specification = &request->specification;
    const size_t causes = law_causes(specification->law);
    struct prior *prior = arena_take(arena, options->priors.count * (causes + 1), sizeof *prior);
    struct priors priors = {prior, 0};
    for (size_t i = 0, count = 1; i < options->priors.count; i++, priors.count += count) {
        const struct span text = span_of(options->priors.of[i]);
        if (!(causes ? priors_parse_for_causes(text, specification, prior + priors.count, &count, error)
                     : prior_parse(text, specification, prior + priors.count, error))) {
            error_prepend(error, "--prior: ");
            return false;
        }
    }
    for (size_t i = 0; i < priors.count; i++)
        prior[i].group = prior[i].group.text ? as_label(prior[i].group, arena) : prior[i].group;
    keep_priors(request, priors, request, arena);
    for (size_t j = 0; j < causes; j++) {
        const struct law_part *part = &specification->law->part[j];
        keep_priors(&request->cause[j], priors_of_cause(priors, specification, j, arena), request, arena);
        memcpy(specification->keeps_origin + part->first, specification->cause[j]->keeps_origin,
               part->law->parameters * sizeof(bool));
    }
    return priors_suit(priors, specification, error);
}

static const struct request_priors *kept_by(const struct request *request)
{
    return request->own;
}

struct inference inference_of_options(const struct posterior_options *options, const struct fitting *fitting)
{
    struct job *job = fitting->task->job;
    return (struct inference){.analysis = &fitting->analysis,
                              .priors = kept_by(fitting->request)->priors,
                              .report = {options->loss,
                                         confidence_at(options->confidence.level, options->confidence.side),
                                         options->interval == INTERVAL_HPD},
                              .sampling = USUAL_SAMPLING,
                              .key = fitting->task->key,
                              .threads = &job->threads,
                              .arena = job->arena};
}

bool inference_prepare(struct inference *inference, const struct fitting *fitting)
{
    struct job *job = fitting->task->job;
    const struct request *whole = kept_by(fitting->request)->whole;
    const struct frame *frame = &fitting->task->sample->frame;
    if (!priors_suit_groups(kept_by(whole)->priors, frame, job->error))
        return false;
    struct buffer text = {0};
    if (priors_describe(kept_by(whole)->priors, &whole->specification, frame, &text))
        notes_add(job->notes, NOTE, "priors: %s", buffer_text(&text));
    buffer_free(&text);
    inference_find_modes(inference);
    return true;
}
