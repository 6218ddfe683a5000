#include "tool/catalogue.h"

#include "family/family.h"
#include "plan/plan.h"

static void write_head(struct page *page, const char *header)
{
    page_open_head(page, 0);
    page_word(page, header);
    page_close_head(page);
}

bool list_families(struct run *run)
{
    struct page *page = &run->page;
    write_head(page, "family\tparameters\tdescription");
    for (const struct family *const *family = families; *family; family++) {
        page_word(page, (*family)->name);
        for (size_t i = 0; i < MAX_PARAMETERS && (*family)->parameter[i].name; i++)
            buffer_printf(&page->text, "%s%s", i ? "," : "", (*family)->parameter[i].name);
        buffer_put(&page->text, '\t');
        page_word(page, (*family)->title);
        page_end_row(page);
    }
    return true;
}

bool list_schemes(struct run *run)
{
    struct page *page = &run->page;
    write_head(page, "scheme\tparameters\tdescription");
    for (const struct plan_kind *const *kind = plan_kinds; *kind; kind++) {
        page_word(page, (*kind)->name);
        page_label(page, span_of((*kind)->keys));
        page_word(page, (*kind)->summary);
        page_end_row(page);
    }
    return true;
}
