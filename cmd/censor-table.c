#include "tool/table.h"

static const struct tool tool = {"censor-table", "[FILE]...",
                                 "Lay out the other tools' tables as one: aligned, wide, or for a paper.",
                                 "for d in weibull lognormal; do\n"
                                 "  censor-mle -d $d -Q median,mean --label family=$d bearings.txt\n"
                                 "done | censor-table -c family,quantity,estimate,se --wide --format latex"};

static const struct option_spec specs[] = {
    {"beside", 0, "FILE",
     "add that table's other columns to the rows that\nmatch it in the columns they share", option_text,
     .offset = 0},
    {0},
};

int main(int argc, char **argv)
{
    const char *beside = NULL;
    const struct option_group groups[] = {{specs, &beside, NULL}, {0}};
    struct run run;
    const bool good = run_start(&run, &tool, OUTPUT_REPORT, groups, argc, argv) && table_run(&run, beside);
    return run_finish(&run, good);
}
