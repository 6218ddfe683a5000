#include "cli/covariate_options.h"

#include "io/detect/layout.h"

static bool read_terms(const struct option_use *use, struct error *error)
{
    const char **terms = use->field;
    *terms = *terms ? arena_printf(use->arena, "%s;%s", *terms, use->text) : use->text;
    return *use->text || bad_usage(error, "the argument is empty; give %s", use->spec->argument);
}

static bool read_steps(const struct option_use *use, struct error *error)
{
    return (*(const struct steps **)use->field = steps_read(use->text, use->arena, error));
}

const struct option_spec covariate_specs[] = {
    {"covariates", 'x', "TERMS",
     "as in arrhenius(celsius),log(volts),maker; before\nthem may come PARAMETER~, time~ or hazard~",
     read_terms, .offset = offsetof(struct reading_options, terms), .may_repeat = true},
    {"steps", 0, "TABLE", "step stress: from=0,100,volts=5,6, or a file", read_steps,
     .offset = offsetof(struct reading_options, steps)},
    {0},
};

bool option_at(const struct option_use *use, struct error *error)
{
    struct at_option *at = use->field;
    if (!option_texts(use, error))
        return false;
    if (at->texts.count > 1 && !(strchr(at->texts.of[0], '=') && strchr(use->text, '=')))
        return bad_usage(error, "a file must hold all the conditions; only typed ones may come in parts");
    return condition_table_read(&at->table, at->texts.of, at->texts.count, use->arena, error);
}

const struct option_spec scheme_specs[] = {
    {"scheme", 's', "PLAN", "the sample's plan, where the stream names none", option_texts,
     .offset = offsetof(struct scheme_options, plans)},
    {0},
};

const struct option_spec each_specs[] = {
    {"each", 0, NULL, "a test for each group and condition; -s may repeat", option_flag,
     .offset = offsetof(struct scheme_options, each)},
    {0},
};

bool scheme_options_plan(const struct scheme_options *options, struct plan **plan, struct run *run)
{
    const struct texts *plans = &options->plans;
    *plan = NULL;
    if (plans->count == 0)
        return !options->each || bad_usage(&run->error, "--each says how a plan acts; name the plan with -s");
    struct buffer text = {0};
    for (size_t i = 0; i < plans->count; i++) {
        if (i > 0 && !options->each && strcmp(plans->of[i], plans->of[i - 1]) != 0)
            notes_add(&run->notes, NOTE, "--scheme is given more than once: '%.60s' overrides '%.60s'",
                      plans->of[i], plans->of[i - 1]);
        text.length = options->each ? text.length : 0;
        buffer_printf(&text, "%s%s", text.length ? ";" : "", plans->of[i]);
    }
    *plan = plan_new(buffer_span(&text), &run->error);
    buffer_free(&text);
    return *plan;
}
