#include "tool/gof.h"

static const struct tool tool = {"censor-gof", "[FILE]...",
                                 "Rank families by how well they fit, and test each fit.",
                                 "censor-gof -d weibull,lognormal,gamma repairs.txt"};

#define AT(member) .offset = offsetof(struct gof_options, member)

static const struct option_spec specs[] = {
    {"dist", 'd', "LIST", "names, formulas or all; may repeat\n(every family for positive times)",
     option_texts, AT(families)},
    {"resamples", 'B', "N", "for p; 0 for none (999, up to 20000 units)", option_whole, AT(resamples), 0,
     MAX_RESAMPLES},
    {"scheme", 's', "PLAN", "the sample's plan, where the stream names none", option_text,
     AT(analyser.scheme)},
    {0},
};

int main(int argc, char **argv)
{
    struct gof_options options = {.analyser.seed = DEFAULT_SEED, .resamples = RESAMPLES_UNSAID};
    struct analyser_options *analyser = &options.analyser;
    const struct option_group groups[] = {
        {specs, &options, NULL},           {range_specs, &analyser->family, NULL},
        {model_specs, analyser, NULL},     {seed_specs, &analyser->seed, NULL},
        READING_GROUP(&analyser->reading), {0}};
    struct run run;
    const bool good = run_start(&run, &tool, OUTPUT_RESULTS, groups, argc, argv) && gof_run(&run, &options);
    return run_finish(&run, good);
}
