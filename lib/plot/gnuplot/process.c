/* Running gnuplot as a child process. */
#include "plot/gnuplot/gnuplot.h"

#include <errno.h>
#include <spawn.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

/* Each standard stream is a file with no name: unlike pipes, these cannot fill while we wait. */
enum { STREAMS = 3 };

static bool read_back(FILE *file, struct buffer *text)
{
    enum { BLOCK = 1 << 16 };
    if (fseek(file, 0, SEEK_SET) != 0)
        return false;
    for (size_t got; (got = fread(buffer_room(text, BLOCK), 1, BLOCK, file)) > 0;)
        text->length += got;
    return !ferror(file);
}

static bool start(FILE *const *stream, pid_t *child, struct error *error)
{
    char name[] = "gnuplot", no_start_up_file[] = "--default-settings";
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    for (int i = 0; i < STREAMS; i++)
        posix_spawn_file_actions_adddup2(&actions, fileno(stream[i]), i);
    const int fault =
        posix_spawnp(child, name, &actions, NULL, (char *[]){name, no_start_up_file, NULL}, environ);
    posix_spawn_file_actions_destroy(&actions);
    if (fault == ENOENT)
        return bad_data(error, "gnuplot is not installed, or is not on PATH; install it (on Debian, the "
                               "package gnuplot-nox), or print the program with --script");
    return fault == 0 || bad_data(error, "cannot run gnuplot: %s", strerror(fault));
}

/* gnuplot echoes the command, and gives the cause last. */
static bool report_failure(FILE *messages, struct error *error)
{
    struct buffer text = {0};
    read_back(messages, &text);
    struct span cause = span_of("it gave no reason");
    for (struct span rest = buffer_span(&text); rest.text;) {
        const struct span line = span_trim(span_cut(&rest, '\n'));
        cause = line.length > 0 ? line : cause;
    }
    error_set(error, EXIT_DATA, "gnuplot failed: %.*s; --script prints the program, which needs version 5",
              (int)cause.length, cause.text);
    buffer_free(&text);
    return false;
}

static bool run_on(FILE *const *stream, struct span program, struct buffer *picture, struct error *error)
{
    if (fwrite(program.text, 1, program.length, stream[STDIN_FILENO]) < program.length ||
        fflush(stream[STDIN_FILENO]) != 0 || lseek(fileno(stream[STDIN_FILENO]), 0, SEEK_SET) != 0)
        return bad_data(error, "cannot write a temporary file: %s", strerror(errno));
    pid_t child = 0;
    if (!start(stream, &child, error))
        return false;
    int status = 0;
    while (waitpid(child, &status, 0) < 0 && errno == EINTR)
        continue;
    if (!read_back(stream[STDOUT_FILENO], picture))
        return bad_data(error, "cannot read a temporary file: %s", strerror(errno));
    return (status == 0 && picture->length > 0) || report_failure(stream[STDERR_FILENO], error);
}

bool gnuplot_run(struct span program, struct buffer *picture, struct error *error)
{
    FILE *stream[STREAMS];
    size_t opened = 0;
    while (opened < STREAMS && (stream[opened] = tmpfile()))
        opened++;
    const bool ok = opened == STREAMS ? run_on(stream, program, picture, error)
                                      : bad_data(error, "cannot make a temporary file: %s", strerror(errno));
    while (opened > 0)
        fclose(stream[--opened]);
    return ok;
}
