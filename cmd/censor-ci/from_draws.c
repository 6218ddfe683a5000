/* Credible intervals from draws, one replicate at a time. */
#include "bayes/sampling/diagnostics.h"
#include "bayes/sampling/draw_summary.h"
#include "bayes/weighted_values.h"
#include "inputs.h"
#include "io/read/draw_columns.h"
#include "quantity_ranges.h"

#include <stdlib.h>

static const char *method_name(size_t i)
{
    static const char *const name[] = {"hpd", "equal", NULL};
    return name[i];
}

struct bounding {
    struct run *run;
    struct ranges *ranges;
    struct confidence confidence;
    size_t *method, methods;

    struct arena header; /* holds the columns and their names */
    struct draw_column *column;
    size_t columns, keys, weight; /* the keys are the columns before `chain` */
    bool has_groups, has_rep;

    struct buffer key; /* of the draws in hand, as fields for the output */
    double *row;       /* each has the columns and then a weight */
    size_t rows, capacity;
    double results, doubtful, lacking_se;
};

static bool read_header(struct bounding *bounding, const struct table_reader *reader, struct error *error)
{
    size_t draw = 0;
    if (!table_require(reader, "chain", &bounding->keys, error) ||
        !table_require(reader, "draw", &draw, error))
        return false;
    arena_reset(&bounding->header);
    bounding->column = arena_take(&bounding->header, reader->names.count, sizeof *bounding->column);
    bounding->columns = draw_columns(reader, bounding->column);
    bounding->weight = table_column(reader, "weight");
    bounding->has_rep = table_column(reader, "rep") != SIZE_MAX;
    bounding->has_groups = false;
    for (struct draw_column *column = bounding->column; column < bounding->column + bounding->columns;
         column++) {
        *column = (struct draw_column){column->column, span_kept(column->quantity, &bounding->header),
                                       span_kept(column->group, &bounding->header)};
        bounding->has_groups = bounding->has_groups || column->group.length > 0;
    }
    struct output *output = &bounding->run->output;
    output_open_head(output, 0);
    for (size_t i = 0; i < bounding->keys; i++)
        output_label(output, reader->names.of[i]);
    buffer_puts(&output->text, bounding->has_groups ? "group\t" : "");
    output_word(output, "quantity\tmethod\testimate\tse\tlower\tupper\tflag");
    output_close_head(output);
    return bounding->columns > 0 || bad_data(error, "the draws have no column of values") ||
           error_at(error, reader->position);
}

static struct result summarise(const struct bounding *bounding, size_t column, bool shortest,
                               const struct range *range, struct arena *arena)
{
    const size_t count = bounding->rows, width = bounding->columns + 1;
    double *value = arena_doubles(arena, count), *weight = arena_doubles(arena, count);
    for (size_t i = 0; i < count; i++) {
        value[i] = bounding->row[i * width + column];
        weight[i] = bounding->row[i * width + width - 1];
        if (isnan(value[i]))
            return result_empty(FLAG_NO_CONVERGENCE, NULL);
    }
    struct result result = result_empty(FLAG_OK, NULL);
    weights_judge(weight, count, &result, arena);
    weight = bounding->weight == SIZE_MAX ? NULL : weight;
    if (result.flag != FLAG_OK) {
        draws_summarise(value, weight, count, &bounding->confidence, shortest, range, &result, arena);
        return result;
    }
    /* With no posterior to test, only the draws themselves can show that a mean rests on its tail. */
    const struct cloud cloud = cloud_of_draws(value, weight, count, result.ess);
    struct footings fringes;
    result = cloud_result(&cloud, &(struct report){{LOSS_SQUARED, 0}, bounding->confidence, shortest}, range,
                          &fringes, arena);
    footings_judge_reach(fringes, FLAG_UNSTABLE, NULL, &result);
    return result;
}

static void write_row(struct bounding *bounding, const struct draw_column *column, const char *method,
                      const struct result *result)
{
    struct output *output = &bounding->run->output;
    buffer_add(&output->text, buffer_span(&bounding->key));
    if (bounding->has_groups)
        output_label(output, column->group.length ? column->group : span_of("all"));
    output_label(output, column->quantity);
    output_word(output, method);
    const double figure[] = {result->estimate, result->se, result->lower, result->upper};
    for (size_t i = 0; i < COUNT_OF(figure); i++)
        output_number(output, figure[i]);
    output_word(output, flag_name[result->flag]);
    output_end_row(output);
    bounding->results++;
    bounding->doubtful += result->flag != FLAG_OK;
    bounding->lacking_se += result->flag == FLAG_OK && isnan(result->se);
    if (isnan(result->estimate) && !bounding->has_rep)
        bounding->run->flags.lacks_estimate = true;
}

static bool write_results(struct bounding *bounding, struct error *error)
{
    struct run *run = bounding->run;
    for (size_t c = 0; bounding->rows > 0 && c < bounding->columns; c++) {
        const struct known_range *met = ranges_find(bounding->ranges, bounding->column[c].quantity,
                                                    bounding->confidence.side != SIDE_TWO, error);
        if (!met)
            return false;
        for (size_t m = 0; met->wanted && m < bounding->methods; m++) {
            const struct arena_mark mark = arena_mark(&run->arena);
            const struct result result =
                summarise(bounding, c, bounding->method[m] == 0, &met->range, &run->arena);
            write_row(bounding, &bounding->column[c], method_name(bounding->method[m]), &result);
            arena_release(&run->arena, mark);
        }
    }
    bounding->rows = 0;
    return writer_drain(&run->writer, &run->output, error);
}

static bool add_draw(struct bounding *bounding, const struct table_reader *reader, struct error *error)
{
    const size_t width = bounding->columns + 1;
    bounding->row =
        memory_grow(bounding->row, &bounding->capacity, (bounding->rows + 1) * width, sizeof *bounding->row);
    double *row = bounding->row + bounding->rows++ * width, *weight = row + width - 1;
    for (size_t c = 0; c < bounding->columns; c++)
        if (!table_number(reader, bounding->column[c].column, &row[c], error))
            return false;
    *weight = 1;
    return bounding->weight == SIZE_MAX ||
           (table_number(reader, bounding->weight, weight, error) &&
            ((*weight >= 0 && isfinite(*weight)) ||
             bad_data(error, "a weight must be a number of 0 or more") || error_at(error, reader->position)));
}

static bool take_row(struct bounding *bounding, struct table_reader *reader, struct output *key,
                     struct error *error)
{
    if (reader->new_header && (!write_results(bounding, error) || !read_header(bounding, reader, error)))
        return false;
    reader->new_header = false;
    output_clear(key);
    for (size_t i = 0; i < bounding->keys; i++)
        output_label(key, reader->row.of[i]);
    if (!span_equal(buffer_span(&key->text), buffer_span(&bounding->key))) {
        if (!write_results(bounding, error))
            return false;
        bounding->key.length = 0;
        buffer_add(&bounding->key, buffer_span(&key->text));
    }
    return add_draw(bounding, reader, error);
}

static bool read_draws(struct bounding *bounding, struct table_reader *reader, struct error *error)
{
    struct output key = {0};
    enum reading reading;
    while ((reading = table_read(reader, error)) == READ_ONE && take_row(bounding, reader, &key, error))
        continue;
    buffer_free(&key.text);
    if (reading != READ_END || !write_results(bounding, error))
        return false;
    return bounding->columns > 0 || bad_data(error, "there are no draws") ||
           error_at(error, (struct file_position){reader->position.file, 0});
}

bool ci_on_draws(struct run *run, const struct ci_options *options, struct table_reader *reader,
                 struct ranges *ranges)
{
    struct bounding bounding = {
        run, ranges, .confidence = confidence_at(options->confidence.level, options->confidence.side)};
    if (!choose_methods(options->methods ? options->methods : "hpd", method_name, &bounding.method,
                        &bounding.methods, &run->arena, &run->error)) {
        error_prepend(&run->error, "on draws: ");
        return false;
    }
    const bool good = read_draws(&bounding, reader, &run->error);
    if (good && bounding.doubtful > 0)
        notes_add(&run->notes, NOTE,
                  "%.0f of %.0f results are flagged: their draws are missing, count for fewer than %d, or "
                  "have a mean that a few of them rule",
                  bounding.doubtful, bounding.results, FEWEST_EFFECTIVE);
    if (good && bounding.lacking_se > 0)
        notes_add(&run->notes, NOTE,
                  "%.0f of %.0f results have no se, since a few of the draws would rule it",
                  bounding.lacking_se, bounding.results);
    arena_free(&bounding.header);
    buffer_free(&bounding.key);
    free(bounding.row);
    return good;
}
