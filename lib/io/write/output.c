#include "io/write/output.h"

#include "io/text/label.h"

void output_label(struct output *output, struct span text)
{
    label_encode(&output->text, text.length > 0 ? text : span_of("NA"));
    buffer_put(&output->text, '\t');
}

void output_label_directive(struct output *output, const char *name, const struct span *label, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (i == 0)
            buffer_printf(&output->text, "#: %s ", name);
        label_to_directive(&output->text, label[i]);
        buffer_put(&output->text, i + 1 < count ? ',' : '\n');
    }
}

void output_field(struct output *output, struct span text)
{
    double value = 0;
    if (text.length > (size_t)output->digits + 1 && span_has(text, '.') && number_read(text, &value))
        output_number(output, value);
    else
        output_label(output, text);
}
