/* Completes the request, reads whichever stream there is, and has it drawn. */
#include "model/causes/causes.h"
#include "plotting.h"

static const char *band_name(size_t i)
{
    return i == 0 ? "none" : interval_method_name(i - 1);
}

static bool read_band(struct plot_request *request, const char *method, struct run *run)
{
    size_t *chosen = NULL, count = 0;
    if (!choose_methods(method, band_name, &chosen, &count, &run->arena, &run->error))
        return false;
    request->no_band = chosen[0] == 0;
    request->band = request->no_band ? NULL : interval_methods[chosen[0] - 1];
    return count == 1 || bad_usage(&run->error, "-m: a plot has one band; name one method");
}

static bool read_values(const struct specification *family, const char *text, struct values *values,
                        struct run *run)
{
    return family->regression ? regression_values_parse_all(family->regression, span_of(text), values,
                                                            &run->arena, &run->error)
                              : values_parse_all(family->law, span_of(text), values, &run->error);
}

/* From one text for each cause. */
static bool read_values_of_causes(const struct specification *family, const char *const *text,
                                  struct values *values, struct run *run)
{
    const size_t slopes = family->regression ? family->regression->regressors : 0;
    *values = family->regression ? regression_no_values(family->regression, &run->arena) : (struct values){0};
    for (size_t j = 0; j < law_causes(family->law); j++) {
        struct values own;
        if (!read_values(family->cause[j], text[j], &own, run))
            return false;
        values_copy_part(values, &own, &family->law->part[j], j * slopes, slopes);
    }
    return true;
}

static bool read_given(struct plotting *plotting)
{
    struct run *run = plotting->run;
    struct plot_request *request = &plotting->request;
    const struct texts *texts = &plotting->parameters;
    const size_t each = request->family->cause ? request->family->law->parts : 1;
    if (texts->count % each != 0)
        return bad_usage(&run->error, "-p comes once for each of the %zu causes, in their order", each);
    request->givens = texts->count / each;
    struct values *given = arena_take(&run->arena, request->givens, sizeof *given);
    const char **name = arena_take(&run->arena, request->givens, sizeof *name);
    request->given = given;
    request->given_text = name;
    for (size_t i = 0; i < request->givens; i++) {
        name[i] = texts->of[i * each];
        if (!(request->family->cause
                  ? read_values_of_causes(request->family, texts->of + i * each, &given[i], run)
                  : read_values(request->family, name[i], &given[i], run))) {
            error_prepend(&run->error, "-p: ");
            return false;
        }
    }
    return true;
}

static bool read_request(struct plotting *plotting)
{
    struct run *run = plotting->run;
    struct plot_request *request = &plotting->request;
    request->confidence = confidence_at(request->confidence.level, SIDE_TWO);
    request->threads = (struct threads){run->jobs, progress_fraction, &run->progress};
    struct span rest = plotting->fit.quantities ? span_of(plotting->fit.quantities) : (struct span){0};
    request->quantities.of = arena_take(&run->arena, span_count(rest, ',') + 1, sizeof rest);
    while (rest.text)
        request->quantities.of[request->quantities.count++] = span_trim(span_cut_item(&rest));
    return (!plotting->method || read_band(request, plotting->method, run)) &&
           family_list_read(&plotting->families, &plotting->family_names, &plotting->fit, run) &&
           (plotting->parameters.count == 0 ||
            (plotting->families.count <= 1 && !family_list_is_empty(&plotting->families)) ||
            bad_usage(&run->error, "-p gives the parameters of one family; name it with -d"));
}

/* The part of the request that depends on the covariates and the causes. */
static bool read_laws(struct plotting *plotting, const struct frame *frame)
{
    const struct covariates *covariates = frame->covariates;
    struct run *run = plotting->run;
    struct plot_request *request = &plotting->request;
    request->covariates = covariates && covariates->terms ? covariates : NULL;
    request->at_table = &plotting->fit.at.table.conditions;
    if (family_list_is_empty(&plotting->families))
        return request->at_table->count == 0 ||
               bad_usage(&run->error, "--at asks what a fitted law says; name its family with -d");
    const struct family_requests *each = family_list_requests(&plotting->families, frame, &run->error);
    if (!each)
        return false;
    request->families = each->count;
    request->family = specifications_of(each->of, request->families, true, &run->arena);
    request->at = each->of[0]->at;
    return read_given(plotting);
}

static bool draw(struct plotting *plotting, const struct sample *sample, const struct table_data *table)
{
    struct run *run = plotting->run;
    struct chart chart = {&plotting->request, sample, table, .arena = &run->arena, .error = &run->error};
    const bool good = chart_draw(&chart, plotting->kind);
    progress_clear(&run->progress);
    notes_merge(&run->notes, &chart.notes, chart.lacks_estimate ? WARNING : NOTE);
    notes_free(&chart.notes);
    run->flags.lacks_estimate = chart.lacks_estimate;
    return good && picture_write(plotting, &chart.figure);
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
    const struct fit_options *fit = &plotting->fit;
    struct family_list *list = &plotting->families;
    const char *usual = "weibull";
    if (!family_list_is_empty(list))
        return true;
    if (record->model)
        return family_list_of_model(list, record->model, fit, run);
    if (plotting->kind && plotting->kind->traits & NEEDS_FAMILY)
        return family_list_read(list, &(struct texts){&usual, 1}, fit, run);
    return !(fit->fix || fit->common || fit->start) ||
           bad_usage(&run->error, "--fix, --common and --start are for a fit; name its family with -d");
}

static bool suits_families(const struct plot_request *request, struct record *record, struct error *error)
{
    for (size_t i = 0; i < request->families; i++) {
        const struct law *positive = law_of_positive_times(request->family[i].law);
        if (!record_is_in_support(record, request->family[i].law, error) ||
            (positive && !record_is_positive(record, positive->name, error)))
            return false;
    }
    return true;
}

static bool draw_sample(struct plotting *plotting, struct input *input)
{
    struct run *run = plotting->run;
    struct sample_reader reader;
    struct record record[2] = {0};
    struct plan *plan = NULL;
    sample_reader_init(&reader, input, &plotting->fit.reading);
    bool good = read_sample(&reader, plotting->rep, record, &run->error);
    if (good)
        pass_on_reading_notes(run, &reader);
    good = good && scheme_options_plan(&plotting->fit.scheme, &plan, run) &&
           (!plan ||
            sample_adopt_plan(&record->sample, plan, plotting->fit.scheme.each, &run->arena, &run->error));
    plotting->request.key = random_key(random_key(plotting->fit.seed, RANDOM_CI), record->rep);
    good = good && settle_families(plotting, record) && read_laws(plotting, &record->sample.frame) &&
           suits_families(&plotting->request, record, &run->error) && draw(plotting, &record->sample, NULL);
    plan_free(plan);
    record_free(&record[0]);
    record_free(&record[1]);
    sample_reader_free(&reader);
    return good;
}

static bool draw_table(struct plotting *plotting, struct input *input, enum stream_kind stream)
{
    struct run *run = plotting->run;
    const struct fit_options *fit = &plotting->fit;
    if (!family_list_is_empty(&plotting->families) || plotting->method || fit->fix || fit->common ||
        fit->start || fit->scheme.plans.count)
        return bad_usage(&run->error,
                         "-d, -m, -s, --fix, --common and --start are for samples, but the input holds %s",
                         stream_kind_name[stream]);
    if (fit->reading.terms || fit->reading.steps || fit->at.texts.count || fit->scheme.each)
        return bad_usage(&run->error, "-x, --steps, --at and --each are for samples, but the input holds %s",
                         stream_kind_name[stream]);
    struct table_data table = {.stream = stream, .arena = &run->arena};
    const bool good =
        table_data_read(&table, input, plotting->rep, &run->error) && draw(plotting, NULL, &table);
    table_data_free(&table);
    return good;
}

/* With no sample, the conditions of --at supply the columns and the levels, as they do for a simulation, and
 * -d names any causes. */
static bool draw_model(struct plotting *plotting)
{
    struct run *run = plotting->run;
    const struct fit_options *fit = &plotting->fit;
    const struct cause_families *named = &plotting->families.of_causes;
    struct frame frame = {.causes = named->count, .cause_label = named->cause};
    if (fit->reading.steps)
        return bad_usage(&run->error,
                         "--steps says what a sample lived through; name a file, or - for standard input");
    if (!fit->reading.terms)
        return read_laws(plotting, &frame) && draw(plotting, NULL, NULL);
    if (fit->at.texts.count == 0)
        return bad_usage(&run->error, "with -x and no data, say where to draw the law with --at");
    struct terms *terms = terms_new(span_of(fit->reading.terms), &run->error);
    struct covariates covariates = {fit->at.table.conditions, .terms = terms};
    size_t faulty = NO_CONDITION;
    const bool is_derived = terms && covariates_derive(&covariates, &faulty, &run->arena, &run->error);
    if (terms && !is_derived) {
        run->error.status = EXIT_USAGE;
        error_prepend(&run->error, "--at: ");
    }
    frame.covariates = &covariates;
    const bool good = is_derived && read_laws(plotting, &frame) && draw(plotting, NULL, NULL);
    terms_free(terms);
    return good;
}

bool read_and_draw(struct plotting *plotting)
{
    struct run *run = plotting->run;
    const struct plot_kind *kind = plotting->kind;
    if (!read_request(plotting))
        return false;
    if (plotting->parameters.count > 0 && run->operands == 0)
        return !kind || kind->traits & DRAWS_MODEL
                   ? draw_model(plotting)
                   : bad_usage(
                         &run->error,
                         "kind %s needs data; name a file, or - for standard input, or use one of: density, "
                         "hazard, survival",
                         kind->name);
    struct input input;
    enum stream_kind stream = STREAM_SAMPLES;
    input_init(&input, run->operand, run->operands);
    const bool good =
        stream_kind_of_input(&input, &stream, &run->error) &&
        (!kind || plot_kind_suits(kind, stream, &run->error)) &&
        (stream == STREAM_SAMPLES ? draw_sample(plotting, &input) : draw_table(plotting, &input, stream));
    input_free(&input);
    return good;
}
