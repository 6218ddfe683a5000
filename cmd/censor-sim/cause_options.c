#include "cause_options.h"

#include "io/read/cause_reader.h"
#include "io/text/label.h"

static bool read_labels(struct described_experiment *described, const char *list, struct run *run)
{
    struct name_set names = {0};
    const bool good = causes_read_list(&names, span_of(list), &run->error);
    const size_t count = good ? names.count : 0;
    struct span typed[MAX_CAUSES] = {0}, *label = arena_take(&run->arena, count, sizeof *label);
    for (size_t i = 0; i < count; i++)
        typed[i] = span_kept(name_set_get(&names, i), &run->arena);
    name_set_free(&names);
    if (!good) {
        run->error.status = EXIT_USAGE;
        error_prepend(&run->error, "--causes: ");
        return false;
    }
    const size_t *order = labels_order(typed, count, &run->arena);
    for (size_t i = 0; i < count; i++) {
        label[i] = typed[order[i]];
        described->cause[i].typed_as = order[i];
    }
    described->experiment.frame.cause_label = label;
    described->experiment.frame.causes = described->experiment.causes = count;
    return true;
}

/* Takes in a text such as wear=weibull. */
static bool name_family(const struct frame *frame, const char *text, const char **family, struct error *error)
{
    const char *name = family_after_cause(text);
    const struct span typed = span_trim(span_between(text, name - 1));
    struct buffer label = {0};
    label_from_directive(&label, typed);
    size_t cause = 0;
    while (cause < frame->causes && !span_equal(frame->cause_label[cause], buffer_span(&label)))
        cause++;
    buffer_free(&label);
    if (cause < frame->causes && family[cause])
        return bad_usage(error, "-d gives the cause '%.*s' two families", SPAN_SHOWN(typed));
    if (cause < frame->causes)
        return (family[cause] = name);
    error_set(error, EXIT_USAGE, "-d: unknown cause '%.*s'; %s", SPAN_SHOWN(typed),
              frame->causes ? "use one of:" : "list the causes with --causes");
    for (size_t i = 0; i < frame->causes; i++)
        error_offer(error, frame->cause_label[i].text);
    return false;
}

bool causes_describe(struct described_experiment *described, const struct sim_options *options,
                     struct run *run)
{
    const struct family_options *given = &options->family;
    const struct frame *frame = &described->experiment.frame;
    if (options->causes && !read_labels(described, options->causes, run))
        return false;
    if (!options->causes && !isnan(options->mask))
        return bad_usage(&run->error, "--mask hides the causes of failures; list them with --causes");
    if (options->mask > 0)
        described->experiment.masking = masking_by_chance(frame->causes, options->mask, &run->arena);
    const char *family[MAX_CAUSES] = {0};
    for (size_t i = 0; i < given->of_causes.count; i++)
        if (!name_family(frame, given->of_causes.of[i], family, &run->error))
            return false;
    bool has_formula = false;
    for (size_t i = 0; i < experiment_lives(&described->experiment); i++) {
        family[i] = family[i] ? family[i] : given->name;
        if (!family[i] && given->of_causes.count > 0)
            return bad_usage(&run->error, "the cause '%.*s' has no family; add one as in -d %.*s=weibull",
                             SPAN_SHOWN(frame->cause_label[i]), SPAN_SHOWN(frame->cause_label[i]));
        has_formula = has_formula || (family[i] && strchr(family[i], ':'));
    }
    /* The ranges are for the formulas, and are refused if there is none. */
    for (size_t i = 0; i < MAX_CAUSES && family[i]; i++) {
        const struct texts ranges =
            has_formula && !strchr(family[i], ':') ? (struct texts){0} : given->ranges;
        if (!(described->cause[i].law = law_with_ranges(family[i], &ranges, run)))
            return false;
    }
    return true;
}
