#include "io/read/table_reader.h"

#include "base/number_text.h"
#include "io/read/directives.h"

#include <math.h>

const char *const stream_kind_name[STREAM_KINDS] = {"samples",    "results",     "draws",
                                                    "iterations", "matrix rows", "summaries"};

/* A name may hold a level or a condition, and so commas, and within quotes blanks too. */
static char separator_of_header(struct span line)
{
    if (span_has(line, '\t'))
        return '\t';
    for (struct span rest = span_trim(line); rest.text;) {
        if (span_has(span_cut(&rest, '"'), ' '))
            return SEPARATOR_BLANKS;
        if (rest.text)
            span_cut(&rest, '"');
    }
    return (char)(span_has(line, ',') ? ',' : SEPARATOR_BLANKS);
}

static size_t column_among(const struct fields *names, struct span name)
{
    for (size_t i = 0; i < names->count; i++)
        if (span_equal(names->of[i], name))
            return i;
    return SIZE_MAX;
}

static bool has(const struct fields *names, const char *name)
{
    return column_among(names, span_of(name)) != SIZE_MAX;
}

enum stream_kind stream_kind_of_header(struct span line)
{
    struct fields names = {0};
    fields_split(&names, line, separator_of_header(line));
    const size_t quantity = column_among(&names, span_of("quantity"));
    const enum stream_kind kind = has(&names, "estimate") && quantity != SIZE_MAX     ? STREAM_RESULTS
                                  : has(&names, "reps") && quantity != SIZE_MAX       ? STREAM_SUMMARY
                                  : has(&names, "chain") && has(&names, "draw")       ? STREAM_DRAWS
                                  : has(&names, "iteration") && has(&names, "loglik") ? STREAM_TRACE
                                                                                      : STREAM_SAMPLES;
    fields_free(&names);
    return kind;
}

bool stream_kind_of_input(struct input *input, enum stream_kind *kind, struct error *error)
{
    if (input_next_file(input, error) == READ_FAILED || !input_fill(input, 16 << 10, error))
        return false;
    struct span rest = input_unread(input), line[2] = {span_of(""), span_of("")};
    for (size_t found = 0; found < 2 && rest.length > 0;
         found += !line_is_comment(line[found]) && !line_is_empty(line[found]))
        line[found] = span_cut(&rest, '\n');
    *kind = stream_kind_of_header(line[0]);
    /* A matrix's first row is about the parameter that names its first column. */
    struct fields names = {0}, row = {0};
    fields_split(&names, line[0], separator_of_header(line[0]));
    fields_split(&row, line[1], separator_of_header(line[0]));
    const size_t quantity = column_among(&names, span_of("quantity"));
    if (*kind == STREAM_SAMPLES && quantity < row.count &&
        column_among(&names, row.of[quantity]) == quantity + 1)
        *kind = STREAM_MATRIX;
    fields_free(&names);
    fields_free(&row);
    return true;
}

void table_reader_init(struct table_reader *reader, struct input *input)
{
    *reader = (struct table_reader){.input = input};
}

void table_reader_free(struct table_reader *reader)
{
    buffer_free(&reader->header);
    buffer_free(&reader->directives);
    buffer_free(&reader->coming);
    fields_free(&reader->names);
    fields_free(&reader->row);
}

static void take_header(struct table_reader *reader, struct span line)
{
    const bool is_same = span_equal(line, buffer_span(&reader->header)) &&
                         span_equal(buffer_span(&reader->coming), buffer_span(&reader->directives));
    reader->directives.length = 0;
    buffer_add(&reader->directives, buffer_span(&reader->coming));
    reader->coming.length = 0;
    if (is_same)
        return;
    reader->header.length = 0;
    buffer_add(&reader->header, line);
    reader->separator = separator_of_header(line);
    fields_split(&reader->names, buffer_span(&reader->header), reader->separator);
    reader->new_header = true;
}

/* Only those that say how to read the header. */
static void keep_directive(struct table_reader *reader, struct span text)
{
    if (!text.text || !(span_starts(text, "causes ") || span_starts(text, "groups ")))
        return;
    buffer_add(&reader->coming, text);
    buffer_put(&reader->coming, '\n');
}

static bool is_header(const struct table_reader *reader, struct span line)
{
    return reader->names.count == 0 ||
           (!is_digit(line.text[0]) && (span_equal(line, buffer_span(&reader->header)) ||
                                        stream_kind_of_header(line) != STREAM_SAMPLES));
}

static bool split_row(struct table_reader *reader, struct error *error)
{
    const struct input *input = reader->input;
    if (reader->separator != '\t' || !fields_split_plain(&reader->row, reader->line))
        fields_split(&reader->row, reader->line, reader->separator);
    if (input->unterminated && input->at + reader->line.length + 1 == input->whole)
        return bad_data(error,
                        "the last line has no line end, so the file was cut in mid-line; write it again");
    return reader->row.count == reader->names.count ||
           bad_data(error, "%zu fields under a header of %zu; was a file cut in mid-line?", reader->row.count,
                    reader->names.count);
}

enum reading table_read(struct table_reader *reader, struct error *error)
{
    for (;;) {
        if (reader->has_line)
            input_skip(reader->input, reader->line);
        enum reading reading = input_peek(reader->input, &reader->line, error);
        reader->has_line = reading == READ_ONE;
        if (reading == READ_END && (reading = input_next_file(reader->input, error)) == READ_ONE)
            continue;
        if (reading == READ_END && reader->names.count == 0) {
            bad_data_at(error, input_file(reader->input), "the input is empty");
            return READ_FAILED;
        }
        if (reading != READ_ONE)
            return reading;
        reader->position = reader->input->position;
        if (line_is_empty(reader->line) || line_is_comment(reader->line)) {
            keep_directive(reader, directive_text(reader->line));
            continue;
        }
        if (is_header(reader, reader->line)) {
            take_header(reader, reader->line);
            continue;
        }
        return split_row(reader, error) || error_at(error, reader->position) ? READ_ONE : READ_FAILED;
    }
}

size_t table_column(const struct table_reader *reader, const char *name)
{
    return column_among(&reader->names, span_of(name));
}

bool table_require(const struct table_reader *reader, const char *name, size_t *column, struct error *error)
{
    *column = table_column(reader, name);
    if (*column != SIZE_MAX)
        return true;
    return bad_data_at(error, reader->position, "no column '%s' in the header above, which is that of %s",
                       name, stream_kind_name[stream_kind_of_header(buffer_span(&reader->header))]);
}

bool table_number(const struct table_reader *reader, size_t column, double *value, struct error *error)
{
    *value = NAN;
    if (column == SIZE_MAX)
        return true;
    const struct span text = reader->row.of[column];
    const char *end = text.text + text.length;
    if (span_is(text, "NA") || (text.length > 0 && number_scan_padded(text.text, end, value) == end) ||
        number_read_extended(text, value))
        return true;
    return bad_data_at(error, reader->position, "the %.*s '%.*s' is not a number",
                       SPAN_SHOWN(reader->names.of[column]), SPAN_SHOWN(text));
}
