/* censor-ci: intervals, from samples, from results or from draws. */
#include "inputs.h"
#include "interval/method.h"
#include "quantity_ranges.h"

static bool refuse_sample_options(const struct ci_options *options, enum stream_kind kind,
                                  struct error *error)
{
    const struct fit_options *analyser = &options->analyser;
    const char *given = analyser->fix                                 ? "--fix"
                        : analyser->common                            ? "--common"
                        : analyser->start                             ? "--start"
                        : analyser->scheme.plans.count                ? "-s"
                        : analyser->scheme.each                       ? "--each"
                        : analyser->reading.terms                     ? "-x"
                        : analyser->reading.steps                     ? "--steps"
                        : analyser->at.texts.count                    ? "--at"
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

static bool ci_run(struct run *run, const struct ci_options *options)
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

static const struct tool tool = {"censor-ci", "[FILE]...",
                                 "Give intervals: from samples, from censor-mle's results, or from draws.",
                                 "censor-apply -s type2:r=18 bearings.txt |\n"
                                 "  censor-ci -d weibull -m profile,boot-lr -Q shape,quantile:0.1"};

#define AT(member) .offset = offsetof(struct ci_options, member)

static const struct option_spec specs[] = {
    {"method", 'm', "LIST",
     "on samples: profile (default), wald, log-wald,\n"
     "  boot-p, boot-t, boot-lr, exact, chi2\n"
     "on results: wald (default), log-wald\n"
     "on draws: hpd (default), equal",
     option_joined, AT(methods)},
    {"resamples", 'B', "N", "for the bootstrap (2000)", option_whole, AT(resamples), 1, MAX_RESAMPLES},
    {0},
};

int main(int argc, char **argv)
{
    struct ci_options options = {
        .analyser.seed = DEFAULT_SEED, .confidence = DEFAULT_CONFIDENCE, .resamples = 2000};
    struct fit_options *analyser = &options.analyser;
    const struct option_group groups[] = {MODEL_GROUPS(analyser),
                                          {quantity_specs, analyser, NULL},
                                          {specs, &options, NULL},
                                          SCHEME_GROUPS(&analyser->scheme),
                                          {confidence_specs, &options.confidence, NULL},
                                          {information_specs, &options.information, NULL},
                                          {seed_specs, &analyser->seed, NULL},
                                          READING_GROUP(&analyser->reading),
                                          {0}};
    struct run run;
    const bool good = run_start(&run, &tool, OUTPUT_RESULTS, groups, argc, argv) && ci_run(&run, &options);
    return run_finish(&run, good);
}
