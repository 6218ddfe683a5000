/* Any bytes as a file of samples and as a file of results or draws. Samples that are read are fitted and
 * written. */
#include "../../../cmd/censor-summary/cells.h"
#include "../target.h"
#include "fit/maximum.h"
#include "io/read/draw_columns.h"
#include "io/read/sample_reader.h"
#include "io/write/sample_writer.h"
#include "law/family.h"

static void use(struct record *record)
{
    static struct law *weibull;
    weibull = weibull ? weibull : law_of_family(&family_weibull);
    struct sample *sample = &record->sample;
    for (size_t i = 0; i < sample->rows; i++) {
        const struct row row = sample_row(sample, i);
        require(isfinite(row.time) && row.count >= 1 && row.group < sample->frame.groups &&
                row.entry <= row.time && (row.status != STATUS_INTERVAL || row.upper > row.time) &&
                row.time <= row.horizon && row.entry < row.horizon &&
                row.causes >> sample->frame.causes == 0 &&
                (row.status != STATUS_RIGHT || row.causes == ANY_CAUSE));
    }
    struct arena arena = {0};
    if (record->negative.line == 0 && sample->rows < 20 && !sample->frame.covariates &&
        sample->frame.causes == 0) {
        struct analysis analysis;
        const struct specification specification = {.law = weibull};
        analysis_init(&analysis, &specification, sample, &arena, &(struct error){0});
        const struct fit *fit = fits_by_likelihood(&analysis, NEWTON_EXACT, NULL, &arena);
        require(fit->flag != FLAG_OK || isfinite(fit->loglik));
    }
    struct output output = {.digits = DIGITS_EXACT};
    const struct sample_text text = {.sample = sample};
    sample_sort(sample, 0, &arena);
    sample_write_rows(&output, &text, sample_write_head(&output, &text, &arena), 0, sample->rows);
    buffer_free(&output.text);
    arena_free(&arena);
}

static void read_samples(struct span bytes, const struct reading_options *options)
{
    struct input input;
    struct sample_reader reader;
    struct record record = {0};
    struct error error;
    input_init(&input, file_of(bytes), 1);
    sample_reader_init(&reader, &input, options);
    while (sample_read(&reader, &record, &error) == READ_ONE)
        use(&record);
    record_free(&record);
    sample_reader_free(&reader);
    input_free(&input);
}

/* The parts of each name must make it up again. */
static void split_names(const struct table_reader *reader)
{
    struct draw_column *column = memory_zeroed(reader->names.count, sizeof *column);
    for (size_t i = draw_columns(reader, column); i-- > 0;) {
        const struct draw_column *own = &column[i];
        const size_t parts =
                         own->quantity.length + own->cause.length + own->group.length + own->condition.length,
                     whole = reader->names.of[own->column].length;
        require(parts + (own->cause.length > 0) + (own->group.length > 0) + (own->condition.length > 0) <=
                    whole &&
                whole <= parts + 3);
        require(name_covers(own->quantity, own->quantity));
        name_covers(column->quantity, own->quantity);
    }
    free(column);
}

static void read_results(struct span bytes)
{
    struct input input;
    struct table_reader reader;
    struct summary summary = {0};
    struct error error;
    enum stream_kind kind;
    input_init(&input, file_of(bytes), 1);
    table_reader_init(&reader, &input);
    if (stream_kind_of_input(&input, &kind, &error) && kind != STREAM_SAMPLES) {
        if (kind != STREAM_DRAWS)
            summary_read(&summary, &reader, &error);
        else if (table_read(&reader, &error) == READ_ONE)
            split_names(&reader);
    }
    summary_free(&summary);
    table_reader_free(&reader);
    input_free(&input);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static double numbers[] = {5, 1, 1.5, 2, 2, 3};
    static const struct reading_options options[] = {
        {.list = false},
        {.list = true, .mark = MARK_COMMA},
        {.skip_missing = true, .failed = "2,x"},
        {.column = {[ROLE_TIME] = "2", [ROLE_GROUP] = "1"}},
        {.column = {[ROLE_CAUSE] = "2"}},
        {.column = {[ROLE_HORIZON] = "3", [ROLE_CAUSE] = "2"}},
        {.sizes = {numbers, 1}, .load = {numbers + 1, 5}},
    };
    const struct span bytes = fuzz_text(data, size);
    if (asks_for_long_list(bytes))
        return 0;
    read_samples(bytes, &options[size % 2 ? 0 : size / 2 % COUNT_OF(options)]);
    read_results(bytes);
    return 0;
}
