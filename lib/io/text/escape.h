/* A field as plain text in another language. Each appends to `out`. */
#ifndef CENSOR_IO_TEXT_ESCAPE_H
#define CENSOR_IO_TEXT_ESCAPE_H

#include "base/buffer.h"

void escape_csv(struct buffer *out, struct span text);
void escape_markdown(struct buffer *out, struct span text);
void escape_latex(struct buffer *out, struct span text);

/* A field without the apostrophe that escape_csv put before it. */
struct span unescape_csv(struct span field);

#endif
