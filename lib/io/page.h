/* Rows on their way out, as tab-separated text. Any thread may fill a page; the sink gives it its format. */
#ifndef CENSOR_IO_PAGE_H
#define CENSOR_IO_PAGE_H

#include "base/buffer.h"
#include "base/number.h"

/* A head is any directives and then the header line. It stands between these bytes, so that the sink can
 * leave out one that is the same as the last. */
enum { HEAD_OPEN = '\1', HEAD_CLOSE = '\2' };

struct page {
    struct buffer text;
    int digits;
    unsigned shape; /* of the last head, or 0 */
};

static inline void page_clear(struct page *page)
{
    page->text.length = 0;
    page->shape = 0;
}

/* Opens a head, unless the page's last one had this shape: any number by which the caller tells its
 * heads apart, or 0 for one that may always differ. */
static inline bool page_open_head(struct page *page, unsigned shape)
{
    if (shape != 0 && shape == page->shape)
        return false;
    page->shape = shape;
    buffer_put(&page->text, HEAD_OPEN);
    return true;
}

static inline void page_end_row(struct page *page)
{
    page->text.bytes[page->text.length - 1] = '\n';
}

static inline void page_close_head(struct page *page)
{
    page_end_row(page);
    buffer_put(&page->text, HEAD_CLOSE);
}

/* Text that is one field as it stands, or several with tabs between them. */
static inline void page_span(struct page *page, struct span text)
{
    char *out = buffer_room(&page->text, text.length + 1);
    memcpy(out, text.text, text.length);
    out[text.length] = '\t';
    page->text.length += text.length + 1;
}

static inline void page_word(struct page *page, const char *word)
{
    page_span(page, span_of(word));
}

static inline void page_end_cell(struct page *page, char *end)
{
    *end = '\t';
    page->text.length = (size_t)(end + 1 - page->text.bytes);
}

static inline void page_number(struct page *page, double value)
{
    page_end_cell(page, number_write(buffer_room(&page->text, NUMBER_ROOM), value, page->digits));
}

static inline void page_whole(struct page *page, uint64_t value)
{
    page_end_cell(page, number_write_whole(buffer_room(&page->text, NUMBER_ROOM), value));
}

/* Any text of a user's, made one field. Nothing at all is NA. */
void page_label(struct page *page, struct span text);

/* A field that was read. A number with more than the page's digits is rounded, unless it is whole. */
void page_field(struct page *page, struct span text);

#endif
