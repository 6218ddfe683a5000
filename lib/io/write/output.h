/* Rows on their way out, as tab-separated text. Any thread may fill one, and the table writer then
 * formats it. */
#ifndef CENSOR_IO_WRITE_OUTPUT_H
#define CENSOR_IO_WRITE_OUTPUT_H

#include "base/buffer.h"
#include "base/number_text.h"

/* A header line and any directives above it stand between these bytes, so that the table writer can leave
 * them out when they are the same as the last. */
enum { HEADER_OPEN = '\1', HEADER_CLOSE = '\2' };

struct output {
    struct buffer text;
    int digits;
    unsigned shape; /* of the last header, or 0 */
};

static inline void output_clear(struct output *output)
{
    output->text.length = 0;
    output->shape = 0;
}

/* Opens a header, unless the output's last one had this shape: any number by which the caller tells its
 * headers apart, or 0 for one that may always differ. */
static inline bool output_open_head(struct output *output, unsigned shape)
{
    if (shape != 0 && shape == output->shape)
        return false;
    output->shape = shape;
    buffer_put(&output->text, HEADER_OPEN);
    return true;
}

static inline void output_end_row(struct output *output)
{
    output->text.bytes[output->text.length - 1] = '\n';
}

static inline void output_close_head(struct output *output)
{
    output_end_row(output);
    buffer_put(&output->text, HEADER_CLOSE);
}

/* Text that is one field as it stands, or several with tabs between them. */
static inline void output_span(struct output *output, struct span text)
{
    char *out = buffer_room(&output->text, text.length + 1);
    memcpy(out, text.text, text.length);
    out[text.length] = '\t';
    output->text.length += text.length + 1;
}

static inline void output_word(struct output *output, const char *word)
{
    output_span(output, span_of(word));
}

/* A head with no directives, whose names have tabs between them. */
static inline void output_head(struct output *output, const char *names)
{
    output_open_head(output, 0);
    output_word(output, names);
    output_close_head(output);
}

static inline void output_end_cell(struct output *output, char *end)
{
    *end = '\t';
    output->text.length = (size_t)(end + 1 - output->text.bytes);
}

static inline void output_number(struct output *output, double value)
{
    output_end_cell(output, number_write(buffer_room(&output->text, NUMBER_ROOM), value, output->digits));
}

static inline void output_whole(struct output *output, uint64_t value)
{
    output_end_cell(output, number_write_whole(buffer_room(&output->text, NUMBER_ROOM), value));
}

/* Any text of a user's, made one field. Nothing at all is NA. */
void output_label(struct output *output, struct span text);

/* A directive that lists some labels; nothing if there are none. */
void output_label_directive(struct output *output, const char *name, const struct span *label, size_t count);

/* A field that was read. A number with more than the output's digits is rounded, unless it is whole. */
void output_field(struct output *output, struct span text);

#endif
