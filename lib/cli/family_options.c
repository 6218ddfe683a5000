#include "cli/family_options.h"

#include "base/buffer.h"
#include "base/key_value.h"
#include "law/parameter_values.h"

const char *family_after_cause(const char *text)
{
    const char *equals = strchr(text, '=');
    return equals && !span_has(span_between(text, equals), ';') ? equals + 1 : NULL;
}

static bool read_one_family(const struct option_use *use, const char *text, struct error *error)
{
    struct family_options *options = use->field;
    struct option_use own = *use;
    const bool is_of_cause = family_after_cause(own.text = text);
    option_note_override(&own, is_of_cause ? NULL : options->name);
    own.field = is_of_cause ? (void *)&options->of_causes : (void *)&options->name;
    return (is_of_cause ? option_texts : option_text)(&own, error);
}

/* Causes' families may be listed, as in a=exp,b=weibull. */
static bool read_family(const struct option_use *use, struct error *error)
{
    const char *text = use->text;
    for (const char *name; (name = family_after_cause(text));) {
        struct span rest = span_of(name);
        law_take_name(&rest);
        if (!rest.text)
            break;
        if (!read_one_family(use, span_kept(span_between(text, rest.text - 1), use->arena).text, error))
            return false;
        text = rest.text;
    }
    return read_one_family(use, text, error);
}

const struct option_spec family_specs[] = {
    {"dist", 'd', "FAMILY", "a name, or a formula after cdf: sf: cumhaz: pdf: hazard:", read_family,
     .may_repeat = true},
    {0},
};

/* The support is the range of t, and joins the others. */
static bool read_support(const struct option_use *use, struct error *error)
{
    struct option_use own = *use;
    if (strpbrk(use->text, "=;"))
        return bad_usage(error, "--support takes LO,HI, as in 0,1 or m,inf");
    own.text = arena_printf(use->arena, "t=%s", use->text);
    return option_texts(&own, error);
}

const struct option_spec range_specs[] = {
    {"range", 0, "NAME=LO,HI", "of a formula's parameter (0,inf)", option_texts,
     .offset = offsetof(struct family_options, ranges)},
    {"support", 0, "LO,HI", "of a formula's times; an end may be a parameter", read_support,
     .offset = offsetof(struct family_options, ranges)},
    {0},
};

static bool is_support(const char *range)
{
    return span_starts(span_of(range), "t=");
}

bool ranges_have_formula(const struct texts *ranges, const struct texts *names, struct error *error)
{
    for (size_t i = 0; i < names->count; i++)
        if (strchr(names->of[i], ':'))
            return true;
    return ranges->count == 0 ||
           bad_usage(error, is_support(ranges->of[0]) ? "--support is for a formula, and -d gives no formula"
                                                      : "--range is for a formula's parameters, and -d gives "
                                                        "no formula; to hold a parameter, use --fix");
}

bool family_options_suit(const struct family_options *options, struct error *error)
{
    return (options->name && strchr(options->name, ':')) ||
           ranges_have_formula(&options->ranges, &options->of_causes, error);
}

struct law *law_with_ranges(const char *name, const struct texts *ranges, struct run *run)
{
    struct error *error = &run->error;
    struct buffer text = {0};
    buffer_puts(&text, name);
    for (size_t i = 0; strchr(name, ':') && i < ranges->count; i++)
        for (struct span rest = span_of(ranges->of[i]); rest.text;) {
            buffer_put(&text, ';');
            buffer_add(&text, key_value_take(&rest).whole);
        }
    struct law *law = law_new(buffer_span(&text), error);
    buffer_free(&text);
    struct parameter_name unused;
    if (law && law_has_name(law, span_of("e"), &unused))
        notes_add(
            &run->notes, NOTE,
            "the formula's e is taken as a parameter; for the constant write exp(1), and exp(x) for e^x");
    if (law && law->parts == 1 && law_has_name(law, span_of("mean"), &unused))
        notes_add(&run->notes, NOTE,
                  "in %.60s, mean is the inner family's parameter; for the mean life ask for mttf",
                  law->name);
    return law;
}
