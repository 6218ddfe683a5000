#include "io/write/table_writer.h"

#include "base/key_value.h"
#include "io/write/wide_table.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <unistd.h>

enum { PIPE_BYTES = 1 << 20 };

/* A value runs on over commas until the next KEY=, as in a plan. */
static bool read_label(struct table_writer *writer, struct span rest, struct error *error)
{
    while (rest.text) {
        const struct key_value label = key_value_take(&rest);
        if (!label.value.text || label.key.length == 0)
            return bad_usage(error, "--label: '%.*s' is not KEY=VALUE; write as in n=50,r=41",
                             SPAN_SHOWN(label.key));
        output_label(&writer->label_names, label.key);
        output_label(&writer->label_values, label.value);
    }
    return true;
}

bool writer_open(struct table_writer *writer, int descriptor, const struct table_options *options,
                 struct error *error)
{
    *writer = (struct table_writer){
        .descriptor = descriptor,
        .options = *options,
        .is_plain = options->format == FORMAT_TSV && !options->columns && !options->label && !options->wide,
        .formatter = {.format = options->format, .no_header = options->no_header}};
#ifdef F_SETPIPE_SZ
    fcntl(descriptor, F_SETPIPE_SZ, PIPE_BYTES); /* fewer switches between the tools, where it is allowed */
#endif
    return !options->label || read_label(writer, span_of(options->label), error);
}

static bool write_fault(struct table_writer *writer, struct error *error)
{
    writer->failed = true;
    writer->reader_left = errno == EPIPE;
    return bad_data(error, "cannot write the output: %s", strerror(errno));
}

bool writer_write_raw(struct table_writer *writer, struct span bytes, struct error *error)
{
    while (bytes.length > 0) {
        const ssize_t written = write(writer->descriptor, bytes.text, bytes.length);
        if (written >= 0)
            bytes = span_from(bytes, (size_t)written);
        else if (errno == EAGAIN)
            poll(&(struct pollfd){writer->descriptor, POLLOUT, 0}, 1, -1);
        else if (errno != EINTR)
            return write_fault(writer, error);
    }
    return true;
}

static bool flush(struct table_writer *writer, struct error *error)
{
    const struct span formatted = buffer_span(&writer->formatter.out);
    writer->formatter.out.length = 0;
    return writer_write_raw(writer, formatted, error);
}

static struct span labelled(struct table_writer *writer, const struct output *label, struct span line)
{
    if (label->text.length == 0)
        return line;
    writer->line.length = 0;
    buffer_add(&writer->line, buffer_span(&label->text));
    buffer_add(&writer->line, line);
    return buffer_span(&writer->line);
}

static struct span picked(struct table_writer *writer, struct span line)
{
    if (!writer->options.columns)
        return line;
    for (size_t i = 0; i < writer->fields; i++)
        writer->field[i] = line.text ? span_cut(&line, '\t') : span_of("NA");
    writer->picked.length = 0;
    for (size_t i = 0; i < writer->picks; i++) {
        buffer_puts(&writer->picked, i ? "\t" : "");
        buffer_add(&writer->picked, writer->field[writer->pick[i]]);
    }
    return buffer_span(&writer->picked);
}

static bool find_picks(struct table_writer *writer, struct span header, struct error *error)
{
    struct span rest = span_of(writer->options.columns);
    writer->fields = span_count(header, '\t') + 1;
    writer->field = memory_resize(writer->field, writer->fields, sizeof *writer->field);
    writer->pick = memory_resize(writer->pick, span_count(rest, ',') + 1, sizeof *writer->pick);
    for (writer->picks = 0; rest.text; writer->picks++)
        if (!header_take(header, &rest, &writer->pick[writer->picks], error))
            return false;
    return true;
}

static bool labels_are_new(const struct table_writer *writer, struct span header, struct error *error)
{
    size_t label = 0, first = 0;
    for (struct span rest = header; label < span_count(buffer_span(&writer->label_names.text), '\t');
         label++) {
        const struct span name = span_cut(&rest, '\t');
        if (header_find(rest, name, &first, error))
            return bad_usage(error, "--label: there is a column %.*s already; choose another name",
                             SPAN_SHOWN(name));
    }
    return true;
}

static bool release_wide(struct table_writer *writer, struct error *error)
{
    struct buffer wide = {0};
    const bool good = writer->long_table.length == 0 ||
                      table_widen(buffer_span(&writer->long_table), writer->options.wide, &wide, error);
    for (struct span rest = buffer_span(&wide); rest.length > 0;)
        (rest.text == wide.bytes ? formatter_header : formatter_row)(&writer->formatter,
                                                                     span_cut(&rest, '\n'));
    writer->long_table.length = 0;
    buffer_free(&wide);
    return good;
}

static void keep_for_wide(struct table_writer *writer, struct span line)
{
    buffer_add(&writer->long_table, line);
    buffer_put(&writer->long_table, '\n');
}

static bool take_header(struct table_writer *writer, struct span line, struct error *error)
{
    line = labelled(writer, &writer->label_names, line);
    if (!labels_are_new(writer, line, error) || (writer->options.columns && !find_picks(writer, line, error)))
        return false;
    line = picked(writer, line);
    if (!writer->options.wide) {
        formatter_header(&writer->formatter, line);
        return true;
    }
    struct span kept = buffer_span(&writer->long_table);
    if (span_equal(span_cut(&kept, '\n'), line))
        return true;
    const bool good = release_wide(writer, error);
    keep_for_wide(writer, line);
    return good;
}

/* With no header there is no stream to describe, but loads change what the rows mean. */
static bool take_directives_and_header(struct table_writer *writer, struct span text, struct error *error)
{
    if (span_equal(text, buffer_span(&writer->last_header)))
        return true;
    writer->last_header.length = 0;
    buffer_add(&writer->last_header, text);
    struct span line;
    while (span_starts(line = span_cut(&text, '\n'), "#"))
        if (!writer->options.no_header || span_starts(line, "#: load"))
            formatter_directive(&writer->formatter, line);
    return take_header(writer, line, error);
}

static bool take_rows(struct table_writer *writer, struct span rows, struct error *error)
{
    if (writer->is_plain && rows.length > 4096)
        return flush(writer, error) && writer_write_raw(writer, rows, error);
    if (writer->is_plain)
        buffer_add(&writer->formatter.out, rows);
    while (!writer->is_plain && rows.length > 0) {
        const struct span line = span_cut(&rows, '\n');
        if (span_starts(line, "#"))
            formatter_directive(&writer->formatter, line);
        else if (writer->options.wide)
            keep_for_wide(writer, picked(writer, labelled(writer, &writer->label_values, line)));
        else
            formatter_row(&writer->formatter, picked(writer, labelled(writer, &writer->label_values, line)));
    }
    return true;
}

bool writer_write(struct table_writer *writer, struct output *output, struct error *error)
{
    struct span rest = buffer_span(&output->text);
    output_clear(output);
    while (rest.length > 0)
        if (!take_rows(writer, span_cut(&rest, HEADER_OPEN), error) ||
            (rest.text && !take_directives_and_header(writer, span_cut(&rest, HEADER_CLOSE), error)))
            return false;
    return flush(writer, error);
}

bool writer_close(struct table_writer *writer, struct error *error)
{
    if (!release_wide(writer, error))
        return false;
    formatter_end(&writer->formatter);
    return flush(writer, error) && (close(writer->descriptor) == 0 || write_fault(writer, error));
}

void writer_free(struct table_writer *writer)
{
    formatter_free(&writer->formatter);
    buffer_free(&writer->last_header);
    buffer_free(&writer->line);
    buffer_free(&writer->picked);
    buffer_free(&writer->long_table);
    buffer_free(&writer->label_names.text);
    buffer_free(&writer->label_values.text);
    free(writer->pick);
    free(writer->field);
}
