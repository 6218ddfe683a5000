#include "io/write/table_formats.h"

#include "base/number_text.h"
#include "io/text/escape.h"
#include "io/text/label.h"

#include <stdlib.h>

enum { ROWS_HELD = 1000, WIDEST = 200 };

struct column_style {
    size_t width;
    bool is_text; /* and so set flush left */
};

static const struct format_style {
    const char *before, *between, *after;
    void (*escape)(struct buffer *out, struct span text);
    bool padded;
} styles[] = {
    [FORMAT_TABLE] = {"", "  ", "\n", NULL, true},
    [FORMAT_TSV] = {"", "\t", "\n", NULL, false},
    [FORMAT_CSV] = {"", ",", "\n", escape_csv, false},
    [FORMAT_MARKDOWN] = {"| ", " | ", " |\n", escape_markdown, true},
    [FORMAT_LATEX] = {"", " & ", " \\\\\n", escape_latex, true},
};

static bool is_number(struct span field)
{
    double value = 0;
    return field.length > 0 && field.text[0] != '+' && number_read_extended(field, &value);
}

/* Valid until the next call. */
static struct span shown(struct formatter *formatter, struct span field)
{
    const struct format_style *style = &styles[formatter->format];
    if (!style->escape || is_number(field))
        return field;
    formatter->plain.length = formatter->escaped.length = 0;
    label_decode(&formatter->plain, field);
    style->escape(&formatter->escaped, buffer_span(&formatter->plain));
    return buffer_span(&formatter->escaped);
}

/* By the first byte of each character: accents take no room, and East Asian scripts two. */
static size_t width_of(struct span text)
{
    size_t width = 0;
    for (size_t i = 0; i < text.length; i++) {
        const unsigned char byte = (unsigned char)text.text[i];
        width += (byte & 0xc0) == 0x80 || byte == 0xcc            ? 0
                 : (byte >= 0xe3 && byte <= 0xed) || byte == 0xf0 ? 2
                                                                  : 1;
    }
    return width;
}

static void measure(struct formatter *formatter, struct span line, bool is_row)
{
    for (size_t i = 0; i < formatter->columns && line.text; i++) {
        struct column_style *column = &formatter->style[i];
        const struct span field = span_cut(&line, '\t');
        const size_t width = width_of(shown(formatter, field));
        column->width = width > column->width && width <= WIDEST ? width : column->width;
        column->is_text = column->is_text || (is_row && !formatter->started && !is_number(field));
    }
}

static void repeat(struct buffer *out, char byte, size_t count)
{
    memset(buffer_room(out, count), byte, count);
    out->length += count;
}

static void put_line(struct formatter *formatter, struct span line)
{
    const struct format_style *style = &styles[formatter->format];
    struct buffer *out = &formatter->out;
    buffer_puts(out, style->before);
    for (size_t i = 0; i < formatter->columns && line.text; i++) {
        const struct column_style *column = &formatter->style[i];
        const struct span text = shown(formatter, span_cut(&line, '\t'));
        const size_t width = style->padded ? width_of(text) : 0,
                     gap = column->width > width ? column->width - width : 0;
        repeat(out, ' ', column->is_text ? 0 : gap);
        buffer_add(out, text);
        repeat(out, ' ', column->is_text && (line.text || formatter->format != FORMAT_TABLE) ? gap : 0);
        buffer_puts(out, line.text ? style->between : style->after);
    }
}

static void put_header(struct formatter *formatter)
{
    struct buffer *out = &formatter->out;
    if (formatter->tables++ > 0 && format_is_for_print(formatter->format))
        buffer_put(out, '\n');
    if (formatter->format == FORMAT_LATEX) {
        buffer_puts(out, "\\begin{tabular}{");
        for (size_t i = 0; i < formatter->columns; i++)
            buffer_put(out, formatter->style[i].is_text ? 'l' : 'r');
        buffer_puts(out, "}\n\\hline\n");
    }
    put_line(formatter, buffer_span(&formatter->header));
    if (formatter->format == FORMAT_LATEX)
        buffer_puts(out, "\\hline\n");
    for (size_t i = 0; formatter->format == FORMAT_MARKDOWN && i < formatter->columns; i++) {
        buffer_put(out, '|');
        repeat(out, '-', formatter->style[i].width + 1);
        buffer_put(out, formatter->style[i].is_text ? '-' : ':');
        buffer_puts(out, i + 1 == formatter->columns ? "|\n" : "");
    }
}

static void put_directive(struct formatter *formatter, struct span line)
{
    buffer_add(&formatter->out, line);
    buffer_put(&formatter->out, '\n');
}

static void release_held(struct formatter *formatter)
{
    for (struct span rest = buffer_span(&formatter->held); rest.length > 0;) {
        const struct span line = span_cut(&rest, '\n');
        if (!span_starts(line, "#"))
            measure(formatter, line, true);
    }
    if (!formatter->started && !formatter->no_header) {
        if (styles[formatter->format].padded)
            measure(formatter, buffer_span(&formatter->header), false);
        put_header(formatter);
    }
    formatter->started = true;
    for (struct span rest = buffer_span(&formatter->held); rest.length > 0;) {
        const struct span line = span_cut(&rest, '\n');
        (span_starts(line, "#") ? put_directive : put_line)(formatter, line);
    }
    formatter->held.length = formatter->held_rows = 0;
}

void formatter_end(struct formatter *formatter)
{
    if (formatter->columns == 0)
        return;
    release_held(formatter);
    if (formatter->format == FORMAT_LATEX && !formatter->no_header)
        buffer_puts(&formatter->out, "\\hline\n\\end{tabular}\n");
    formatter->columns = 0;
}

void formatter_header(struct formatter *formatter, struct span line)
{
    if (formatter->columns > 0 && span_equal(line, buffer_span(&formatter->header)))
        return;
    formatter_end(formatter);
    formatter->header.length = 0;
    buffer_add(&formatter->header, line);
    formatter->columns = span_count(line, '\t') + 1;
    free(formatter->style);
    formatter->style = memory_zeroed(formatter->columns, sizeof *formatter->style);
    formatter->started = false;
    if (!styles[formatter->format].padded)
        release_held(formatter);
}

static void hold(struct formatter *formatter, struct span line)
{
    buffer_add(&formatter->held, line);
    buffer_put(&formatter->held, '\n');
    if (++formatter->held_rows == ROWS_HELD)
        release_held(formatter);
}

void formatter_row(struct formatter *formatter, struct span line)
{
    (styles[formatter->format].padded ? hold : put_line)(formatter, line);
}

void formatter_directive(struct formatter *formatter, struct span line)
{
    if (!format_is_for_print(formatter->format))
        (formatter->columns > 0 && styles[formatter->format].padded ? hold : put_directive)(formatter, line);
}

void formatter_free(struct formatter *formatter)
{
    buffer_free(&formatter->out);
    buffer_free(&formatter->header);
    buffer_free(&formatter->held);
    buffer_free(&formatter->plain);
    buffer_free(&formatter->escaped);
    free(formatter->style);
}
