#include "cli/tool_run.h"

#include "base/parallel.h"

#include <errno.h>
#include <fcntl.h>
#include <gsl/gsl_errno.h>
#include <signal.h>

#include <stdio.h>
#include <unistd.h>

enum { MAX_JOBS = 1024, MAX_GROUPS_OF_OPTIONS = 24, TERMINAL_DIGITS = 6, STREAM_DIGITS = 12 };

#define AT(member) .offset = offsetof(struct run, member)

static const struct option_spec table_specs[] = {
    {"columns", 'c', "LIST", "print these columns, in this order", option_joined, AT(table.columns)},
    {"no-header", 'H', NULL, "print the rows alone", option_flag, AT(table.no_header)},
    {"digits", 0, "N", "significant digits (6 on a terminal, else 12)", option_whole, AT(digits), 1, 17},
    {"format", 0, "table|tsv|csv|markdown|latex", "table on a terminal, else tsv", option_choice,
     AT(table.format)},
    {0},
};

static const struct option_spec label_specs[] = {
    {"label", 0, "KEY=VALUE,...", "put constant columns in front", option_joined, AT(table.label)},
    {0},
};

static const struct option_spec wide_specs[] = {
    {"wide", 0, "[=COLUMNS]", "put groups, quantities and methods across", option_text, AT(table.wide)},
    {0},
};

static const struct option_spec run_specs[] = {
    {"jobs", 'j', "N", "threads (one for each core)", option_whole, AT(jobs), 1, MAX_JOBS},
    {"quiet", 'q', NULL, "no progress and no notes", option_flag, AT(quiet)},
    {"help", 'h', NULL, "print this", option_flag, AT(help)},
    {"version", 0, NULL, "print the version", option_flag, AT(version)},
    {0},
};

static void gather_groups(struct run *run, enum output_kind kind, const struct option_group *own,
                          struct option_group *all)
{
    const struct option_spec *const output[] = {
        [OUTPUT_SAMPLES] = table_specs, [OUTPUT_RESULTS] = label_specs, [OUTPUT_REPORT] = wide_specs};
    while (own->spec)
        *all++ = *own++;
    for (enum output_kind k = OUTPUT_SAMPLES; k <= kind; k++)
        *all++ = (struct option_group){output[k], run, k == OUTPUT_SAMPLES ? "Output" : NULL};
    *all = (struct option_group){run_specs, run, "General"};
}

/* R's maths library prints its warnings on standard output, so the data get a descriptor of their own. */
static bool open_output(struct run *run)
{
    const int descriptor = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    if (descriptor < 0)
        return bad_data(&run->error, "cannot write the output: %s", strerror(errno));
    dup2(STDERR_FILENO, STDOUT_FILENO);
    run->to_terminal = isatty(descriptor);
    if (run->table.format == FORMAT_BY_DEVICE)
        run->table.format = run->to_terminal ? FORMAT_TABLE : FORMAT_TSV;
    run->digits_given = run->digits > 0;
    const bool for_people = run->table.format == FORMAT_TABLE || format_is_for_print(run->table.format);
    run->output.digits = run->digits_given ? (int)run->digits : for_people ? TERMINAL_DIGITS : STREAM_DIGITS;
    run->writer_is_open = true;
    return writer_open(&run->writer, descriptor, &run->table, &run->error);
}

static void describe(struct run *run, const struct option_group *groups)
{
    struct buffer text = {0};
    if (run->help)
        help_write(&text, run->tool, groups);
    else
        buffer_printf(&text, "%s (censor) %s\n", run->tool->name, VERSION);
    run->error.status = EXIT_DONE;
    writer_write_raw(&run->writer, buffer_span(&text), &run->error);
    buffer_free(&text);
}

bool run_start(struct run *run, const struct tool *tool, enum output_kind kind,
               const struct option_group *groups, int argc, char **argv)
{
    gsl_set_error_handler_off();
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    const size_t cores = parallel_cores();
    *run = (struct run){
        .tool = tool, .jobs = cores < MAX_JOBS ? cores : MAX_JOBS, .table.format = FORMAT_BY_DEVICE};
    progress_init(&run->progress, NULL);
    struct option_group all[MAX_GROUPS_OF_OPTIONS] = {0};
    gather_groups(run, kind, groups, all);
    int first = 0;
    if (!options_read(all, argc, argv, &first, &run->notes, &run->arena, &run->error) || !open_output(run))
        return false;
    if (run->help || run->version) {
        describe(run, all);
        return false;
    }
    run->operand = (const char *const *)argv + first;
    run->operands = (size_t)(argc - first);
    run->progress.name = !run->quiet && isatty(STDERR_FILENO) ? tool->name : NULL;
    return tool->operands || run->operands == 0 ||
           bad_usage(&run->error, "'%.60s' is no option, and this tool reads no file; try --help",
                     argv[first]);
}

/* Messages quote the input, which must not be able to steer a terminal. */
static void tell(const struct run *run, struct span lines)
{
    struct buffer text = {0};
    while (lines.length > 0) {
        const struct span line = span_cut(&lines, '\n');
        if (!span_starts(line, " "))
            buffer_printf(&text, "%s: ", run->tool->name);
        for (size_t i = 0; i < line.length; i++)
            buffer_put(
                &text,
                (char)((unsigned char)line.text[i] < ' ' && line.text[i] != '\t' ? '?' : line.text[i]));
        buffer_put(&text, '\n');
    }
    fputs(buffer_text(&text), stderr);
    buffer_free(&text);
}

int run_finish(struct run *run, bool good)
{
    progress_clear(&run->progress);
    const bool cut_off = run->writer.reader_left;
    struct error late, *error = good ? &run->error : &late;
    const bool written = run->writer_is_open && !run->writer.failed &&
                         writer_write(&run->writer, &run->output, error) && writer_close(&run->writer, error);
    enum exit_status status = !good || !written           ? run->error.status
                              : run->flags.lacks_estimate ? EXIT_NO_ESTIMATE
                                                          : EXIT_DONE;
    if (cut_off || (good && run->writer.reader_left))
        status = EXIT_DONE;
    const bool faulty = status == EXIT_DATA || status == EXIT_USAGE;
    struct buffer lines = {0};
    const bool quiet = run->quiet || status == EXIT_USAGE;
    if (!run->writer.reader_left)
        notes_write(&run->notes, quiet ? WARNING : NOTE, &lines);
    if (!run->writer.reader_left && !quiet)
        flag_counts_write(&run->flags, &lines);
    if (faulty)
        buffer_puts(&lines, run->error.text);
    tell(run, buffer_span(&lines));
    buffer_free(&lines);
    buffer_free(&run->output.text);
    writer_free(&run->writer);
    notes_free(&run->notes);
    arena_free(&run->arena);
    return (int)status;
}
