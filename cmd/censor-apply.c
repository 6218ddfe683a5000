#include "tool/apply.h"

static const struct tool tool = {
    "censor-apply", "[FILE]...",
    "Run a plan on lifetimes, or fill in the units that a list of failures leaves out.\n"
    "With no option, rewrite a file as a sample stream.",
    "censor-apply -s type2:r=18 bearings.txt | censor-mle -d weibull"};

#define AT(member) .offset = offsetof(struct apply_options, member)

static const struct option_spec specs[] = {
    {"scheme", 's', "PLAN", "the plan (see censor-sim --list-schemes)", option_text, AT(scheme)},
    {"units", 'n', "N[,N...]", "units on test, if the input has only seen failures", option_count_list,
     AT(units), 1, MAX_COUNT},
    {"load", 0, "LIST", "a system's load while it waits for each failure", option_positive_list,
     AT(reading.load)},
    {0},
};

int main(int argc, char **argv)
{
    struct apply_options options = {0};
    const struct option_group groups[] = {{specs, &options, NULL},
                                          {fresh_seed_specs, &options.seed, NULL},
                                          READING_GROUP(&options.reading),
                                          {0}};
    struct run run;
    const bool good = run_start(&run, &tool, OUTPUT_SAMPLES, groups, argc, argv) && apply_run(&run, &options);
    return run_finish(&run, good);
}
