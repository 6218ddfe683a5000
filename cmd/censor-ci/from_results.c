/* Intervals from estimates and their standard errors. Columns that it does not know pass through. */
#include "inputs.h"
#include "interval/method.h"
#include "quantity_ranges.h"

struct result_layout {
    size_t rep, cause, quantity, method, estimate, se, lower, upper, flag;
};

struct result_intervals {
    struct run *run;
    struct table_reader *reader;
    struct ranges *ranges;
    struct confidence confidence;
    size_t *method, methods;
    bool needs_range;
    struct result_layout at;
    double rows, bare_rows; /* with an estimate; with one but no error */
};

static bool read_header(struct result_intervals *bounding, struct error *error)
{
    const struct table_reader *reader = bounding->reader;
    struct result_layout *at = &bounding->at;
    *at = (struct result_layout){.rep = table_column(reader, "rep"),
                                 .cause = table_column(reader, "cause"),
                                 .method = table_column(reader, "method"),
                                 .lower = table_column(reader, "lower"),
                                 .upper = table_column(reader, "upper"),
                                 .flag = table_column(reader, "flag")};
    if (!table_require(reader, "quantity", &at->quantity, error) ||
        !table_require(reader, "estimate", &at->estimate, error) ||
        !table_require(reader, "se", &at->se, error))
        return false;
    struct output *output = &bounding->run->output;
    output_open_head(output, 0);
    for (size_t i = 0; i < reader->names.count; i++) {
        if (i != at->lower && i != at->upper && i != at->method)
            output_label(output, reader->names.of[i]);
        if (i == at->quantity || i == at->se)
            output_word(output, i == at->se ? "lower\tupper" : "method");
    }
    output_close_head(output);
    return true;
}

static void write_row(const struct result_intervals *bounding, const char *method,
                      const struct result *result)
{
    const struct result_layout *at = &bounding->at;
    const struct fields *row = &bounding->reader->row;
    struct output *output = &bounding->run->output;
    for (size_t i = 0; i < row->count; i++) {
        if (i == at->estimate || i == at->se)
            output_number(output, i == at->se ? result->se : result->estimate);
        else if (i == at->flag && result->flag != FLAG_OK && span_is(row->of[i], flag_name[FLAG_OK]))
            output_word(output, flag_name[result->flag]);
        else if (i < at->quantity)
            output_label(output, row->of[i]);
        else if (i != at->lower && i != at->upper && i != at->method)
            output_field(output, row->of[i]);
        if (i == at->quantity && at->method != SIZE_MAX && !span_is(row->of[at->method], "mle")) {
            output_label(output, row->of[at->method]);
            output->text.bytes[output->text.length - 1] = '+';
        }
        if (i == at->quantity)
            output_word(output, method);
        if (i == at->se) {
            output_number(output, result->lower);
            output_number(output, result->upper);
        }
    }
    output_end_row(output);
}

static bool bound_row(struct result_intervals *bounding, struct error *error)
{
    struct table_reader *reader = bounding->reader;
    const struct result_layout *at = &bounding->at;
    if (reader->new_header && !read_header(bounding, error))
        return false;
    reader->new_header = false;
    const struct known_range *met =
        ranges_find(bounding->ranges, reader->row.of[at->quantity], fields_get(&reader->row, at->cause),
                    bounding->needs_range, error);
    if (!met || !met->wanted)
        return met != NULL;
    struct result result = result_empty(FLAG_OK, NULL);
    if (!table_number(reader, at->estimate, &result.estimate, error) ||
        !table_number(reader, at->se, &result.se, error))
        return false;
    if (result.se < 0)
        return bad_data(error, "the se is negative") || error_at(error, reader->position);
    if (bounding->needs_range && (result.estimate < met->range.low || result.estimate > met->range.high))
        return bad_usage(error,
                         "%.*s is %g, outside the range that it was taken to have; name the family that was "
                         "fitted with -d",
                         SPAN_SHOWN(reader->row.of[at->quantity]), result.estimate) ||
               error_at(error, reader->position);
    bounding->rows += !isnan(result.estimate);
    bounding->bare_rows += !isnan(result.estimate) && isnan(result.se);
    if (isnan(result.estimate) && at->rep == SIZE_MAX)
        bounding->run->flags.lacks_estimate = true;
    for (size_t m = 0; m < bounding->methods; m++) {
        const struct interval_method *method = interval_methods[bounding->method[m]];
        struct result bounded = result;
        method->from_error(&bounding->confidence, &met->range, &bounded);
        if (bounded.reason)
            notes_add(&bounding->run->notes, NOTE, "%s: %s", flag_name[bounded.flag], bounded.reason);
        write_row(bounding, method->name, &bounded);
    }
    return writer_drain(&bounding->run->writer, &bounding->run->output, error);
}

static bool choose(struct result_intervals *bounding, const char *list, struct error *error)
{
    bool good = choose_methods(list ? list : "wald", interval_method_name, &bounding->method,
                               &bounding->methods, &bounding->run->arena, error);
    bounding->needs_range = bounding->confidence.side != SIDE_TWO;
    for (size_t m = 0; good && m < bounding->methods; m++) {
        const struct interval_method *method = interval_methods[bounding->method[m]];
        good = method->from_error != NULL;
        bounding->needs_range = bounding->needs_range || method != &interval_wald;
    }
    return good || bad_usage(error, "results have only estimates and standard errors, so use wald or "
                                    "log-wald; for other methods, give censor-ci the samples");
}

bool ci_on_results(struct run *run, const struct ci_options *options, struct table_reader *reader,
                   struct ranges *ranges)
{
    struct result_intervals bounding = {
        run, reader, ranges,
        .confidence = confidence_at(options->confidence.level, options->confidence.side)};
    if (!choose(&bounding, options->methods, &run->error))
        return false;
    enum reading reading;
    while ((reading = table_read(reader, &run->error)) == READ_ONE)
        if (!bound_row(&bounding, &run->error))
            return false;
    if (reading == READ_FAILED || (reader->new_header && !read_header(&bounding, &run->error)))
        return false;
    if (bounding.bare_rows > 0)
        notes_add(&run->notes, NOTE, "%.0f of %.0f estimates have no standard error, and so no interval",
                  bounding.bare_rows, bounding.rows);
    if (run->flags.lacks_estimate)
        notes_add(&run->notes, WARNING, "a result has no estimate, and so no interval");
    return true;
}
