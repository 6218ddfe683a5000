#include "tool/mle_detail.h"

#include "num/matrix.h"

static void write_name(const struct study *study, const struct problem *problem, size_t slot)
{
    struct page *page = study->task->job->page;
    const size_t group = problem->slot[slot].group;
    if (problem->groups > 1 && group != ALL_GROUPS) {
        buffer_printf(&page->text, "%s.", problem_parameter(problem, slot)->name);
        page_span(page, study->analysis.sample->frame.group_label[group]);
    } else {
        page_word(page, problem_parameter(problem, slot)->name);
    }
}

static void write_head(const struct study *study, const char *first_columns)
{
    struct page *page = study->task->job->page;
    page_open_head(page, 0);
    task_write_key_names(study->task);
    page_word(page, first_columns);
    for (size_t slot = 0; slot < study->analysis.problem->size; slot++)
        write_name(study, study->analysis.problem, slot);
    page_close_head(page);
}

static size_t group_of(const struct fit *fit, size_t part)
{
    return fit->problem->groups > 1 ? ALL_GROUPS : part;
}

static void account(const struct study *study, const struct fit *fit, size_t part)
{
    struct result result = result_empty(fit->flag, fit->reason);
    result.estimate = flag_has_estimate(fit->flag) ? 0 : NAN;
    task_account(study->task, group_of(fit, part), span_of(""), &result);
}

/* On the parameters as named. A parameter on an edge has no row or column. */
static const double *matrix_of(const struct fit *fit, enum matrix_kind kind, struct arena *arena)
{
    const size_t size = fit->problem->size;
    double *matrix = arena_doubles(arena, size * size), *factor = arena_doubles(arena, size);
    bool known = flag_has_estimate(fit->flag);
    if (known)
        memcpy(matrix, fit->covariance, size * size * sizeof *matrix);
    for (size_t i = 0; known && i < size; i++) {
        const double slope = scale_taylor(problem_scale(fit->problem, i), fit->point[i]).first;
        factor[i] = fit->edge[i] ? NAN : kind == MATRIX_COVARIANCE ? slope : 1 / slope;
        matrix[i * (size + 1)] += fit->edge[i];
    }
    known = known && (kind == MATRIX_COVARIANCE || matrix_invert(size, matrix, matrix, arena));
    for (size_t i = 0; i < size; i++)
        for (size_t j = 0; j < size; j++)
            matrix[i * size + j] = known ? matrix[i * size + j] * factor[i] * factor[j] : NAN;
    return matrix;
}

void mle_write_matrix(const struct study *study, const struct fit *fits, enum matrix_kind kind)
{
    struct job *job = study->task->job;
    write_head(study, "quantity");
    for (size_t part = 0; part < study->analysis.parts; part++) {
        const size_t size = fits[part].problem->size;
        const double *matrix = matrix_of(&fits[part], kind, job->arena);
        for (size_t i = 0; i < size; i++) {
            task_write_keys(study->task, group_of(&fits[part], part));
            write_name(study, fits[part].problem, i);
            for (size_t j = 0; j < size; j++)
                page_number(job->page, matrix[i * size + j]);
            page_end_row(job->page);
        }
        account(study, &fits[part], part);
    }
}

struct tracing {
    const struct task *task;
    const struct problem *problem;
    size_t group;
    uint64_t iteration;
};

static void write_iteration(void *listener, const double *point, double loglik)
{
    struct tracing *tracing = listener;
    struct page *page = tracing->task->job->page;
    task_write_keys(tracing->task, tracing->group);
    page_whole(page, tracing->iteration++);
    page_number(page, loglik);
    for (size_t slot = 0; slot < tracing->problem->size; slot++)
        page_number(page, scale_value(problem_scale(tracing->problem, slot), point[slot]));
    page_end_row(page);
}

void mle_write_trace(const struct study *study, const struct fit *fits, const struct estimator *estimator)
{
    write_head(study, "iteration\tloglik");
    for (size_t part = 0; part < study->analysis.parts; part++) {
        struct tracing tracing = {study->task, fits[part].problem, group_of(&fits[part], part), 0};
        if (flag_has_estimate(fits[part].flag))
            estimator->trace(&study->analysis, part, &fits[part], &(struct tracer){write_iteration, &tracing},
                             study->task->job->arena);
        account(study, &fits[part], part);
    }
}
