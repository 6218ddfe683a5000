/* Intervals from estimates and their standard errors. Columns that it does not know pass through. */
#include "infer/interval.h"
#include "tool/ci.h"
#include "tool/ci_ranges.h"

struct columns {
    size_t rep, quantity, method, estimate, se, lower, upper, flag;
};

struct bounding {
    struct run *run;
    struct table_reader *reader;
    struct ranges *ranges;
    struct confidence confidence;
    size_t *method, methods;
    bool needs_range;
    struct columns at;
    double rows, bare_rows; /* with an estimate; with one but no error */
};

static bool read_header(struct bounding *bounding, struct error *error)
{
    const struct table_reader *reader = bounding->reader;
    struct columns *at = &bounding->at;
    *at = (struct columns){.rep = table_column(reader, "rep"),
                           .method = table_column(reader, "method"),
                           .lower = table_column(reader, "lower"),
                           .upper = table_column(reader, "upper"),
                           .flag = table_column(reader, "flag")};
    if (!table_require(reader, "quantity", &at->quantity, error) ||
        !table_require(reader, "estimate", &at->estimate, error) ||
        !table_require(reader, "se", &at->se, error))
        return false;
    struct page *page = &bounding->run->page;
    page_open_head(page, 0);
    for (size_t i = 0; i < reader->names.count; i++) {
        if (i != at->lower && i != at->upper && i != at->method)
            page_label(page, reader->names.of[i]);
        if (i == at->quantity || i == at->se)
            page_word(page, i == at->se ? "lower\tupper" : "method");
    }
    page_close_head(page);
    return true;
}

static void write_row(const struct bounding *bounding, const char *method, const struct result *result)
{
    const struct columns *at = &bounding->at;
    const struct fields *row = &bounding->reader->row;
    struct page *page = &bounding->run->page;
    for (size_t i = 0; i < row->count; i++) {
        if (i == at->estimate || i == at->se)
            page_number(page, i == at->se ? result->se : result->estimate);
        else if (i == at->flag && result->flag != FLAG_OK && span_is(row->of[i], flag_name[FLAG_OK]))
            page_word(page, flag_name[result->flag]);
        else if (i < at->quantity)
            page_label(page, row->of[i]);
        else if (i != at->lower && i != at->upper && i != at->method)
            page_field(page, row->of[i]);
        if (i == at->quantity && at->method != SIZE_MAX && !span_is(row->of[at->method], "mle")) {
            page_label(page, row->of[at->method]);
            page->text.bytes[page->text.length - 1] = '+';
        }
        if (i == at->quantity)
            page_word(page, method);
        if (i == at->se) {
            page_number(page, result->lower);
            page_number(page, result->upper);
        }
    }
    page_end_row(page);
}

static bool bound_row(struct bounding *bounding, struct error *error)
{
    struct table_reader *reader = bounding->reader;
    const struct columns *at = &bounding->at;
    if (reader->new_header && !read_header(bounding, error))
        return false;
    reader->new_header = false;
    const struct range *range =
        ranges_find(bounding->ranges, reader->row.of[at->quantity], bounding->needs_range, error);
    if (!range || !range->wanted)
        return range != NULL;
    struct result result = result_empty(FLAG_OK, NULL);
    if (!table_number(reader, at->estimate, &result.estimate, error) ||
        !table_number(reader, at->se, &result.se, error))
        return false;
    if (result.se < 0)
        return bad_data(error, "the se is negative") || error_at(error, reader->place);
    if (bounding->needs_range && (result.estimate < range->scale.low || result.estimate > range->scale.high))
        return bad_usage(error,
                         "%.*s is %g, outside the range that it was taken to have; name the family that was "
                         "fitted with -d",
                         SPAN_SHOWN(reader->row.of[at->quantity]), result.estimate) ||
               error_at(error, reader->place);
    bounding->rows += !isnan(result.estimate);
    bounding->bare_rows += !isnan(result.estimate) && isnan(result.se);
    if (isnan(result.estimate) && at->rep == SIZE_MAX)
        bounding->run->tally.lacks_estimate = true;
    for (size_t m = 0; m < bounding->methods; m++) {
        const struct interval_method *method = interval_methods[bounding->method[m]];
        struct result bounded = result;
        method->from_error(&bounding->confidence, &range->scale, &bounded);
        if (bounded.reason)
            run_note(bounding->run, "%s: %s", flag_name[bounded.flag], bounded.reason);
        write_row(bounding, method->name, &bounded);
    }
    return sink_drain(&bounding->run->sink, &bounding->run->page, error);
}

static bool choose(struct bounding *bounding, const char *list, struct error *error)
{
    bool good = choose_methods(list ? list : "wald", interval_method_name, &bounding->method,
                               &bounding->methods, &bounding->run->arena, error);
    bounding->needs_range = bounding->confidence.side != SIDE_TWO;
    for (size_t m = 0; good && m < bounding->methods; m++) {
        const struct interval_method *method = interval_methods[bounding->method[m]];
        good = method->from_error != NULL;
        bounding->needs_range = bounding->needs_range || method->from_error != wald_interval;
    }
    return good || bad_usage(error, "results have only estimates and standard errors, so use wald or "
                                    "log-wald; for other methods, give censor-ci the samples");
}

bool ci_on_results(struct run *run, const struct ci_options *options, struct table_reader *reader,
                   struct ranges *ranges)
{
    struct bounding bounding = {run, reader, ranges,
                                .confidence =
                                    confidence_at(options->confidence.level, options->confidence.side)};
    if (!choose(&bounding, options->methods, &run->error))
        return false;
    enum reading reading;
    while ((reading = table_read(reader, &run->error)) == READ_ONE)
        if (!bound_row(&bounding, &run->error))
            return false;
    if (reading == READ_FAILED || (reader->new_header && !read_header(&bounding, &run->error)))
        return false;
    if (bounding.bare_rows > 0)
        run_note(run, "%.0f of %.0f estimates have no standard error, and so no interval", bounding.bare_rows,
                 bounding.rows);
    if (run->tally.lacks_estimate)
        tally_remark(&run->tally, span_of("a result has no estimate, and so no interval"),
                     (struct remark){.survives_quiet = true});
    return true;
}
