/* Where pages end: their columns are labelled, picked and formatted, and written to a descriptor. */
#ifndef CENSOR_IO_SINK_H
#define CENSOR_IO_SINK_H

#include "io/page.h"
#include "io/render.h"

struct table_options {
    enum format format;
    bool no_header;
    const char *columns; /* these three may be NULL */
    const char *label;   /* KEY=VALUE,... */
    const char *wide;    /* see table_widen() */
};

struct sink {
    int descriptor;
    struct table_options options;
    bool is_plain;    /* pages can go out as they are */
    bool failed;      /* a write did */
    bool reader_left; /* because the pipe was closed, which is no fault */
    struct renderer renderer;
    struct buffer last_head, line, picked, long_table;
    struct page label_names, label_values;
    size_t *pick, picks;
    struct span *field;
    size_t fields;
};

/* The format must be settled. Even a sink that failed to open may be freed. */
bool sink_open(struct sink *sink, int descriptor, const struct table_options *options, struct error *error);

/* Takes whole rows, and clears the page. */
bool sink_write(struct sink *sink, struct page *page, struct error *error);

/* The same, once the page has grown large. */
static inline bool sink_drain(struct sink *sink, struct page *page, struct error *error)
{
    return page->text.length < (64 << 10) || sink_write(sink, page, error);
}

/* Writes bytes that are no table. */
bool sink_write_raw(struct sink *sink, struct span bytes, struct error *error);

/* Writes what was held back, and closes the descriptor. */
bool sink_close(struct sink *sink, struct error *error);
void sink_free(struct sink *sink);

#endif
