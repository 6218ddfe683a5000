/* Users' labels, with blanks, quotes and # written as %20, %22 and so on, which keeps each one field. */
#ifndef CENSOR_IO_TEXT_LABEL_H
#define CENSOR_IO_TEXT_LABEL_H

#include "base/buffer.h"

/* From a field of a file. A label that is already encoded stays as it is. */
void label_encode(struct buffer *out, struct span field);

/* For people to read. */
void label_decode(struct buffer *out, struct span label);

/* An encoded label as a directive has it, with codes too for the commas, semicolons and equals signs that
 * would end it there; and back again. */
void label_to_directive(struct buffer *out, struct span label);
void label_from_directive(struct buffer *out, struct span text);

/* What is left without letter case, spacing and the way a number is written. */
void label_fold(struct buffer *out, struct span label);

/* The order of the labels, as numbers if all are numbers and else by bytes. */
size_t *labels_order(const struct span *label, size_t count, struct arena *arena);

/* Whether a user's text is this encoded label. */
bool label_is_typed_as(struct span label, struct span typed);

#endif
