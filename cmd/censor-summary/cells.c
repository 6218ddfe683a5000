#include "cells.h"

#include "base/number_text.h"
#include "io/text/label.h"

#include <stdlib.h>

/* The quantity, the method, and whatever labels come before the quantity. */
static void write_key(const struct result_columns *at, const struct fields *fields, const char *no_method,
                      struct buffer *key)
{
    key->length = 0;
    for (size_t i = 0; i <= at->quantity; i++)
        if (i != at->rep && i != at->method && i != at->estimate && i != at->se && i != at->lower &&
            i != at->upper && i != at->flag && i != at->truth) {
            label_encode(key, fields->of[i].length ? fields->of[i] : span_of("NA"));
            buffer_put(key, '\t');
        }
    label_encode(key, at->method == SIZE_MAX || fields->of[at->method].length == 0 ? span_of(no_method)
                                                                                   : fields->of[at->method]);
    buffer_put(key, '\t');
}

static bool read_header(struct summary *summary, const struct table_reader *reader, struct error *error)
{
    struct result_columns *at = &summary->at;
    *at = (struct result_columns){.rep = table_column(reader, "rep"),
                                  .method = table_column(reader, "method"),
                                  .se = table_column(reader, "se"),
                                  .lower = table_column(reader, "lower"),
                                  .upper = table_column(reader, "upper"),
                                  .flag = table_column(reader, "flag"),
                                  .truth = table_column(reader, "truth")};
    if (!table_require(reader, "estimate", &at->estimate, error) ||
        !table_require(reader, "quantity", &at->quantity, error)) {
        error_append(error, "; give this tool results, as from censor-mle");
        return false;
    }
    write_key(at, &reader->names, "method", &summary->key);
    if (summary->key_names.length == 0)
        buffer_add(&summary->key_names, buffer_span(&summary->key));
    return span_equal(buffer_span(&summary->key), buffer_span(&summary->key_names)) ||
           bad_data(error, "these results have other labels or groups than those before; summarise each "
                           "study by itself") ||
           error_at(error, reader->position);
}

/* Replicates repeat their rows in one order, so the cell after the last is tried first. */
static struct summary_cell *cell_for(struct summary *summary, const struct fields *row, double truth)
{
    write_key(&summary->at, row, "NA", &summary->key);
    buffer_add(&summary->key, (struct span){(const char *)&truth, sizeof truth});
    const struct span key = buffer_span(&summary->key);
    const size_t known = summary->keys.count, next = summary->last + 1 < known ? summary->last + 1 : 0;
    summary->last = known > 0 && span_equal(name_set_get(&summary->keys, next), key)
                        ? next
                        : name_set_add(&summary->keys, key);
    if (summary->last == known) {
        summary->cell = memory_grow(summary->cell, &summary->capacity, known + 1, sizeof *summary->cell);
        summary->cell[known] = (struct summary_cell){.performance.truth = truth};
    }
    return &summary->cell[summary->last];
}

static bool add_row(struct summary *summary, const struct table_reader *reader, struct error *error)
{
    const struct result_columns *at = &summary->at;
    const struct fields *row = &reader->row;
    if (span_is(row->of[at->quantity], "loglik"))
        return true;
    struct result result = result_empty(FLAG_OK, NULL);
    double truth = NAN;
    uint64_t rep = 0;
    if (!table_number(reader, at->estimate, &result.estimate, error) ||
        !table_number(reader, at->se, &result.se, error) ||
        !table_number(reader, at->lower, &result.lower, error) ||
        !table_number(reader, at->upper, &result.upper, error) ||
        !table_number(reader, at->truth, &truth, error))
        return false;
    if (at->rep != SIZE_MAX && !number_read_whole(row->of[at->rep], &rep))
        return bad_data(error, "the rep '%.*s' is not a whole number", SPAN_SHOWN(row->of[at->rep])) ||
               error_at(error, reader->position);
    struct summary_cell *cell = cell_for(summary, row, truth);
    performance_add(&cell->performance, &result);
    cell->has_intervals = cell->has_intervals || at->lower != SIZE_MAX;
    if (at->rep != SIZE_MAX)
        replicate_set_add(&cell->replicates, (struct rep_run){rep, rep});
    if (at->flag != SIZE_MAX && isfinite(result.estimate))
        summary->doubtful += span_is(row->of[at->flag], "unstable") || span_is(row->of[at->flag], "low-ess");
    return true;
}

bool summary_read(struct summary *summary, struct table_reader *reader, struct error *error)
{
    enum reading reading;
    while ((reading = table_read(reader, error)) == READ_ONE) {
        if ((reader->new_header && !read_header(summary, reader, error)) || !add_row(summary, reader, error))
            return false;
        reader->new_header = false;
    }
    if (reading == READ_FAILED || (reader->new_header && !read_header(summary, reader, error)))
        return false;
    return summary->keys.count > 0 || bad_data(error, "there are no results to summarise") ||
           error_at(error, (struct file_position){reader->position.file, 0});
}

struct span summary_key(const struct summary *summary, size_t cell)
{
    const struct span key = name_set_get(&summary->keys, cell);
    return (struct span){key.text, key.length - sizeof(double)};
}

void summary_free(struct summary *summary)
{
    for (size_t i = 0; i < summary->keys.count; i++)
        replicate_set_free(&summary->cell[i].replicates);
    free(summary->cell);
    name_set_free(&summary->keys);
    buffer_free(&summary->key_names);
    buffer_free(&summary->key);
}
