#include "tool/catalogue.h"
#include "tool/mle.h"

static const struct tool tool = {"censor-mle", "[FILE]...",
                                 "Fit a family to each sample: estimates with their standard errors.",
                                 "censor-mle -d weibull -Q shape,scale,quantile:0.1 fans.txt"};

struct options {
    struct mle_options mle;
    bool list_families;
};

#define AT(member) .offset = offsetof(struct options, member)

static const struct option_spec specs[] = {
    {"method", 'm', "LIST", "mle (default), em, blue, amle", option_joined, AT(mle.methods)},
    {"matrix", 0, "cov|info", "print that matrix instead", option_choice, AT(mle.matrix)},
    {"trace", 0, NULL, "print the iterations instead", option_flag, AT(mle.trace)},
    {"list-families", 0, NULL, "print the families", option_flag, AT(list_families)},
    {0},
};

int main(int argc, char **argv)
{
    struct options options = {.mle.matrix = NO_MATRIX};
    struct analyser_options *analyser = &options.mle.analyser;
    const struct option_group groups[] = {MODEL_GROUPS(analyser),
                                          {quantity_specs, analyser, NULL},
                                          {specs, &options, NULL},
                                          {information_specs, &options.mle.information, NULL},
                                          {unused_seed_specs, &analyser->seed, NULL},
                                          READING_GROUP(&analyser->reading),
                                          {0}};
    struct run run;
    const bool good = run_start(&run, &tool, OUTPUT_RESULTS, groups, argc, argv) &&
                      (options.list_families ? list_families(&run) : mle_run(&run, &options.mle));
    return run_finish(&run, good);
}
