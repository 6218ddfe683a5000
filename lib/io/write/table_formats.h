/* Tab-separated lines in the format that the user chose. Lines come without their line ends. */
#ifndef CENSOR_IO_WRITE_TABLE_FORMATS_H
#define CENSOR_IO_WRITE_TABLE_FORMATS_H

#include "base/buffer.h"

enum format { FORMAT_TABLE, FORMAT_TSV, FORMAT_CSV, FORMAT_MARKDOWN, FORMAT_LATEX, FORMAT_BY_DEVICE };

struct formatter {
    enum format format;
    bool no_header;
    struct buffer out; /* for the caller to take */

    struct buffer header, held; /* rows wait here, so that columns can be as wide as they need */
    size_t held_rows, tables;
    bool started;
    struct column_style *style;
    size_t columns;
    struct buffer plain, escaped;
};

/* Starts another table. */
void formatter_header(struct formatter *formatter, struct span line);
void formatter_row(struct formatter *formatter, struct span line);

/* Formats that no tool reads back leave it out. */
void formatter_directive(struct formatter *formatter, struct span line);
void formatter_end(struct formatter *formatter);
void formatter_free(struct formatter *formatter);

static inline bool format_is_for_print(enum format format)
{
    return format == FORMAT_MARKDOWN || format == FORMAT_LATEX;
}

#endif
