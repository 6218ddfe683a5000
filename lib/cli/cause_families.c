#include "cli/cause_families.h"

#include "io/text/label.h"

#include <string.h>

bool cause_families_read(struct cause_families *families, const struct family_options *options,
                         struct run *run)
{
    if (options->of_causes.count > MAX_CAUSES)
        return bad_usage(&run->error, "-d names more than the limit of %d causes", MAX_CAUSES);
    for (size_t i = 0; i < options->of_causes.count; i++) {
        const char *text = options->of_causes.of[i], *name = family_after_cause(text);
        families->cause[i] = span_trim(span_between(text, name - 1));
        for (size_t j = 0; j < i; j++)
            if (span_equal(families->cause[i], families->cause[j]))
                return bad_usage(&run->error, "-d gives the cause '%.*s' two families",
                                 SPAN_SHOWN(families->cause[i]));
        if (!(families->law[i] = law_with_ranges(name, &options->ranges, run)))
            return false;
        families->count++;
    }
    return true;
}

void cause_families_free(struct cause_families *families)
{
    while (families->count > 0)
        law_free(families->law[--families->count]);
}

bool cause_families_assign(const struct cause_families *families, const struct frame *frame,
                           const struct law **law, struct error *error)
{
    for (size_t i = 0; i < families->count; i++) {
        size_t j = 0;
        while (j < frame->causes && !label_is_typed_as(frame->cause_label[j], families->cause[i]))
            j++;
        if (j == frame->causes) {
            error_set(error, EXIT_USAGE, "-d: unknown cause '%.*s'; %s", SPAN_SHOWN(families->cause[i]),
                      j ? "use one of:" : "the sample has none, so name their column with --cause");
            for (j = 0; j < frame->causes; j++)
                error_append(error, "%s %.*s", j ? "," : "", SPAN_SHOWN(frame->cause_label[j]));
            return false;
        }
        law[j] = families->law[i];
    }
    for (size_t j = 0; j < frame->causes; j++)
        if (!law[j])
            return bad_usage(error,
                             "the cause %.*s has no family; name one, as in -d %.*s=weibull, or one for all "
                             "that are left, as in -d weibull",
                             SPAN_SHOWN(frame->cause_label[j]), SPAN_SHOWN(frame->cause_label[j]));
    return true;
}
