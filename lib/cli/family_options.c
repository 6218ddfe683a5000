#include "cli/family_options.h"

#include "base/buffer.h"
#include "family/values.h"

const struct option_spec family_specs[] = {
    {"dist", 'd', "FAMILY", "a name, or a formula after cdf:, sf: or cumhaz:", option_text,
     .offset = offsetof(struct family_options, name)},
    {0},
};

const struct option_spec range_specs[] = {
    {"range", 0, "NAME=LO,HI", "of a formula's parameter (0,inf)", option_texts,
     .offset = offsetof(struct family_options, ranges)},
    {0},
};

/* One option may hold several ranges, each of two numbers. */
static void add_ranges(struct buffer *text, struct span ranges)
{
    while (ranges.text) {
        const struct span piece = span_cut(&ranges, ',');
        buffer_put(text, span_has(piece, '=') || !span_has(buffer_span(text), ';') ? ';' : ',');
        buffer_add(text, piece);
    }
}

struct law *law_with_ranges(const char *name, const struct texts *ranges, struct run *run)
{
    struct error *error = &run->error;
    if (ranges->count > 0 && !strchr(name, ':')) {
        error_set(
            error, EXIT_USAGE,
            "--range is for a formula's parameters, and %.60s is no formula; to hold a parameter, use --fix",
            name);
        return NULL;
    }
    struct buffer text = {0};
    buffer_puts(&text, name);
    for (size_t i = 0; i < ranges->count; i++)
        add_ranges(&text, span_of(ranges->of[i]));
    struct law *law = law_new(buffer_span(&text), error);
    buffer_free(&text);
    struct parameter_name unused;
    if (law && law_has_name(law, span_of("e"), &unused))
        run_note(
            run,
            "the formula's e is taken as a parameter; for the constant write exp(1), and exp(x) for e^x");
    return law;
}
