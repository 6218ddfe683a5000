/* Growing text. */
#ifndef CENSOR_BASE_BUFFER_H
#define CENSOR_BASE_BUFFER_H

#include "base/error.h"
#include "base/memory.h"
#include "base/span.h"

#include <stdarg.h>

struct buffer {
    char *bytes;
    size_t length, capacity;
};

/* Where the next `extra` bytes may be written. The caller then adds to `length`. */
static inline char *buffer_room(struct buffer *buffer, size_t extra)
{
    if (!buffer->bytes || buffer->capacity - buffer->length < extra)
        buffer->bytes = memory_grow(buffer->bytes, &buffer->capacity, buffer->length + extra, 1);
    return buffer->bytes + buffer->length;
}

static inline void buffer_put(struct buffer *buffer, char byte)
{
    *buffer_room(buffer, 1) = byte;
    buffer->length++;
}

static inline void buffer_add(struct buffer *buffer, struct span text)
{
    if (text.length > 0)
        memcpy(buffer_room(buffer, text.length), text.text, text.length);
    buffer->length += text.length;
}

static inline void buffer_puts(struct buffer *buffer, const char *text)
{
    buffer_add(buffer, span_of(text));
}

static inline struct span buffer_span(const struct buffer *buffer)
{
    return (struct span){buffer->bytes ? buffer->bytes : "", buffer->length};
}

void buffer_printf(struct buffer *buffer, const char *format, ...) PRINTF_LIKE(2, 3);
void buffer_vprintf(struct buffer *buffer, const char *format, va_list arguments) PRINTF_LIKE(2, 0);

/* The contents as a C string, valid until the buffer next changes. */
const char *buffer_text(struct buffer *buffer);
void buffer_drop_front(struct buffer *buffer, size_t length);
void buffer_free(struct buffer *buffer);

#endif
