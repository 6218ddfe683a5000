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

static const struct target *reported_coefficients(const struct model *model, struct arena *arena)
{
    struct target *target = arena_take(arena, model->size, sizeof *target);
    for (size_t c = 0; c < model->size; c++)
        target[c] = target_of_coefficient(model, c, true, arena);
    return target;
}

/* Of two coefficients' coordinates. An intercept is a sum of several of the model's own. */
static double covariance_of(const struct fit *fit, const struct target *first, const struct target *second)
{
    const struct predictor own = target_predictor(first, fit->model, 0),
                           other = target_predictor(second, fit->model, 0);
    double sum = 0;
    for (const struct design_entry *a = own.first; a < own.end; a++)
        for (const struct design_entry *b = other.first;
             a->parameter == first->quantity->parameter && b < other.end; b++)
            sum += b->parameter == second->quantity->parameter
                       ? a->x * b->x * fit->covariance[a->column * fit->model->size + b->column]
                       : 0;
    return sum;
}

/* On the parameters as named. A parameter on an edge has no row or column. */
static const double *matrix_of(const struct fit *fit, enum matrix_kind kind, struct arena *arena)
{
    const struct model *model = fit->model;
    const size_t size = model->size;
    double *matrix = arena_doubles(arena, size * size), *factor = arena_doubles(arena, size);
    bool known = flag_has_estimate(fit->flag), *is_left_out = arena_take(arena, size, sizeof *is_left_out);
    const struct target *target = reported_coefficients(model, arena);
    for (size_t i = 0; known && i < size; i++) {
        const double slope = range_taylor(model_range(model, i), fit->point[i]).first;
        is_left_out[i] = fit->edge[i] || fit_runaway(fit, &target[i], arena) != 0;
        factor[i] = is_left_out[i] ? NAN : kind == MATRIX_COVARIANCE ? slope : 1 / slope;
        for (size_t j = 0; j <= i; j++)
            matrix[i * size + j] = matrix[j * size + i] =
                is_left_out[i] || is_left_out[j] ? i == j : covariance_of(fit, &target[i], &target[j]);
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
    const struct fit *top;
    const struct target *coefficient;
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
    const struct model *model = tracing->top->model;
    for (size_t c = 0; c < model->size; c++) {
        const double runaway = fit_runaway(tracing->top, &tracing->coefficient[c], tracing->task->job->arena);
        output_number(
            output, range_value(model_range(model, c),
                                runaway != 0 ? runaway : target_at(&tracing->coefficient[c], model, point)));
    }
    output_end_row(output);
}

void mle_write_trace(const struct fitting *fitting, const struct fit *fits, const struct estimator *estimator)
{
    write_head(fitting, "iteration\tloglik");
    for (size_t part = 0; part < fitting->analysis.parts; part++) {
        struct trace_writer tracing = {fitting->task, &fits[part],
                                       reported_coefficients(fits[part].model, fitting->task->job->arena),
                                       analysis_group(&fitting->analysis, part), 0};
        if (flag_has_estimate(fits[part].flag))
            estimator->trace(&fitting->analysis, part, &fits[part],
                             &(struct tracer){write_iteration, &tracing}, fitting->task->job->arena);
        account(fitting, &fits[part], part);
    }
}
