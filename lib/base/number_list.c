#include "base/number_list.h"

#include "base/memory.h"
#include "base/number_text.h"

#include <math.h>
#include <stdlib.h>

struct progression {
    double first, step, length;
};

static bool read_item(struct span text, enum list_kind kind, double *value, struct error *error)
{
    static const char *const wanted[] = {[LIST_REAL] = "a number",
                                         [LIST_POSITIVE] = "a positive number",
                                         [LIST_WHOLE] = "a whole number from 0 to 10^15",
                                         [LIST_RANKS] = "a whole number from 1 to 10^15"};
    bool good = number_read(span_trim(text), value);
    if (good && kind != LIST_REAL)
        good = kind == LIST_WHOLE ? *value >= 0 : *value > 0;
    if (good && (kind == LIST_WHOLE || kind == LIST_RANKS))
        good = *value == floor(*value) && *value <= MAX_COUNT;
    return good || bad_usage(error, "'%.*s' is not %s", SPAN_SHOWN(text), wanted[kind]);
}

static bool read_run(struct span text, enum list_kind kind, struct progression *run, struct error *error)
{
    *run = (struct progression){.length = 1};
    const bool is_range = kind == LIST_RANKS && text.length > 1 && span_has(span_from(text, 1), '-');
    struct span rest = text;
    if (!read_item(span_cut(&rest, is_range ? '-' : '*'), kind, &run->first, error))
        return false;
    if (rest.text && !read_item(rest, LIST_RANKS, &run->length, error))
        return false;
    if (is_range) {
        run->step = 1;
        run->length -= run->first - 1;
    }
    return run->length >= 1 || bad_usage(error, "the run '%.*s' goes backwards", SPAN_SHOWN(text));
}

bool number_list_parse(struct span text, enum list_kind kind, struct number_list *list, struct error *error)
{
    struct progression run;
    double total = 0;
    for (struct span rest = text; rest.text; total += run.length)
        if (!read_run(span_cut(&rest, ','), kind, &run, error))
            return false;
    if (total > MAX_ROWS)
        return bad_usage(error, "'%.*s' has %.0f items; the limit is 10^8", SPAN_SHOWN(text), total);
    number_list_free(list);
    list->item = memory_resize(NULL, (size_t)total, sizeof *list->item);
    for (struct span rest = text; rest.text && read_run(span_cut(&rest, ','), kind, &run, error);)
        for (size_t i = 0; i < (size_t)run.length; i++)
            list->item[list->count++] = run.first + run.step * (double)i;
    return true;
}

bool number_list_equal(const struct number_list *a, const struct number_list *b)
{
    if (a->count != b->count)
        return false;
    for (size_t i = 0; i < a->count; i++)
        if (a->item[i] != b->item[i])
            return false;
    return true;
}

double number_list_sum(const struct number_list *list)
{
    double sum = 0;
    for (size_t i = 0; i < list->count; i++)
        sum += list->item[i];
    return sum;
}

void number_list_free(struct number_list *list)
{
    free(list->item);
    *list = (struct number_list){0};
}
