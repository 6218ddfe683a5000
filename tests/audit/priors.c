#include "priors.h"

#include "../unit/support/check.h"

#include "num/logspace.h"

struct inference trial_inference(struct trial *trial)
{
    static const struct threads alone = {.jobs = 1};
    static const double level[] = {0.5, 0.9, 0.95, 0.99};
    struct random *random = &trial->random;
    const bool is_dear = (trial->study ? &trial->study->sample : &trial->sample)->rows > 60;
    struct inference inference = {
        .analysis = &trial->fitted->analysis,
        .sampling = {.draws = is_dear ? 4000 : 20000, .chains = 4, .burn = is_dear ? 300 : 1000},
        .key = random_bits(random),
        .threads = &alone,
        .arena = trial->arena};
    inference.report.loss.kind = random_below(random, 4) ? LOSS_SQUARED : LOSS_ABSOLUTE;
    inference.report.confidence = confidence_at(level[random_below(random, COUNT_OF(level))], SIDE_TWO);
    inference.report.shortest = random_below(random, 2);
    return inference;
}

/* About the true value, and `width` wide on its coordinate. */
static const char *prior_about(struct trial *trial, size_t parameter, double width)
{
    const struct law *law = trial->truth.law;
    const double centre = trial->truth.coordinate[parameter],
                 shape = (law->parameters > 2 ? 3 : 1) / square(width);
    struct arena *arena = trial->arena;
    if (!range_is_positive(&law->parameter[parameter].range)) {
        const double unit = law->whole_line ? exp(trial->truth.coordinate[1]) : 1;
        return arena_printf(arena, "normal:%.9g,%.4g", centre, 2 * width * unit);
    }
    switch (random_below(&trial->random, law->parameters > 2 ? 5 : 7)) {
    case 0:
    case 1:
    case 2:
        return arena_printf(arena, "gamma:%.4g,%.4g", shape, shape * exp(-centre));
    case 3:
    case 4:
        return arena_printf(arena, "lognormal:%.4g,%.4g", centre, width);
    case 5:
        return arena_printf(arena, "invgamma:%.4g,%.4g", shape, shape * exp(centre));
    default:
        return arena_printf(arena, "uniform:%.4g,%.4g", exp(centre - 2 * width), exp(centre + 2 * width));
    }
}

const char *trial_posterior(struct trial *trial, struct inference *inference)
{
    const struct law *law = trial->truth.law;
    struct prior *prior = arena_take(trial->arena, law->parameters, sizeof *prior);
    const bool are_default = random_below(&trial->random, 3) == 0;
    const double widest = law->parameters > 2 ? 0.6 : 2; /* or quad takes seconds */
    const char *options = "";
    inference->priors = (struct priors){prior, 0};
    for (size_t i = 0; i < law->parameters && !are_default; i++) {
        if (law->parameters < 3 && random_below(&trial->random, 4) == 0)
            continue;
        const double width = 0.3 * pow(widest / 0.3, random_uniform(&trial->random));
        const char *text =
            arena_printf(trial->arena, "%s=%s", law->parameter[i].name, prior_about(trial, i, width));
        struct error error;
        if (!CHECK(prior_parse(span_of(text), &(struct specification){.law = law},
                               &prior[inference->priors.count], &error)))
            continue;
        inference->priors.count++;
        options = arena_printf(trial->arena, "%s --prior %s", options, text);
    }
    inference_find_modes(inference);
    return options;
}

const char *trial_slope_posterior(struct trial *trial, struct inference *inference)
{
    const struct model *model = trial->fitted->analysis.model;
    struct prior *prior = arena_take(trial->arena, model->size, sizeof *prior);
    const bool are_default = random_below(&trial->random, 2);
    const char *options = "";
    inference->priors = (struct priors){prior, 0};
    for (size_t c = 0; c < model->size && !are_default; c++) {
        const struct design_column *column = model_column(model, c);
        if (!column->x)
            continue;
        const char *text = arena_printf(trial->arena, "%s=normal:%.9g,%.4g", column->named->name,
                                        trial->study->truth.slope[column->slope], model->unit[c]);
        struct error error;
        require(prior_parse(span_of(text), model->specification, &prior[inference->priors.count++], &error),
                &error);
        options = arena_printf(trial->arena, "%s --prior '%s'", options, text);
    }
    inference_find_modes(inference);
    return options;
}

const char *report_options(const struct report *report, struct arena *arena)
{
    static const char *const name[] = {"squared", "absolute", "linex", "entropy"};
    const struct loss *loss = &report->loss;
    return arena_printf(arena, "--loss %s%s --interval %s -l %g", name[loss->kind],
                        loss_is_exponential(loss) ? arena_printf(arena, ":%.9g", loss->constant) : "",
                        report->shortest ? "hpd" : "equal", report->confidence.level);
}
