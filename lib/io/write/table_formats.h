/* Tab-separated lines in the format that the user chose. Lines come without their line ends. */
#ifndef CENSOR_IO_WRITE_TABLE_FORMATS_H
#define CENSOR_IO_WRITE_TABLE_FORMATS_H

#include "base/buffer.h"

enum format { FORMAT_TABLE, FORMAT_TSV, FORMAT_CSV, FORMAT_MARKDOWN, FORMAT_LATEX, FORMAT_BY_DEVICE };

struct renderer {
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
void render_header(struct renderer *renderer, struct span line);
void render_row(struct renderer *renderer, struct span line);

/* Formats that no tool reads back leave it out. */
void render_directive(struct renderer *renderer, struct span line);
void render_end(struct renderer *renderer);
void renderer_free(struct renderer *renderer);

static inline bool format_is_for_print(enum format format)
{
    return format == FORMAT_MARKDOWN || format == FORMAT_LATEX;
}

#endif
