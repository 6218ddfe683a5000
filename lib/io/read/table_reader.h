/* The tables that the tools write, read by column name: results, draws, traces, matrices and summaries. */
#ifndef CENSOR_IO_READ_TABLE_READER_H
#define CENSOR_IO_READ_TABLE_READER_H

#include "io/text/fields.h"
#include "io/text/input.h"

enum stream_kind {
    STREAM_SAMPLES,
    STREAM_RESULTS,
    STREAM_DRAWS,
    STREAM_TRACE,
    STREAM_MATRIX,
    STREAM_SUMMARY,
    STREAM_KINDS
};

extern const char *const stream_kind_name[STREAM_KINDS];

/* Anything that is no other kind is taken for samples. */
enum stream_kind stream_kind_of_header(struct span line);

/* Opens the first file and looks ahead, using none of it. */
bool stream_kind_of_input(struct input *input, enum stream_kind *kind, struct error *error);

struct table_reader {
    struct input *input;
    struct buffer header;
    struct buffer directives, coming; /* above the header, and met since; a line each, without #: */
    struct fields names, row;
    char separator;
    bool new_header;               /* set when a row comes under other names; the caller clears it */
    struct span line;              /* the row's */
    struct file_position position; /* the row's */
    bool has_line;
};

void table_reader_init(struct table_reader *reader, struct input *input);
void table_reader_free(struct table_reader *reader);

/* Reads the next row, which has one field for each name. A stream with no header, or that is cut in
 * mid-line, is an error. */
enum reading table_read(struct table_reader *reader, struct error *error);

/* The column's number, or SIZE_MAX. */
size_t table_column(const struct table_reader *reader, const char *name);

/* The same, where its absence is an error. */
bool table_require(const struct table_reader *reader, const char *name, size_t *column, struct error *error);

/* NA, and any field of the column SIZE_MAX, is NaN. */
bool table_number(const struct table_reader *reader, size_t column, double *value, struct error *error);

#endif
