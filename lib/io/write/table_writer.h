/* Writes rows to a descriptor, with their columns labelled, picked and formatted. */
#ifndef CENSOR_IO_WRITE_TABLE_WRITER_H
#define CENSOR_IO_WRITE_TABLE_WRITER_H

#include "io/write/output.h"
#include "io/write/table_formats.h"

struct table_options {
    enum format format;
    bool no_header;
    const char *columns; /* these three may be NULL */
    const char *label;   /* KEY=VALUE,... */
    const char *wide;    /* see table_widen() */
};

struct table_writer {
    int descriptor;
    struct table_options options;
    bool is_plain;    /* rows can go out as they are */
    bool failed;      /* a write did */
    bool reader_left; /* because the pipe was closed, which is no fault */
    struct formatter formatter;
    struct buffer last_header, line, picked, long_table;
    struct output label_names, label_values;
    size_t *pick, picks;
    struct span *field;
    size_t fields;
};

/* The format must be settled. Even a writer that failed to open may be freed. */
bool writer_open(struct table_writer *writer, int descriptor, const struct table_options *options,
                 struct error *error);

/* Takes whole rows, and clears the output. */
bool writer_write(struct table_writer *writer, struct output *output, struct error *error);

/* The same, once the output has grown large. */
static inline bool writer_drain(struct table_writer *writer, struct output *output, struct error *error)
{
    return output->text.length < (64 << 10) || writer_write(writer, output, error);
}

/* Writes bytes that are no table. */
bool writer_write_raw(struct table_writer *writer, struct span bytes, struct error *error);

/* Writes what was held back, and closes the descriptor. */
bool writer_close(struct table_writer *writer, struct error *error);
void writer_free(struct table_writer *writer);

#endif
