/* From bytes as people save them to UTF-8 with LF line ends. */
#ifndef CENSOR_IO_TEXT_ENCODING_H
#define CENSOR_IO_TEXT_ENCODING_H

#include "base/buffer.h"

/* Stands for a line break inside a quoted field, so that one row is always one line. */
#define INNER_BREAK '\v'

enum encoding { ENCODING_BYTES, ENCODING_UTF16_LE, ENCODING_UTF16_BE };

struct decoder {
    enum encoding encoding;
    struct buffer raw, utf8; /* bytes that wait for their first and second passes */
    char last;               /* the last byte of utf8 that was used */
};

/* Looks at the start of a file. Returns what kind of file it is if that is not text, else NULL. */
const char *decoder_start(struct decoder *decoder);

/* Replaces `text` from `fresh` on by its decoding, after any bytes that waited in the decoder. The last few
 * may wait in turn. False at a zero byte, which no text has. */
bool decoder_run(struct decoder *decoder, struct buffer *text, size_t fresh, bool at_end);
void decoder_free(struct decoder *decoder);

#endif
