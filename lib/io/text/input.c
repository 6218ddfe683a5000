#include "io/text/input.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

enum { BLOCK = 128 << 10, BYTES_TO_TELL_ENCODING = 256 };

bool error_at(struct error *error, struct file_position position)
{
    if (position.line)
        error_prepend(error, "%.300s:%ju: ", position.file, (uintmax_t)position.line);
    else if (position.file)
        error_prepend(error, "%.300s: ", position.file);
    return false;
}

void input_init(struct input *input, const char *const *path, size_t paths)
{
    *input = (struct input){.path = path, .paths = paths, .descriptor = -1, .file_ended = true};
}

static void close_file(struct input *input)
{
    if (input->descriptor > STDIN_FILENO)
        close(input->descriptor);
    input->descriptor = -1;
}

void input_free(struct input *input)
{
    close_file(input);
    decoder_free(&input->decoder);
    buffer_free(&input->text);
}

/* Appends one block of the file. */
static bool read_block(struct input *input, struct buffer *buffer, struct error *error)
{
    /* The read that finds the end of a small file must not double its buffer. */
    const size_t left = buffer->capacity - buffer->length,
                 wanted = left > BLOCK / 2 && left < BLOCK ? BLOCK / 2 : BLOCK;
    ssize_t got = 0;
    do
        got = read(input->descriptor, buffer_room(buffer, wanted), wanted);
    while (got < 0 && errno == EINTR);
    if (got < 0)
        return bad_data_at(error, input_file(input), "cannot read it: %s", strerror(errno));
    buffer->length += (size_t)got;
    input->bytes_read += (double)got;
    input->file_ended = got == 0;
    return true;
}

/* The line that is still arriving. */
static struct file_position last_position(const struct input *input)
{
    const struct span unread = span_from(buffer_span(&input->text), input->at);
    return (struct file_position){input->position.file, input->position.line + span_count(unread, '\n')};
}

static bool decode_fresh_bytes(struct input *input, size_t fresh, struct error *error)
{
    struct buffer *text = &input->text;
    if (!decoder_run(&input->decoder, text, fresh, input->file_ended))
        return bad_data_at(error, last_position(input),
                           "a zero byte, so this is not text; save the data as CSV or plain text");
    const char *start = buffer_span(text).text,
               *first_end = memchr(start + fresh, '\n', text->length - fresh);
    if ((first_end ? (size_t)(first_end - start) : text->length) - input->whole > MAX_LINE) {
        text->length = input->whole;
        return bad_data_at(error, last_position(input),
                           "the line is longer than the limit of 64 MiB; break it into lines");
    }
    if (first_end)
        input->whole = (size_t)((const char *)memrchr(start + fresh, '\n', text->length - fresh) - start) + 1;
    if (input->file_ended && input->whole < text->length) {
        buffer_put(text, '\n');
        input->whole = text->length;
        input->unterminated = true;
    }
    memset(buffer_room(text, INPUT_SLACK), 0, INPUT_SLACK);
    return true;
}

enum reading input_next_file(struct input *input, struct error *error)
{
    close_file(input);
    if (input->opened >= (input->paths ? input->paths : 1))
        return READ_END;
    const char *path = input->paths ? input->path[input->opened] : "-";
    const bool standard = strcmp(path, "-") == 0;
    input->opened++;
    input->position = (struct file_position){standard ? "stdin" : path, 1};
    input->at = input->whole = input->text.length = input->decoder.raw.length = 0;
    input->file_ended = input->unterminated = false;
    input->bytes_read = 0;
    input->descriptor = standard ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);
    bool good = input->descriptor >= 0 ||
                bad_data_at(error, input_file(input), "cannot open it: %s", strerror(errno));
    while (good && !input->file_ended && input->decoder.raw.length < BYTES_TO_TELL_ENCODING)
        good = read_block(input, &input->decoder.raw, error);
    const char *kind = good ? decoder_start(&input->decoder) : NULL;
    if (kind)
        good = bad_data_at(error, input_file(input), "this is not text: it is %s", kind);
    return good && decode_fresh_bytes(input, 0, error) ? READ_ONE : READ_FAILED;
}

bool input_fill(struct input *input, size_t bytes, struct error *error)
{
    while (input->whole - input->at < bytes && !input->file_ended) {
        if (input->at > 0) {
            buffer_drop_front(&input->text, input->at);
            input->whole -= input->at;
            input->at = 0;
        }
        const size_t fresh = input->text.length;
        if (!read_block(input, &input->text, error) || !decode_fresh_bytes(input, fresh, error))
            return false;
    }
    return true;
}

enum reading input_peek(struct input *input, struct span *line, struct error *error)
{
    if (input->at == input->whole && !input_fill(input, 1, error))
        return READ_FAILED;
    const struct span unread = input_unread(input);
    if (unread.length == 0)
        return READ_END;
    *line = span_between(unread.text, memchr(unread.text, '\n', unread.length));
    return READ_ONE;
}

void input_skip(struct input *input, struct span line)
{
    input->at += line.length + 1;
    input->position.line += 1 + (span_has(line, INNER_BREAK) ? span_count(line, INNER_BREAK) : 0);
}

/* A pipe's size is known once its writer has gone. */
static double file_size(const struct input *input)
{
    struct stat status;
    struct pollfd pipe = {input->descriptor, POLLIN, 0};
    int waiting = 0;
    if (fstat(input->descriptor, &status) == 0 && S_ISREG(status.st_mode))
        return (double)status.st_size;
    const bool closed = poll(&pipe, 1, 0) == 1 && (pipe.revents & POLLHUP) &&
                        ioctl(input->descriptor, FIONREAD, &waiting) == 0;
    return closed ? input->bytes_read + waiting : NAN;
}

double input_fraction(const struct input *input)
{
    const double within = (input->bytes_read - (double)(input->text.length - input->at)) / file_size(input);
    return ((double)input->opened - 1 + within) / (double)(input->paths ? input->paths : 1);
}
