/* The lines of some files, one after another. */
#ifndef CENSOR_IO_TEXT_INPUT_H
#define CENSOR_IO_TEXT_INPUT_H

#include "io/text/encoding.h"

#include <stdint.h>

enum {
    MAX_LINE = 64 << 20,
    INPUT_SLACK = 64 /* bytes that may be read past the last whole line */
};

struct file_position {
    const char *file;
    uint64_t line; /* 0 for the file as a whole */
};

struct input {
    const char *const *path;
    size_t paths, opened;
    int descriptor; /* -1 between files */
    struct decoder decoder;
    struct buffer text;
    size_t at, whole;              /* the unread whole lines lie between these */
    struct file_position position; /* of the line at `at` */
    bool file_ended;
    bool unterminated; /* the file ended in mid-line, and a line end was supplied */
    double bytes_read;
};

enum reading { READ_FAILED, READ_END, READ_ONE };

/* No path means standard input, as "-" does. */
void input_init(struct input *input, const char *const *path, size_t paths);
void input_free(struct input *input);

/* Opens the next file; READ_END if there is none. */
enum reading input_next_file(struct input *input, struct error *error);

/* Reads on until so many bytes of whole lines are unread, or the file ends. Earlier spans go stale. */
bool input_fill(struct input *input, size_t bytes, struct error *error);

static inline struct span input_unread(const struct input *input)
{
    return (struct span){buffer_span(&input->text).text + input->at, input->whole - input->at};
}

/* The next line of this file, which stays unread. READ_END at the end of the file. */
enum reading input_peek(struct input *input, struct span *line, struct error *error);

/* Steps over the line that input_peek gave. */
void input_skip(struct input *input, struct span line);

/* The share of the input that has been used, or NaN while its size is unknown. */
double input_fraction(const struct input *input);

/* Puts FILE:LINE in front of the message, and is false. */
bool error_at(struct error *error, struct file_position position);
#define bad_data_at(error, position, ...)                                                                    \
    (error_set(error, EXIT_DATA, __VA_ARGS__), error_at(error, position))

/* The open file as a whole. */
static inline struct file_position input_file(const struct input *input)
{
    return (struct file_position){input->position.file, 0};
}

#endif
