#include "tool/ci.h"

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
    {"scheme", 's', "PLAN", "the sample's plan, where the stream names none", option_text,
     AT(analyser.scheme)},
    {0},
};

int main(int argc, char **argv)
{
    struct ci_options options = {
        .analyser.seed = DEFAULT_SEED, .confidence = DEFAULT_CONFIDENCE, .resamples = 2000};
    struct analyser_options *analyser = &options.analyser;
    const struct option_group groups[] = {MODEL_GROUPS(analyser),
                                          {quantity_specs, analyser, NULL},
                                          {specs, &options, NULL},
                                          {confidence_specs, &options.confidence, NULL},
                                          {information_specs, &options.information, NULL},
                                          {seed_specs, &analyser->seed, NULL},
                                          READING_GROUP(&analyser->reading),
                                          {0}};
    struct run run;
    const bool good = run_start(&run, &tool, OUTPUT_RESULTS, groups, argc, argv) && ci_run(&run, &options);
    return run_finish(&run, good);
}
