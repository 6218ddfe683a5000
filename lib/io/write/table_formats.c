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

static const struct style {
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
static struct span shown(struct renderer *renderer, struct span field)
{
    const struct style *style = &styles[renderer->format];
    if (!style->escape || is_number(field))
        return field;
    renderer->plain.length = renderer->escaped.length = 0;
    label_decode(&renderer->plain, field);
    style->escape(&renderer->escaped, buffer_span(&renderer->plain));
    return buffer_span(&renderer->escaped);
}

/* By the first byte of each character: accents take no place, and East Asian scripts two. */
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

static void measure(struct renderer *renderer, struct span line, bool is_row)
{
    for (size_t i = 0; i < renderer->columns && line.text; i++) {
        struct column_style *column = &renderer->style[i];
        const struct span field = span_cut(&line, '\t');
        const size_t width = width_of(shown(renderer, field));
        column->width = width > column->width && width <= WIDEST ? width : column->width;
        column->is_text = column->is_text || (is_row && !renderer->started && !is_number(field));
    }
}

static void repeat(struct buffer *out, char byte, size_t count)
{
    memset(buffer_room(out, count), byte, count);
    out->length += count;
}

static void put_line(struct renderer *renderer, struct span line)
{
    const struct style *style = &styles[renderer->format];
    struct buffer *out = &renderer->out;
    buffer_puts(out, style->before);
    for (size_t i = 0; i < renderer->columns && line.text; i++) {
        const struct column_style *column = &renderer->style[i];
        const struct span text = shown(renderer, span_cut(&line, '\t'));
        const size_t width = style->padded ? width_of(text) : 0,
                     gap = column->width > width ? column->width - width : 0;
        repeat(out, ' ', column->is_text ? 0 : gap);
        buffer_add(out, text);
        repeat(out, ' ', column->is_text && (line.text || renderer->format != FORMAT_TABLE) ? gap : 0);
        buffer_puts(out, line.text ? style->between : style->after);
    }
}

static void put_header(struct renderer *renderer)
{
    struct buffer *out = &renderer->out;
    if (renderer->tables++ > 0 && format_is_for_print(renderer->format))
        buffer_put(out, '\n');
    if (renderer->format == FORMAT_LATEX) {
        buffer_puts(out, "\\begin{tabular}{");
        for (size_t i = 0; i < renderer->columns; i++)
            buffer_put(out, renderer->style[i].is_text ? 'l' : 'r');
        buffer_puts(out, "}\n\\hline\n");
    }
    put_line(renderer, buffer_span(&renderer->header));
    if (renderer->format == FORMAT_LATEX)
        buffer_puts(out, "\\hline\n");
    for (size_t i = 0; renderer->format == FORMAT_MARKDOWN && i < renderer->columns; i++) {
        buffer_put(out, '|');
        repeat(out, '-', renderer->style[i].width + 1);
        buffer_put(out, renderer->style[i].is_text ? '-' : ':');
        buffer_puts(out, i + 1 == renderer->columns ? "|\n" : "");
    }
}

static void put_directive(struct renderer *renderer, struct span line)
{
    buffer_add(&renderer->out, line);
    buffer_put(&renderer->out, '\n');
}

static void release_held(struct renderer *renderer)
{
    for (struct span rest = buffer_span(&renderer->held); rest.length > 0;) {
        const struct span line = span_cut(&rest, '\n');
        if (!span_starts(line, "#"))
            measure(renderer, line, true);
    }
    if (!renderer->started && !renderer->no_header) {
        if (styles[renderer->format].padded)
            measure(renderer, buffer_span(&renderer->header), false);
        put_header(renderer);
    }
    renderer->started = true;
    for (struct span rest = buffer_span(&renderer->held); rest.length > 0;) {
        const struct span line = span_cut(&rest, '\n');
        (span_starts(line, "#") ? put_directive : put_line)(renderer, line);
    }
    renderer->held.length = renderer->held_rows = 0;
}

void render_end(struct renderer *renderer)
{
    if (renderer->columns == 0)
        return;
    release_held(renderer);
    if (renderer->format == FORMAT_LATEX && !renderer->no_header)
        buffer_puts(&renderer->out, "\\hline\n\\end{tabular}\n");
    renderer->columns = 0;
}

void render_header(struct renderer *renderer, struct span line)
{
    if (renderer->columns > 0 && span_equal(line, buffer_span(&renderer->header)))
        return;
    render_end(renderer);
    renderer->header.length = 0;
    buffer_add(&renderer->header, line);
    renderer->columns = span_count(line, '\t') + 1;
    free(renderer->style);
    renderer->style = memory_zeroed(renderer->columns, sizeof *renderer->style);
    renderer->started = false;
    if (!styles[renderer->format].padded)
        release_held(renderer);
}

static void hold(struct renderer *renderer, struct span line)
{
    buffer_add(&renderer->held, line);
    buffer_put(&renderer->held, '\n');
    if (++renderer->held_rows == ROWS_HELD)
        release_held(renderer);
}

void render_row(struct renderer *renderer, struct span line)
{
    (styles[renderer->format].padded ? hold : put_line)(renderer, line);
}

void render_directive(struct renderer *renderer, struct span line)
{
    if (!format_is_for_print(renderer->format))
        (renderer->columns > 0 && styles[renderer->format].padded ? hold : put_directive)(renderer, line);
}

void renderer_free(struct renderer *renderer)
{
    buffer_free(&renderer->out);
    buffer_free(&renderer->header);
    buffer_free(&renderer->held);
    buffer_free(&renderer->plain);
    buffer_free(&renderer->escaped);
    free(renderer->style);
}
