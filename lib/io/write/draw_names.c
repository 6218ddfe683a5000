#include "io/write/draw_names.h"

#include "io/read/draw_columns.h"

void draw_write_directives(struct output *output, const struct frame *frame)
{
    output_label_directive(output, "causes", frame->cause_label, frame->causes);
    if (frame->causes > 0 && frame->groups > 1)
        output_label_directive(output, "groups", frame->group_label, frame->groups);
}

/* With causes every name has one, or else quantile:0.1 could be cause 1's. */
void draw_write_name(struct buffer *out, const struct frame *frame, struct span quantity, size_t cause,
                     size_t group)
{
    const bool has_group = frame->groups > 1 && group < frame->groups;
    if (frame->causes == 0 && !has_group && span_among(quantity, DRAW_KEYS)) {
        buffer_printf(out, "(%.*s)", (int)quantity.length, quantity.text);
        return;
    }
    buffer_add(out, quantity);
    if (frame->causes > 0) {
        buffer_put(out, '.');
        buffer_add(out, cause < frame->causes ? frame->cause_label[cause] : span_of("all"));
    }
    if (has_group) {
        buffer_put(out, '.');
        buffer_add(out, frame->group_label[group]);
    }
}
