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
    if (!options->causes && given->of_causes.count > 0)
        return bad_usage(&run->error, "-d %.60s names a cause; list them with --causes",
                         given->of_causes.of[0]);
    if (!family_options_suit(given, &run->error) ||
        (given->name && !(described->law = law_with_ranges(given->name, &given->ranges, run))))
        return false;
    const struct law *law[MAX_CAUSES];
    for (size_t i = 0; i < MAX_CAUSES; i++)
        law[i] = described->law;
    if (given->of_causes.count > 0 && (!cause_families_read(&described->families, given, run) ||
                                       !cause_families_assign(&described->families, frame, law, &run->error)))
        return false;
    for (size_t i = 0; i < experiment_lives(&described->experiment); i++)
        described->cause[i].law = law[i];
    return true;
}
