/* The text of --help. */
#ifndef CENSOR_CLI_HELP_H
#define CENSOR_CLI_HELP_H

#include "base/buffer.h"
#include "cli/options.h"

struct tool {
    const char *name;
    const char *operands; /* as in the usage line; NULL if it takes none */
    const char *summary;
    const char *example; /* a command, on as many lines as it needs */
};

void help_write(struct buffer *out, const struct tool *tool, const struct option_group *groups);

#endif
