/* censor-summary: the table of a simulation study. */
#include "cells.h"
#include "cli/tool_run.h"

static void write_cell(struct output *output, struct span key, const struct performance *performance,
                       bool with_mcse)
{
    const struct figures f = performance_figures(performance);
    const double figure[] = {performance->truth, f.mean,   f.bias,      f.sd,       f.mse,          f.se,
                             f.coverage,         f.length, f.bias_mcse, f.mse_mcse, f.coverage_mcse};
    buffer_add(&output->text, key);
    output_whole(output, (uint64_t)performance->reps);
    output_whole(output, (uint64_t)(performance->reps - performance->estimate.count));
    for (size_t i = 0; i < COUNT_OF(figure) - (with_mcse ? 0 : 3); i++)
        output_number(output, figure[i]);
    output_end_row(output);
}

static void write_table(struct output *output, const struct summary *summary, bool with_mcse)
{
    output_open_head(output, 0);
    buffer_add(&output->text, buffer_span(&summary->key_names));
    output_word(output, "reps\tfailed\ttruth\tmean\tbias\tsd\tmse\tse\tcoverage\tlength");
    if (with_mcse)
        output_word(output, "bias_mcse\tmse_mcse\tcoverage_mcse");
    output_close_head(output);
    for (size_t i = 0; i < summary->keys.count; i++)
        write_cell(output, summary_key(summary, i), &summary->cell[i].performance, with_mcse);
}

static void tell_of_partial_rows(struct run *run, const struct summary *summary)
{
    double rows = 0, no_error = 0, no_interval = 0;
    for (const struct summary_cell *cell = summary->cell; cell < summary->cell + summary->keys.count;
         cell++) {
        const double estimates = cell->performance.estimate.count;
        rows += estimates;
        no_error += estimates - cell->performance.errors;
        no_interval += cell->has_intervals ? estimates - cell->performance.intervals : 0;
    }
    if (no_error > 0)
        notes_add(&run->notes, NOTE, "%.0f of %.0f estimates have no standard error, and are left out of se",
                  no_error, rows);
    if (no_interval > 0)
        notes_add(&run->notes, NOTE,
                  "%.0f of %.0f estimates have no interval, and are left out of coverage and length",
                  no_interval, rows);
    if (summary->doubtful > 0)
        notes_add(&run->notes, NOTE,
                  "%.0f of %.0f estimates are flagged unstable or low-ess, and are counted with the rest",
                  summary->doubtful, rows);
}

static void tell_of_gaps(struct run *run, const struct replicate_set *all)
{
    enum { SHOWN = 5 };
    struct buffer shown = {0};
    uint64_t missing = 0, gaps = 0;
    for (size_t i = 0; i < all->runs; i++) {
        const uint64_t first = i ? all->run[i - 1].last + 1 : 1, next = all->run[i].first;
        if (next <= first)
            continue;
        missing += next - first;
        if (gaps++ < SHOWN)
            buffer_printf(&shown, next - first > 1 ? " %ju-%ju" : " %ju", (uintmax_t)first,
                          (uintmax_t)(next - 1));
    }
    if (missing > 0)
        notes_add(&run->notes, NOTE, "gaps in the numbering: %ju replicate%s missing:%s%s; is a shard lost?",
                  (uintmax_t)missing, missing > 1 ? "s are" : " is", buffer_text(&shown),
                  gaps > SHOWN ? " ..." : "");
    buffer_free(&shown);
}

static bool check_replicates(struct run *run, struct summary *summary)
{
    struct replicate_set all = {0};
    const struct replicate_set *worst = &summary->cell->replicates;
    for (struct summary_cell *cell = summary->cell; cell < summary->cell + summary->keys.count; cell++) {
        replicate_set_settle(&cell->replicates);
        worst = cell->replicates.repeats > worst->repeats ? &cell->replicates : worst;
        for (size_t i = 0; i < cell->replicates.runs; i++)
            replicate_set_add(&all, cell->replicates.run[i]);
    }
    replicate_set_settle(&all);
    tell_of_gaps(run, &all);
    replicate_set_free(&all);
    return worst->repeats == 0 ||
           bad_data(&run->error,
                    "replicate %ju is seen twice (%ju duplicate%s in all), and the table counts each time; "
                    "check that the shards do not overlap",
                    (uintmax_t)worst->first_repeat, (uintmax_t)worst->repeats, worst->repeats > 1 ? "s" : "");
}

static bool summary_run(struct run *run, bool with_mcse)
{
    struct input input;
    struct table_reader reader;
    struct summary summary = {0};
    input_init(&input, run->operand, run->operands);
    table_reader_init(&reader, &input);
    bool good = summary_read(&summary, &reader, &run->error);
    if (good) {
        write_table(&run->output, &summary, with_mcse);
        tell_of_partial_rows(run, &summary);
        good = check_replicates(run, &summary);
    }
    summary_free(&summary);
    table_reader_free(&reader);
    input_free(&input);
    return good;
}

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
