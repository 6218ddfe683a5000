#include "tool/ci.h"

#include "infer/interval.h"
#include "tool/ci_ranges.h"

const char *interval_method_name(size_t i)
{
    return interval_methods[i] ? interval_methods[i]->name : NULL;
}

static bool refuse_sample_options(const struct ci_options *options, enum stream_kind kind,
                                  struct error *error)
{
    const struct analyser_options *analyser = &options->analyser;
    const char *given = analyser->fix                                 ? "--fix"
                        : analyser->common                            ? "--common"
                        : analyser->start                             ? "--start"
                        : analyser->scheme                            ? "-s"
                        : options->information == INFORMATION_MISSING ? "--info"
                                                                      : NULL;
    return !given ||
           bad_usage(error, "%s is for samples, but the input is %s; give it to the tool that fitted them",
                     given, stream_kind_name[kind]);
}

static bool on_table(struct run *run, const struct ci_options *options, struct input *input,
                     enum stream_kind kind)
{
    struct table_reader reader;
    struct ranges ranges = {0};
    table_reader_init(&reader, input);
    const bool good =
        refuse_sample_options(options, kind, &run->error) && ranges_open(&ranges, &options->analyser, run) &&
        (kind == STREAM_RESULTS ? ci_on_results : ci_on_draws)(run, options, &reader, &ranges) &&
        ranges_all_met(&ranges, &run->error);
    ranges_free(&ranges);
    table_reader_free(&reader);
    return good;
}

/* A method that no kind of input has is refused before any is read. */
static const char *any_method_name(size_t i)
{
    static const char *const of_draws[] = {"hpd", "equal"};
    return i < COUNT_OF(of_draws) ? of_draws[i] : interval_method_name(i - COUNT_OF(of_draws));
}

bool ci_run(struct run *run, const struct ci_options *options)
{
    size_t *method = NULL, methods = 0;
    if (options->methods &&
        !choose_methods(options->methods, any_method_name, &method, &methods, &run->arena, &run->error))
        return false;
    struct input input;
    enum stream_kind kind = STREAM_SAMPLES;
    input_init(&input, run->operand, run->operands);
    const bool good = stream_kind_of_input(&input, &kind, &run->error) &&
                      (kind == STREAM_RESULTS || kind == STREAM_DRAWS ? on_table(run, options, &input, kind)
                                                                      : ci_on_samples(run, options, &input));
    input_free(&input);
    return good;
}
