/* The text of --help. */
#include "cli/options.h"

enum { HELP_COLUMN = 29 };

static void write_option(struct buffer *out, const struct option_spec *spec)
{
    const size_t start = out->length;
    buffer_printf(out, spec->letter ? "  -%c, " : "      ", spec->letter);
    buffer_printf(out, "--%s%s%s", spec->name, spec->argument && spec->argument[0] != '[' ? " " : "",
                  spec->argument ? spec->argument : "");
    int used = (int)(out->length - start);
    if (used + 2 > HELP_COLUMN) {
        buffer_put(out, '\n');
        used = 0;
    }
    for (struct span rest = span_of(spec->help); rest.text; used = 0) {
        const struct span line = span_cut(&rest, '\n');
        buffer_printf(out, "%*s%.*s\n", HELP_COLUMN - used, "", (int)line.length, line.text);
    }
}

void help_write(struct buffer *out, const struct tool *tool, const struct option_group *groups)
{
    buffer_printf(out, "Usage: %s [OPTION]...%s%s\n%s\n\n", tool->name, tool->operands ? " " : "",
                  tool->operands ? tool->operands : "", tool->summary);
    for (const struct option_group *group = groups; group->spec; group++) {
        if (group->title)
            buffer_printf(out, "%s:\n", group->title);
        for (const struct option_spec *spec = group->spec; spec->name; spec++)
            write_option(out, spec);
    }
    buffer_printf(out, "\nSee %s(1) and censor(7). Example:\n", tool->name);
    for (struct span rest = span_of(tool->example); rest.text;) {
        const struct span line = span_cut(&rest, '\n');
        buffer_printf(out, "  %.*s\n", (int)line.length, line.text);
    }
}
