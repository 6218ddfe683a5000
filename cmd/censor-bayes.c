#include "tool/bayes.h"

static const struct tool tool = {"censor-bayes", "[FILE]...",
                                 "Give each sample's posterior estimates and credible intervals, or draws.",
                                 "censor-apply -s type2:r=18 bearings.txt |\n"
                                 "  censor-bayes -d ge --prior shape=gamma:4.5,1 -Q shape,quantile:0.1"};

#define AT(member) .offset = offsetof(struct bayes_options, member)

static const struct option_spec specs[] = {
    {"method", 'm', "LIST",
     "quad (default up to 3 free parameters),\n"
     "mcmc (default beyond), is, is-gamma, lindley",
     option_joined, AT(methods)},
    {"loss", 0, "LOSS", "squared (default), absolute, linex:C, entropy:Q", option_loss, AT(belief.loss)},
    {"interval", 0, "hpd|equal", "the shortest (default), or with equal tails", option_choice,
     AT(belief.interval)},
    {"size", 'N', "N", "draws in all (20000)", option_whole, AT(draws), 1, MAX_DRAWS},
    {"chains", 0, "N", "for mcmc (4)", option_whole, AT(chains), 1, 1000},
    {"burn", 0, "N", "draws that tune each chain and are dropped (1000)", option_whole, AT(burn), 0,
     MAX_DRAWS},
    {"draws", 0, NULL, "print the draws instead", option_flag, AT(print_draws)},
    {0},
};

int main(int argc, char **argv)
{
    const struct sampling usual = USUAL_SAMPLING;
    struct bayes_options options = {
        .belief = {.analyser.seed = DEFAULT_SEED, .confidence = DEFAULT_CONFIDENCE},
        .draws = usual.draws,
        .chains = usual.chains,
        .burn = usual.burn};
    struct analyser_options *analyser = &options.belief.analyser;
    const struct option_group groups[] = {MODEL_GROUPS(analyser),
                                          {quantity_specs, analyser, NULL},
                                          {prior_specs, &options.belief, NULL},
                                          {specs, &options, NULL},
                                          {confidence_specs, &options.belief.confidence, NULL},
                                          {seed_specs, &analyser->seed, NULL},
                                          READING_GROUP(&analyser->reading),
                                          {0}};
    struct run run;
    const bool good = run_start(&run, &tool, OUTPUT_RESULTS, groups, argc, argv) && bayes_run(&run, &options);
    return run_finish(&run, good);
}
