#include "cli/results.h"

static void write_head(const struct task *task, unsigned columns)
{
    struct page *page = task->job->page;
    task_write_key_names(task);
    buffer_printf(&page->text, "%squantity\tmethod\testimate\tse\t%s%sflag\t%s",
                  columns & WITH_SYSTEM ? "system\t" : "", columns & WITH_INTERVAL ? "lower\tupper\t" : "",
                  columns & WITH_SAMPLING ? "ess\trhat\t" : "", columns & WITH_TRUTH ? "truth\t" : "");
    page_close_head(page);
}

void result_write(const struct task *task, unsigned columns, const struct result_row *row,
                  const struct result *result)
{
    struct page *page = task->job->page;
    if (page_open_head(page, task_key_shape(task) + KEY_SHAPES * columns))
        write_head(task, columns);
    task_write_keys(task, row->group);
    if (columns & WITH_SYSTEM)
        page_label(page, row->system);
    page_span(page, row->quantity);
    page_word(page, row->method);
    page_number(page, result->estimate);
    page_number(page, result->se);
    if (columns & WITH_INTERVAL) {
        page_number(page, result->lower);
        page_number(page, result->upper);
    }
    if (columns & WITH_SAMPLING) {
        page_number(page, result->ess);
        page_number(page, result->rhat);
    }
    page_word(page, flag_name[result->flag]);
    if (columns & WITH_TRUTH)
        page_number(page, row->truth);
    page_end_row(page);
    task_account(task, row->group, flag_has_estimate(result->flag) ? row->quantity : span_of(""), result);
}

void result_write_target(const struct study *study, unsigned columns, const struct target *target,
                         const char *method, const struct result *result)
{
    const struct result_row row = {.group = target->group,
                                   .quantity = target->quantity->text,
                                   .method = method,
                                   .truth = study_truth(study, target)};
    result_write(study->task, columns | (study->truth ? WITH_TRUTH : 0u), &row, result);
}
