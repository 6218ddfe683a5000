/* Any bytes as a file with covariates, after a line with the arguments of -x, --keep and --steps between
 * bars. Small samples are fitted. The fast way through the rows must read what the slow way does. */
#include "../target.h"
#include "cli/truth.h"
#include "fit/maximum.h"
#include "io/read/sample_reader.h"
#include "io/write/sample_writer.h"
#include "law/family.h"

static void fit(const struct record *record, struct arena *arena)
{
    static struct law *weibull;
    static const struct fit_options options;
    weibull = weibull ? weibull : law_of_family(&family_weibull);
    struct error error;
    struct analysis analysis;
    struct requests requests = {&options, EVERY_PARAMETER, .arena = arena}, models = requests;
    const struct request *request =
        requests_find(&requests, weibull, record->sample.frame.covariates, &error);
    if (request && record->model)
        truth_new(request, record, &(struct conditions){0}, &models, arena, &error);
    if (request && request->quantities < 7 &&
        analysis_init(&analysis, &request->specification, &record->sample, arena, &error)) {
        const struct fit *found = fits_by_likelihood(&analysis, NEWTON_EXACT, NULL, arena);
        require(found->flag != FLAG_OK || isfinite(found->loglik));
    }
    requests_free(&models);
    requests_free(&requests);
}

static void write_sample(struct sample *sample, struct output *output, struct arena *arena)
{
    const struct sample_text text = {.sample = sample};
    sample_sort(sample, 0, arena);
    sample_write_rows(output, &text, sample_write_head(output, &text, arena), 0, sample->rows);
}

/* False if the file is refused. */
static bool copy_samples(struct span bytes, const struct reading_options *options, bool fits,
                         struct output *output)
{
    struct input input;
    struct sample_reader reader;
    struct record record = {0};
    struct error error;
    enum reading reading;
    input_init(&input, file_of(bytes), 1);
    sample_reader_init(&reader, &input, options);
    while ((reading = sample_read(&reader, &record, &error)) == READ_ONE) {
        struct arena arena = {0};
        if (fits && record.negative.line == 0 && record.sample.rows < 20)
            fit(&record, &arena);
        write_sample(&record.sample, output, &arena);
        arena_free(&arena);
    }
    record_free(&record);
    sample_reader_free(&reader);
    input_free(&input);
    return reading == READ_END;
}

/* The fast way takes no line that ends in a blank. In other text than this, a blank could mean more. */
static bool pad_lines(struct span bytes, struct buffer *padded)
{
    for (size_t i = 0; i < bytes.length; i++) {
        const char byte = bytes.text[i];
        if (byte == '"' || ((byte < ' ' || byte > '~') && byte != '\n' && byte != '\t'))
            return false;
        if (byte == '\n' && i > 0 && (is_digit(bytes.text[i - 1]) || is_letter(bytes.text[i - 1])))
            buffer_put(padded, ' ');
        buffer_put(padded, byte);
    }
    return true;
}

static const char *take_argument(struct span *rest, struct arena *arena)
{
    const struct span text = rest->text ? span_cut(rest, '|') : *rest;
    return text.length > 0 ? span_kept(text, arena).text : NULL;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct span bytes = fuzz_text(data, size), arguments = span_cut(&bytes, '\n');
    if (!bytes.text || asks_for_long_list(bytes))
        return 0;
    struct arena arena = {0};
    struct reading_options options = {.skip_missing = size % 4 == 0};
    options.terms = take_argument(&arguments, &arena);
    options.keep = take_argument(&arguments, &arena);
    const char *steps = take_argument(&arguments, &arena);
    if (steps && strchr(steps, '=')) /* anything else would be taken for the name of a file */
        options.steps = steps_read(steps, &arena, &(struct error){0});
    struct output fast = {.digits = DIGITS_EXACT}, slow = fast;
    struct buffer padded = {0};
    const bool is_read = copy_samples(bytes, &options, true, &fast);
    if (fast.text.length > 0 && pad_lines(bytes, &padded))
        require(copy_samples(buffer_span(&padded), &options, false, &slow) == is_read &&
                span_equal(buffer_span(&fast.text), buffer_span(&slow.text)));
    buffer_free(&padded);
    buffer_free(&fast.text);
    buffer_free(&slow.text);
    arena_free(&arena);
    return 0;
}
