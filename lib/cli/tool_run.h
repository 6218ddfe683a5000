/* One run of a tool: the options that all share, the output, the messages and the exit status. */
#ifndef CENSOR_CLI_TOOL_RUN_H
#define CENSOR_CLI_TOOL_RUN_H

#include "base/notes.h"
#include "cli/flag_counts.h"
#include "cli/options.h"
#include "cli/progress.h"
#include "io/write/table_writer.h"

/* Which of the shared output options a tool has. */
enum output_kind {
    OUTPUT_OTHER,   /* none */
    OUTPUT_SAMPLES, /* those of a table */
    OUTPUT_RESULTS, /* and --label */
    OUTPUT_REPORT   /* and --wide */
};

struct run {
    const struct tool *tool;
    const char *const *operand;
    size_t operands;
    uint64_t jobs, digits;
    bool quiet, help, version;
    bool digits_given, to_terminal;
    struct table_options table;

    struct table_writer writer; /* owns standard output */
    bool writer_is_open;
    struct output output; /* for a tool that writes from one thread; what is left on it goes out at the end */
    struct progress progress;
    struct notes notes;
    struct flag_counts flags;
    struct arena arena;
    struct error error;
};

/* Reads the command line and opens the output. False if there is no more to do: after a fault, and after
 * --help or --version. `groups` ends with one that has no specs. */
bool run_start(struct run *run, const struct tool *tool, enum output_kind kind,
               const struct option_group *groups, int argc, char **argv);

/* Tells run->error unless `good`, and the notes. Returns the exit status. */
int run_finish(struct run *run, bool good);

#endif
