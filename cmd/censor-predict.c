#include "tool/predict.h"

static const struct tool tool = {"censor-predict", "[FILE]...",
                                 "Predict future failures from each sample, with intervals.",
                                 "censor-apply -s type2:r=18 bearings.txt |\n"
                                 "  censor-predict -d weibull -Q next:1,new:1/10,within:30"};

#define AT(member) .offset = offsetof(struct predict_options, member)

static const struct option_spec specs[] = {
    {"quantities", 'Q', "LIST",
     "next:K    the K-th next failure on test (next:1)\n"
     "new:K/M   the K-th failure of M new units\n"
     "within:H  how many survivors fail in the next H",
     option_joined, AT(belief.analyser.quantities)},
    {"method", 'm', "LIST", "bayes (default), plugin", option_joined, AT(methods)},
    {"loss", 0, "squared|absolute", "the mean (default), or the median", option_choice, AT(belief.loss.kind)},
    {"interval", 0, "hpd|equal", "the shortest, or with equal tails (default)", option_choice,
     AT(belief.interval)},
    {"scheme", 's', "PLAN", "the sample's plan, where the stream names none", option_text,
     AT(belief.analyser.scheme)},
    {0},
};

int main(int argc, char **argv)
{
    struct predict_options options = {.belief = {.analyser.seed = DEFAULT_SEED,
                                                 .confidence = DEFAULT_CONFIDENCE,
                                                 .interval = INTERVAL_EQUAL}};
    struct analyser_options *analyser = &options.belief.analyser;
    const struct option_group groups[] = {MODEL_GROUPS(analyser),
                                          {specs, &options, NULL},
                                          {prior_specs, &options.belief, NULL},
                                          {confidence_specs, &options.belief.confidence, NULL},
                                          {seed_specs, &analyser->seed, NULL},
                                          READING_GROUP(&analyser->reading),
                                          {0}};
    struct run run;
    const bool good =
        run_start(&run, &tool, OUTPUT_RESULTS, groups, argc, argv) && predict_run(&run, &options);
    return run_finish(&run, good);
}
