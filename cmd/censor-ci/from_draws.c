/* Credible intervals from draws, one replicate at a time. */
#include "bayes/sampling/diagnostics.h"
#include "bayes/sampling/draw_summary.h"
#include "bayes/weighted_summary.h"
#include "inputs.h"
#include "io/read/draw_columns.h"
#include "quantity_ranges.h"

#include <stdlib.h>

static const char *method_name(size_t i)
{
    static const char *const name[] = {"hpd", "equal", NULL};
    return name[i];
}

struct draw_intervals {
    struct run *run;
    struct ranges *ranges;
    struct confidence confidence;
    size_t *method, methods;

    struct arena header; /* holds the columns and their names */
    struct draw_column *column;
    size_t columns, keys, weight; /* the keys are the columns before `chain` */
    bool has_groups, has_causes, has_conditions, has_rep;

    struct buffer key; /* of the draws in hand, as fields for the output */
    double *row;       /* each has the columns and then a weight */
    size_t rows, capacity;
    double results, doubtful, lacking_se;
};

static bool read_header(struct draw_intervals *state, const struct table_reader *reader, struct error *error)
{
    size_t draw = 0;
    if (!table_require(reader, "chain", &state->keys, error) || !table_require(reader, "draw", &draw, error))
        return false;
    arena_reset(&state->header);
    state->column = arena_take(&state->header, reader->names.count, sizeof *state->column);
    state->columns = draw_columns(reader, state->column);
    state->weight = table_column(reader, "weight");
    state->has_rep = table_column(reader, "rep") != SIZE_MAX;
    state->has_groups = state->has_causes = state->has_conditions = false;
    for (struct draw_column *column = state->column; column < state->column + state->columns; column++) {
        *column = (struct draw_column){column->column, span_kept(column->quantity, &state->header),
                                       span_kept(column->group, &state->header),
                                       span_kept(column->condition, &state->header),
                                       span_kept(column->cause, &state->header)};
        state->has_causes = state->has_causes || column->cause.length > 0;
        state->has_conditions = state->has_conditions || column->condition.length > 0;
        state->has_groups = state->has_groups || column->group.length > 0;
    }
    struct output *output = &state->run->output;
    output_open_head(output, 0);
    for (size_t i = 0; i < state->keys; i++)
        output_label(output, reader->names.of[i]);
    buffer_puts(&output->text, state->has_groups ? "group\t" : "");
    buffer_puts(&output->text, state->has_causes ? "cause\t" : "");
    buffer_puts(&output->text, state->has_conditions ? "at\t" : "");
    output_word(output, "quantity\tmethod\testimate\tse\tlower\tupper\tflag");
    output_close_head(output);
    return state->columns > 0 || bad_data(error, "the draws have no column of values") ||
           error_at(error, reader->position);
}

static struct result summarise(const struct draw_intervals *state, size_t column, bool shortest,
                               const struct range *range, struct arena *arena)
{
    const size_t count = state->rows, width = state->columns + 1;
    double *value = arena_doubles(arena, count), *weight = arena_doubles(arena, count);
    for (size_t i = 0; i < count; i++) {
        value[i] = state->row[i * width + column];
        weight[i] = state->row[i * width + width - 1];
        if (isnan(value[i]))
            return result_empty(FLAG_NO_CONVERGENCE, NULL);
    }
    struct result result = result_empty(FLAG_OK, NULL);
    weights_judge(weight, count, &result, arena);
    weight = state->weight == SIZE_MAX ? NULL : weight;
    if (result.flag != FLAG_OK) {
        draws_summarise(value, weight, count, &state->confidence, shortest, range, &result, arena);
        return result;
    }
    /* With no posterior to test, only the draws themselves can show that a mean rests on its tail. */
    const struct weighted_values values = weighted_draws(value, weight, count, result.ess);
    struct moment_status extremes;
    result = weighted_result(&values, &(struct report){{LOSS_SQUARED, 0}, state->confidence, shortest}, range,
                             &extremes, arena);
    moments_judge_reach(extremes, FLAG_UNSTABLE, NULL, &result);
    return result;
}

static void write_row(struct draw_intervals *state, const struct draw_column *column, const char *method,
                      const struct result *result)
{
    struct output *output = &state->run->output;
    buffer_add(&output->text, buffer_span(&state->key));
    if (state->has_groups)
        output_label(output, column->group.length ? column->group : span_of("all"));
    if (state->has_causes)
        output_label(output, column->cause.length ? column->cause : span_of("all"));
    if (state->has_conditions)
        output_label(output, column->condition.length ? column->condition : span_of("all"));
    output_label(output, column->quantity);
    output_word(output, method);
    const double figure[] = {result->estimate, result->se, result->lower, result->upper};
    for (size_t i = 0; i < COUNT_OF(figure); i++)
        output_number(output, figure[i]);
    output_word(output, flag_name[result->flag]);
    output_end_row(output);
    state->results++;
    state->doubtful += result->flag != FLAG_OK;
    state->lacking_se += result->flag == FLAG_OK && isnan(result->se);
    if (isnan(result->estimate) && !state->has_rep)
        state->run->flags.lacks_estimate = true;
}

static bool write_results(struct draw_intervals *state, struct error *error)
{
    struct run *run = state->run;
    for (size_t c = 0; state->rows > 0 && c < state->columns; c++) {
        const struct known_range *met =
            ranges_find(state->ranges, state->column[c].quantity, state->column[c].cause,
                        state->confidence.side != SIDE_TWO, error);
        if (!met)
            return false;
        for (size_t m = 0; met->wanted && m < state->methods; m++) {
            const struct arena_mark mark = arena_mark(&run->arena);
            const struct result result = summarise(state, c, state->method[m] == 0, &met->range, &run->arena);
            write_row(state, &state->column[c], method_name(state->method[m]), &result);
            arena_release(&run->arena, mark);
        }
    }
    state->rows = 0;
    return writer_drain(&run->writer, &run->output, error);
}

static bool add_draw(struct draw_intervals *state, const struct table_reader *reader, struct error *error)
{
    const size_t width = state->columns + 1;
    state->row = memory_grow(state->row, &state->capacity, (state->rows + 1) * width, sizeof *state->row);
    double *row = state->row + state->rows++ * width, *weight = row + width - 1;
    for (size_t c = 0; c < state->columns; c++)
        if (!table_number(reader, state->column[c].column, &row[c], error))
            return false;
    *weight = 1;
    return state->weight == SIZE_MAX ||
           (table_number(reader, state->weight, weight, error) &&
            ((*weight >= 0 && isfinite(*weight)) ||
             bad_data(error, "a weight must be a number of 0 or more") || error_at(error, reader->position)));
}

static bool take_row(struct draw_intervals *state, struct table_reader *reader, struct output *key,
                     struct error *error)
{
    if (reader->new_header && (!write_results(state, error) || !read_header(state, reader, error)))
        return false;
    reader->new_header = false;
    output_clear(key);
    for (size_t i = 0; i < state->keys; i++)
        output_label(key, reader->row.of[i]);
    if (!span_equal(buffer_span(&key->text), buffer_span(&state->key))) {
        if (!write_results(state, error))
            return false;
        state->key.length = 0;
        buffer_add(&state->key, buffer_span(&key->text));
    }
    return add_draw(state, reader, error);
}

static bool read_draws(struct draw_intervals *state, struct table_reader *reader, struct error *error)
{
    struct output key = {0};
    enum reading reading;
    while ((reading = table_read(reader, error)) == READ_ONE && take_row(state, reader, &key, error))
        continue;
    buffer_free(&key.text);
    if (reading != READ_END || !write_results(state, error))
        return false;
    return state->columns > 0 || bad_data(error, "there are no draws") ||
           error_at(error, (struct file_position){reader->position.file, 0});
}

bool ci_on_draws(struct run *run, const struct ci_options *options, struct table_reader *reader,
                 struct ranges *ranges)
{
    struct draw_intervals state = {
        run, ranges, .confidence = confidence_at(options->confidence.level, options->confidence.side)};
    if (!choose_methods(options->methods ? options->methods : "hpd", method_name, &state.method,
                        &state.methods, &run->arena, &run->error)) {
        error_prepend(&run->error, "on draws: ");
        return false;
    }
    const bool good = read_draws(&state, reader, &run->error);
    if (good && state.doubtful > 0)
        notes_add(&run->notes, NOTE,
                  "%.0f of %.0f results are flagged: their draws are missing, count for fewer than %d, or "
                  "have a mean that a few of them rule",
                  state.doubtful, state.results, FEWEST_EFFECTIVE);
    if (good && state.lacking_se > 0)
        notes_add(&run->notes, NOTE,
                  "%.0f of %.0f results have no se, since a few of the draws would rule it", state.lacking_se,
                  state.results);
    arena_free(&state.header);
    buffer_free(&state.key);
    free(state.row);
    return good;
}
