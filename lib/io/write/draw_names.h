/* The head of a stream of draws, as io/read/draw_columns.h takes it apart. */
#ifndef CENSOR_IO_WRITE_DRAW_NAMES_H
#define CENSOR_IO_WRITE_DRAW_NAMES_H

#include "io/write/output.h"
#include "sample/sample.h"

/* No name shows whether a label is a cause's or a group's, so with causes both are listed. */
void draw_write_directives(struct output *output, const struct frame *frame);

/* A column's name, up to any condition. A cause or a group beyond the last stands for all of them. */
void draw_write_name(struct buffer *out, const struct frame *frame, struct span quantity, size_t cause,
                     size_t group);

#endif
