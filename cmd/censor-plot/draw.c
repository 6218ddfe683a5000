#include "draw.h"

#include "cli/family_list.h"

struct plotting {
    struct run *run;
    const struct plot_options *options;
    struct plot_request request;
    struct family_list families;
    struct canvas canvas;
};

static bool draw(const struct plotting *plotting, struct chart *chart, enum stream_kind stream)
{
    struct run *run = plotting->run;

    const struct plot_kind *kind =
        plotting->options->kind ? plotting->options->kind : plot_kind_for(stream, &plotting->request);
    chart->request = &plotting->request;
    chart->arena = &run->arena;
    const bool good = chart_draw(chart, kind, &run->error);
    progress_clear(&run->progress);
    notes_merge(&run->notes, &chart->notes, chart->lacks_estimate ? WARNING : NOTE);
    notes_free(&chart->notes);
    run->flags.lacks_estimate = chart->lacks_estimate;
    return good && plot_deliver(run, plotting->options, &chart->figure, plotting->canvas);
}

static bool read_given(struct plotting *plotting)
{
    struct run *run = plotting->run;
    const struct texts *texts = &plotting->options->parameters;
    if (texts->count > 0 && plotting->families.count != 1)
        return bad_usage(&run->error, "-p gives the parameters of one family; name it with -d");
    struct values *given = arena_take(&run->arena, texts->count, sizeof *given);
    plotting->request.given = given;
    plotting->request.givens = texts->count;
    for (size_t i = 0; i < texts->count; i++)
        if (!values_parse_all(plotting->families.law[0], span_of(texts->of[i]), &given[i], &run->error)) {
            error_prepend(&run->error, "-p: ");
            return false;
        }
    return true;
}

static const char *band_name(size_t i)
{
    return i == 0 ? "none" : interval_method_name(i - 1);
}

static bool read_band(struct plot_request *request, const char *method, struct run *run)
{
    size_t *chosen = NULL, count = 0;
    if (!method)
        return true;
    if (!choose_methods(method, band_name, &chosen, &count, &run->arena, &run->error))
        return false;
    request->no_band = chosen[0] == 0;
    request->band = request->no_band ? NULL : interval_methods[chosen[0] - 1];
    return count == 1 || bad_usage(&run->error, "-m: a plot has one band; name one method");
}

static void read_quantities(struct plot_request *request, const char *list, struct arena *arena)
{
    struct span rest = list ? span_of(list) : (struct span){0};
    struct span *quantity = arena_take(arena, span_count(rest, ',') + 1, sizeof *quantity);
    request->quantity = quantity;
    while (rest.text)
        quantity[request->quantities++] = span_trim(span_cut(&rest, ','));
}

static bool read_request(struct plotting *plotting)
{
    struct run *run = plotting->run;
    const struct plot_options *options = plotting->options;
    struct plot_request *request = &plotting->request;
    request->confidence = confidence_at(options->level, SIDE_TWO);
    request->resamples = options->resamples;
    request->bins = options->bins;
    read_quantities(request, options->analyser.quantities, &run->arena);
    if (!plot_canvas(run, options, &plotting->canvas, &run->error) ||
        !read_band(request, options->method, run) ||
        !family_list_read(&plotting->families, &options->families, &options->analyser, run))
        return false;
    request->family = family_list_thorough(&plotting->families, &run->arena);
    request->families = plotting->families.count;
    return read_given(plotting);
}

static bool on_model(struct plotting *plotting)
{
    struct run *run = plotting->run;
    const struct plot_kind *kind = plotting->options->kind;
    if (kind && !kind->draws_model)
        return bad_usage(&run->error,
                         "kind %s needs data; name a file, or - for standard input, or use one of: density, "
                         "hazard, survival",
                         kind->name);
    return draw(plotting, &(struct chart){0}, STREAM_SAMPLES);
}

/* Steps over the replicates that were not chosen, and reads on to the end so that no fault goes unseen. */
static bool read_sample(struct sample_reader *reader, struct rep_choice choice, struct record record[2],
                        struct error *error)
{
    bool found = false;
    enum reading reading = READ_END;
    while ((reading = sample_read(reader, &record[found], error)) == READ_ONE) {
        if (choice.is_made && (!record[found].has_rep || record[found].rep != choice.rep))
            continue;
        if (found)
            return (choice.is_made ? bad_data(error, "this replicate has come before")
                                   : rep_is_needed(error)) ||
                   error_at(error, record[1].position);
        found = true;
    }
    return reading == READ_END && (found || rep_is_absent(choice, error));
}

/* With no -d, a simulated sample is fitted by the family that it came from. */
static bool settle_families(struct plotting *plotting, const struct record *record)
{
    struct run *run = plotting->run;
    const struct fit_options *analyser = &plotting->options->analyser;
    struct family_list *list = &plotting->families;
    const char *name = record->model                                  ? record->model->law->name
                       : plotting->options->kind == &plot_probability ? "weibull"
                                                                      : NULL;
    if (list->count == 0 && name && !family_list_read(list, &(struct texts){&name, 1}, analyser, run))
        return false;
    if (list->count == 0 && (analyser->fix || analyser->common || analyser->start))
        return bad_usage(&run->error, "--fix, --common and --start are for a fit; name its family with -d");
    plotting->request.family = family_list_thorough(list, &run->arena);
    plotting->request.families = list->count;
    for (size_t i = 0; i < list->count; i++)
        if (!list->law[i]->whole_line && !record_is_positive(record, list->law[i]->name, &run->error))
            return false;
    return true;
}

static bool draw_sample(struct plotting *plotting, struct record *record)
{
    struct run *run = plotting->run;
    const struct fit_options *analyser = &plotting->options->analyser;
    struct plan *plan = analyser->scheme ? plan_new(span_of(analyser->scheme), &run->error) : NULL;
    plotting->request.threads = (struct threads){run->jobs, progress_fraction, &run->progress};
    plotting->request.key = random_key(random_key(analyser->seed, RANDOM_CI), record->rep);
    const bool good =
        (!analyser->scheme || (plan && sample_adopt_plan(&record->sample, plan, &run->arena, &run->error))) &&
        settle_families(plotting, record) &&
        draw(plotting, &(struct chart){.sample = &record->sample}, STREAM_SAMPLES);
    plan_free(plan);
    return good;
}

static bool on_sample(struct plotting *plotting, struct input *input)
{
    struct run *run = plotting->run;
    struct sample_reader reader;
    struct record record[2] = {0};
    sample_reader_init(&reader, input, &plotting->options->analyser.reading);
    bool good = read_sample(&reader, plotting->options->rep, record, &run->error);
    if (good)
        pass_on_reading_notes(run, &reader);
    good = good && draw_sample(plotting, record);
    record_free(&record[0]);
    record_free(&record[1]);
    sample_reader_free(&reader);
    return good;
}

static bool on_table(struct plotting *plotting, struct input *input, enum stream_kind stream)
{
    struct run *run = plotting->run;
    const struct plot_options *options = plotting->options;
    const struct fit_options *analyser = &options->analyser;
    if (plotting->families.count > 0 || options->method || analyser->fix || analyser->common ||
        analyser->start || analyser->scheme)
        return bad_usage(&run->error,
                         "-d, -m, -s, --fix, --common and --start are for samples, but the input holds %s",
                         stream_kind_name[stream]);
    struct table_data table;
    const bool good = table_data_read(&table, input, stream, options->rep, &run->error) &&
                      draw(plotting, &(struct chart){.table = &table}, stream);
    table_data_free(&table);
    return good;
}

static bool on_input(struct plotting *plotting)
{
    struct run *run = plotting->run;
    const struct plot_kind *kind = plotting->options->kind;
    struct input input;
    enum stream_kind stream = STREAM_SAMPLES;
    input_init(&input, run->operand, run->operands);
    const bool good =
        stream_kind_of_input(&input, &stream, &run->error) &&
        (!kind || plot_kind_suits(kind, stream, &run->error)) &&
        (stream == STREAM_SAMPLES ? on_sample(plotting, &input) : on_table(plotting, &input, stream));
    input_free(&input);
    return good;
}

bool plot_run(struct run *run, const struct plot_options *options)
{
    struct plotting plotting = {.run = run, .options = options, .request = options->request};
    const bool good =
        read_request(&plotting) &&
        (plotting.request.givens > 0 && run->operands == 0 ? on_model(&plotting) : on_input(&plotting));
    family_list_free(&plotting.families);
    return good;
}
