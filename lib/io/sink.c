#include "io/sink.h"

#include "io/wide.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <unistd.h>

enum { PIPE_BYTES = 1 << 20 };

/* A value runs on over commas until the next KEY=, as in a plan. */
static bool read_label(struct sink *sink, struct span rest, struct error *error)
{
    while (rest.text) {
        const struct span name = span_cut(&rest, '=');
        if (!rest.text || name.length == 0 || span_has(name, ','))
            return bad_usage(error, "--label: '%.*s' is not KEY=VALUE; write as in n=50,r=41",
                             SPAN_SHOWN(name));
        const char *start = rest.text;
        struct span piece = span_cut(&rest, ',');
        for (struct span after = rest, next; after.text && !span_has(next = span_cut(&after, ','), '=');
             rest = after)
            piece = next;
        page_label(&sink->label_names, name);
        page_label(&sink->label_values, span_between(start, piece.text + piece.length));
    }
    return true;
}

bool sink_open(struct sink *sink, int descriptor, const struct table_options *options, struct error *error)
{
    *sink = (struct sink){.descriptor = descriptor,
                          .options = *options,
                          .is_plain = options->format == FORMAT_TSV && !options->columns && !options->label &&
                                      !options->wide,
                          .renderer = {.format = options->format, .no_header = options->no_header}};
#ifdef F_SETPIPE_SZ
    fcntl(descriptor, F_SETPIPE_SZ, PIPE_BYTES); /* fewer switches between the tools, where it is allowed */
#endif
    return !options->label || read_label(sink, span_of(options->label), error);
}

static bool write_fault(struct sink *sink, struct error *error)
{
    sink->failed = true;
    sink->reader_left = errno == EPIPE;
    return bad_data(error, "cannot write the output: %s", strerror(errno));
}

bool sink_write_raw(struct sink *sink, struct span bytes, struct error *error)
{
    while (bytes.length > 0) {
        const ssize_t written = write(sink->descriptor, bytes.text, bytes.length);
        if (written >= 0)
            bytes = span_from(bytes, (size_t)written);
        else if (errno == EAGAIN)
            poll(&(struct pollfd){sink->descriptor, POLLOUT, 0}, 1, -1);
        else if (errno != EINTR)
            return write_fault(sink, error);
    }
    return true;
}

static bool flush(struct sink *sink, struct error *error)
{
    const struct span rendered = buffer_span(&sink->renderer.out);
    sink->renderer.out.length = 0;
    return sink_write_raw(sink, rendered, error);
}

static struct span labelled(struct sink *sink, const struct page *label, struct span line)
{
    if (label->text.length == 0)
        return line;
    sink->line.length = 0;
    buffer_add(&sink->line, buffer_span(&label->text));
    buffer_add(&sink->line, line);
    return buffer_span(&sink->line);
}

static struct span picked(struct sink *sink, struct span line)
{
    if (!sink->options.columns)
        return line;
    for (size_t i = 0; i < sink->fields; i++)
        sink->field[i] = line.text ? span_cut(&line, '\t') : span_of("NA");
    sink->picked.length = 0;
    for (size_t i = 0; i < sink->picks; i++) {
        buffer_puts(&sink->picked, i ? "\t" : "");
        buffer_add(&sink->picked, sink->field[sink->pick[i]]);
    }
    return buffer_span(&sink->picked);
}

static bool find_picks(struct sink *sink, struct span header, struct error *error)
{
    struct span rest = span_of(sink->options.columns);
    sink->fields = span_count(header, '\t') + 1;
    sink->field = memory_resize(sink->field, sink->fields, sizeof *sink->field);
    sink->pick = memory_resize(sink->pick, span_count(rest, ',') + 1, sizeof *sink->pick);
    for (sink->picks = 0; rest.text; sink->picks++)
        if (!header_find(header, span_trim(span_cut(&rest, ',')), &sink->pick[sink->picks], error))
            return false;
    return true;
}

static bool labels_are_new(const struct sink *sink, struct span header, struct error *error)
{
    size_t place = 0, first = 0;
    for (struct span rest = header; place < span_count(buffer_span(&sink->label_names.text), '\t'); place++) {
        const struct span name = span_cut(&rest, '\t');
        if (header_find(rest, name, &first, error))
            return bad_usage(error, "--label: there is a column %.*s already; choose another name",
                             SPAN_SHOWN(name));
    }
    return true;
}

static bool release_wide(struct sink *sink, struct error *error)
{
    struct buffer wide = {0};
    const bool good = sink->long_table.length == 0 ||
                      table_widen(buffer_span(&sink->long_table), sink->options.wide, &wide, error);
    for (struct span rest = buffer_span(&wide); rest.length > 0;)
        (rest.text == wide.bytes ? render_header : render_row)(&sink->renderer, span_cut(&rest, '\n'));
    sink->long_table.length = 0;
    buffer_free(&wide);
    return good;
}

static void keep_for_wide(struct sink *sink, struct span line)
{
    buffer_add(&sink->long_table, line);
    buffer_put(&sink->long_table, '\n');
}

static bool take_header(struct sink *sink, struct span line, struct error *error)
{
    line = labelled(sink, &sink->label_names, line);
    if (!labels_are_new(sink, line, error) || (sink->options.columns && !find_picks(sink, line, error)))
        return false;
    line = picked(sink, line);
    if (!sink->options.wide) {
        render_header(&sink->renderer, line);
        return true;
    }
    struct span kept = buffer_span(&sink->long_table);
    if (span_equal(span_cut(&kept, '\n'), line))
        return true;
    const bool good = release_wide(sink, error);
    keep_for_wide(sink, line);
    return good;
}

/* With no header there is no stream to describe, but loads change what the rows mean. */
static bool take_head(struct sink *sink, struct span head, struct error *error)
{
    if (span_equal(head, buffer_span(&sink->last_head)))
        return true;
    sink->last_head.length = 0;
    buffer_add(&sink->last_head, head);
    struct span line;
    while (span_starts(line = span_cut(&head, '\n'), "#"))
        if (!sink->options.no_header || span_starts(line, "#: load"))
            render_directive(&sink->renderer, line);
    return take_header(sink, line, error);
}

static bool take_rows(struct sink *sink, struct span rows, struct error *error)
{
    if (sink->is_plain && rows.length > 4096)
        return flush(sink, error) && sink_write_raw(sink, rows, error);
    if (sink->is_plain)
        buffer_add(&sink->renderer.out, rows);
    while (!sink->is_plain && rows.length > 0) {
        const struct span line = span_cut(&rows, '\n');
        if (span_starts(line, "#"))
            render_directive(&sink->renderer, line);
        else if (sink->options.wide)
            keep_for_wide(sink, picked(sink, labelled(sink, &sink->label_values, line)));
        else
            render_row(&sink->renderer, picked(sink, labelled(sink, &sink->label_values, line)));
    }
    return true;
}

bool sink_write(struct sink *sink, struct page *page, struct error *error)
{
    struct span rest = buffer_span(&page->text);
    page_clear(page);
    while (rest.length > 0)
        if (!take_rows(sink, span_cut(&rest, HEAD_OPEN), error) ||
            (rest.text && !take_head(sink, span_cut(&rest, HEAD_CLOSE), error)))
            return false;
    return flush(sink, error);
}

bool sink_close(struct sink *sink, struct error *error)
{
    if (!release_wide(sink, error))
        return false;
    render_end(&sink->renderer);
    return flush(sink, error) && (close(sink->descriptor) == 0 || write_fault(sink, error));
}

void sink_free(struct sink *sink)
{
    renderer_free(&sink->renderer);
    buffer_free(&sink->last_head);
    buffer_free(&sink->line);
    buffer_free(&sink->picked);
    buffer_free(&sink->long_table);
    buffer_free(&sink->label_names.text);
    buffer_free(&sink->label_values.text);
    free(sink->pick);
    free(sink->field);
}
