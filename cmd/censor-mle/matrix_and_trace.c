#include "matrix_and_trace.h"

#include "num/matrix.h"

static void write_name(const struct fitting *fitting, const struct model *model, size_t coefficient)
{
    struct output *output = fitting->task->job->output;
    const size_t group = model_column(model, coefficient)->group;
    if (model->strata > 1 && group != ALL_GROUPS) {
        buffer_printf(&output->text, "%s.", model_parameter(model, coefficient)->name);
        output_span(output, fitting->analysis.sample->frame.group_label[group]);
    } else {
        output_word(output, model_parameter(model, coefficient)->name);
    }
}

static void write_head(const struct fitting *fitting, const char *first_columns)
{
    struct output *output = fitting->task->job->output;
    output_open_head(output, 0);
    task_write_key_names(fitting->task);
    output_word(output, first_columns);
    for (size_t coefficient = 0; coefficient < fitting->analysis.model->size; coefficient++)
        write_name(fitting, fitting->analysis.model, coefficient);
    output_close_head(output);
}

static void account(const struct fitting *fitting, const struct fit *fit, size_t part)
{
    struct result result = result_empty(fit->flag, fit->reason);
    result.estimate = flag_has_estimate(fit->flag) ? 0 : NAN;
    task_account(fitting->task, analysis_group(&fitting->analysis, part), span_of(""), &result);
}

/* On the parameters as named. A parameter on an edge has no row or column. */
static const double *matrix_of(const struct fit *fit, enum matrix_kind kind, struct arena *arena)
{
    const size_t size = fit->model->size;
    double *matrix = arena_doubles(arena, size * size), *factor = arena_doubles(arena, size);
    bool known = flag_has_estimate(fit->flag);
    if (known)
        memcpy(matrix, fit->covariance, size * size * sizeof *matrix);
    for (size_t i = 0; known && i < size; i++) {
        const double slope = range_taylor(model_range(fit->model, i), fit->point[i]).first;
        factor[i] = fit->edge[i] ? NAN : kind == MATRIX_COVARIANCE ? slope : 1 / slope;
        matrix[i * (size + 1)] += fit->edge[i];
    }
    known = known && (kind == MATRIX_COVARIANCE || matrix_invert(size, matrix, matrix, arena));
    for (size_t i = 0; i < size; i++)
        for (size_t j = 0; j < size; j++)
            matrix[i * size + j] = known ? matrix[i * size + j] * factor[i] * factor[j] : NAN;
    return matrix;
}

void mle_write_matrix(const struct fitting *fitting, const struct fit *fits, enum matrix_kind kind)
{
    struct job *job = fitting->task->job;
    write_head(fitting, "quantity");
    for (size_t part = 0; part < fitting->analysis.parts; part++) {
        const size_t size = fits[part].model->size;
        const double *matrix = matrix_of(&fits[part], kind, job->arena);
        for (size_t i = 0; i < size; i++) {
            task_write_keys(fitting->task, analysis_group(&fitting->analysis, part));
            write_name(fitting, fits[part].model, i);
            for (size_t j = 0; j < size; j++)
                output_number(job->output, matrix[i * size + j]);
            output_end_row(job->output);
        }
        account(fitting, &fits[part], part);
    }
}

struct trace_writer {
    const struct task *task;
    const struct model *model;
    size_t group;
    uint64_t iteration;
};

static void write_iteration(void *listener, const double *point, double loglik)
{
    struct trace_writer *tracing = listener;
    struct output *output = tracing->task->job->output;
    task_write_keys(tracing->task, tracing->group);
    output_whole(output, tracing->iteration++);
    output_number(output, loglik);
    for (size_t coefficient = 0; coefficient < tracing->model->size; coefficient++)
        output_number(output, range_value(model_range(tracing->model, coefficient), point[coefficient]));
    output_end_row(output);
}

void mle_write_trace(const struct fitting *fitting, const struct fit *fits, const struct estimator *estimator)
{
    write_head(fitting, "iteration\tloglik");
    for (size_t part = 0; part < fitting->analysis.parts; part++) {
        struct trace_writer tracing = {fitting->task, fits[part].model,
                                       analysis_group(&fitting->analysis, part), 0};
        if (flag_has_estimate(fits[part].flag))
            estimator->trace(&fitting->analysis, part, &fits[part],
                             &(struct tracer){write_iteration, &tracing}, fitting->task->job->arena);
        account(fitting, &fits[part], part);
    }
}
