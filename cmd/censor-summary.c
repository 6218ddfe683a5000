#include "tool/summary.h"

static const struct tool tool = {
    "censor-summary", "[FILE]...",
    "Summarise the results of replicates: bias, mean squared error and coverage.",
    "censor-sim -d weibull -p shape=2,scale=5 -n 50 -s type2:r=40 -R 10000 |\n"
    "  censor-mle | censor-ci | censor-summary --label n=50,r=40"};

static const struct option_spec specs[] = {
    {"mcse", 0, NULL, "add the Monte Carlo standard errors", option_flag, .offset = 0},
    {0},
};

int main(int argc, char **argv)
{
    bool with_mcse = false;
    const struct option_group groups[] = {{specs, &with_mcse, NULL}, {0}};
    struct run run;
    const bool good =
        run_start(&run, &tool, OUTPUT_REPORT, groups, argc, argv) && summary_run(&run, with_mcse);
    return run_finish(&run, good);
}
