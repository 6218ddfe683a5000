#include "io/page.h"

#include "io/label.h"

void page_label(struct page *page, struct span text)
{
    label_encode(&page->text, text.length > 0 ? text : span_of("NA"));
    buffer_put(&page->text, '\t');
}

void page_field(struct page *page, struct span text)
{
    double value = 0;
    if (text.length > (size_t)page->digits + 1 && span_has(text, '.') && number_read(text, &value))
        page_number(page, value);
    else
        page_label(page, text);
}
