/* censor-sim: samples from a model under a plan. */
#include "plan/plan.h"
#include "simulation.h"

static const struct tool tool = {"censor-sim", NULL,
                                 "Simulate life tests: samples from a family, censored under a plan.",
                                 "censor-sim -d ge -p shape=7,rate=0.05 -n 50 -s type2:r=40 -R 10000 |\n"
                                 "  censor-mle | censor-ci | censor-summary"};

struct options {
    struct sim_options sim;
    bool list_schemes;
};

static bool read_reps(const struct option_use *use, struct error *error)
{
    struct rep_range *range = use->field;
    struct span last = span_of(use->text);
    const struct span first = span_has(last, '-') ? span_cut(&last, '-') : span_of("1");
    const bool good = number_read_whole(first, &range->first) && number_read_whole(last, &range->last) &&
                      range->first >= 1 && range->first <= range->last &&
                      (double)range->last <= use->spec->high;
    return good || bad_usage(error,
                             "'%.60s' is neither N nor A-B, with whole numbers from 1 to the limit of 10^10 "
                             "and A at most B",
                             use->text);
}

static bool read_mask(const struct option_use *use, struct error *error)
{
    double *chance = use->field;
    return (number_read(span_of(use->text), chance) && *chance >= 0 && *chance <= 1) ||
           bad_usage(error, "'%.60s' is not a number from 0 to 1", use->text);
}

#define AT(member) .offset = offsetof(struct options, member)

static const struct option_spec specs[] = {
    {"params", 'p', "KEY=VALUE,...", "the parameters; once for each group and cause", option_texts,
     AT(sim.parameters)},
    {"units", 'n', "N[,N...]", "units on test, in each group and condition", option_count_list, AT(sim.units),
     1, MAX_ROWS},
    {"scheme", 's', "PLAN", "the plan, as in type2:r=40 (complete)", option_texts, AT(sim.scheme.plans)},
    {"at", 0, "TABLE", "the conditions: celsius=40,60,80, or a file", option_at, AT(sim.at),
     .may_repeat = true},
    {"reps", 'R', "N|A-B", "replicates, or the shard A to B of a whole run", read_reps, AT(sim.reps), 1,
     1e10},
    {"systems", 0, "K", "systems of -n units, each under the plan", option_whole, AT(sim.systems), 1, 1e7},
    {"load", 0, "LIST", "a system's load while it waits for each failure", option_positive_list,
     AT(sim.load)},
    {"causes", 0, "LIST", "the causes of failure, each with its own -p", option_joined, AT(sim.causes)},
    {"mask", 0, "P", "the chance that a failure's cause is hidden (0)", read_mask, AT(sim.mask)},
    {"list-schemes", 0, NULL, "print the plans", option_flag, AT(list_schemes)},
    {0},
};

static bool list_schemes(struct run *run)
{
    struct output *output = &run->output;
    output_head(output, "scheme\tparameters\tdescription");
    for (const struct plan_kind *const *kind = plan_kinds; *kind; kind++) {
        output_word(output, (*kind)->name);
        output_label(output, span_of((*kind)->keys));
        output_word(output, (*kind)->summary);
        output_end_row(output);
    }
    return true;
}

int main(int argc, char **argv)
{
    struct options options = {.sim.mask = NAN};
    const struct option_group groups[] = {{family_specs, &options.sim.family, NULL},
                                          {range_specs, &options.sim.family, NULL},
                                          {covariate_specs, &options.sim.covariates, NULL},
                                          {specs, &options, NULL},
                                          {each_specs, &options.sim.scheme, NULL},
                                          {fresh_seed_specs, &options.sim.seed, NULL},
                                          {0}};
    struct run run;
    const bool good = run_start(&run, &tool, OUTPUT_SAMPLES, groups, argc, argv) &&
                      (options.list_schemes ? list_schemes(&run) : sim_run(&run, &options.sim));
    return run_finish(&run, good);
}
