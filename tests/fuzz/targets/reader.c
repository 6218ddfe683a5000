/* Any bytes as a file of samples and as a file of results. Samples that are read are fitted and written. */
#include "../../../cmd/censor-summary/cells.h"
#include "../target.h"
#include "fit/maximum.h"
#include "io/read/sample_reader.h"
#include "io/write/sample_writer.h"
#include "law/family.h"

#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

static void open_bytes(struct input *input, struct span bytes)
{
    static int descriptor = -1;
    static char name[32];
    static const char *path = name;
    if (descriptor < 0) {
        descriptor = memfd_create("input", 0);
        snprintf(name, sizeof name, "/proc/self/fd/%d", descriptor);
    }
    require(ftruncate(descriptor, 0) == 0 &&
            pwrite(descriptor, bytes.text, bytes.length, 0) == (ssize_t)bytes.length);
    input_init(input, &path, 1);
}

static void use(struct record *record)
{
    static struct law *weibull;
    weibull = weibull ? weibull : law_of_family(&family_weibull);
    struct sample *sample = &record->sample;
    for (size_t i = 0; i < sample->rows; i++) {
        const struct row row = sample_row(sample, i);
        require(isfinite(row.time) && row.count >= 1 && row.group < sample->frame.groups &&
                row.entry <= row.time && (row.status != STATUS_INTERVAL || row.upper > row.time));
    }
    struct arena arena = {0};
    if (record->negative.line == 0 && sample->rows < 20) {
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
    open_bytes(&input, bytes);
    sample_reader_init(&reader, &input, options);
    while (sample_read(&reader, &record, &error) == READ_ONE)
        use(&record);
    record_free(&record);
    sample_reader_free(&reader);
    input_free(&input);
}

static void read_results(struct span bytes)
{
    struct input input;
    struct table_reader reader;
    struct summary summary = {0};
    struct error error;
    enum stream_kind kind;
    open_bytes(&input, bytes);
    table_reader_init(&reader, &input);
    if (stream_kind_of_input(&input, &kind, &error) && kind != STREAM_SAMPLES)
        summary_read(&summary, &reader, &error);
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
        {.sizes = {numbers, 1}, .load = {numbers + 1, 5}},
    };
    const struct span bytes = fuzz_text(data, size);
    if (asks_for_long_list(bytes))
        return 0;
    read_samples(bytes, &options[size % 2 ? 0 : size / 2 % COUNT_OF(options)]);
    read_results(bytes);
    return 0;
}
