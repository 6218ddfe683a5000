#include "io/read/covariate_reader.h"

#include "io/read/condition_table.h"
#include "io/read/sample_record.h"
#include "io/text/label.h"

#include <stdio.h>
#include <stdlib.h>

void condition_store_free(struct condition_store *store)
{
    for (size_t i = 0; i < store->columns; i++)
        free(store->value[i]);
    free(store->value);
    free(store->position);
    *store = (struct condition_store){0};
}

bool covariate_reader_init(struct covariate_reader *reader, const struct reading_options *options,
                           struct error *error)
{
    reader->options = options;
    if (options->keep && span_count(span_of(options->keep), ',') >= MAX_COEFFICIENTS / 2)
        return bad_usage(error, "--keep: more than the limit of %d columns", MAX_COEFFICIENTS / 2);
    if (!options->terms || strcmp(options->terms, "none") == 0 ||
        (reader->given = terms_new(span_of(options->terms), error)))
        return true;
    error_prepend(error, "-x: ");
    return false;
}

static void forget_sources(struct covariate_reader *reader)
{
    while (reader->columns > 0)
        name_set_free(&reader->source[--reader->columns].labels);
    arena_reset(&reader->names);
}

void covariate_reader_free(struct covariate_reader *reader)
{
    forget_sources(reader);
    free(reader->source);
    terms_free(reader->given);
    name_set_free(&reader->distinct);
    buffer_free(&reader->scratch);
    arena_free(&reader->names);
}

static void want(struct covariate_reader *reader, struct term_column column, bool is_needed)
{
    size_t i = 0;
    while (i < reader->columns && !span_equal_any_case(reader->source[i].name, column.name))
        i++;
    if (i == reader->columns) {
        reader->source = memory_resize(reader->source, ++reader->columns, sizeof *reader->source);
        reader->source[i] = (struct covariate_source){
            span_kept(column.name, &reader->names),
            column.as_formula ? arena_printf(&reader->names, "%s", column.as_formula) : NULL,
            .is_labels = !is_needed, .is_needed = is_needed};
    }
    reader->source[i].is_labels |= is_needed && column.is_factor;
}

static void want_for(struct covariate_reader *reader, const struct terms *terms, const struct steps *steps)
{
    for (size_t i = 0; terms && i < terms->columns; i++)
        if (!steps || conditions_find(&steps->table, terms->column[i].name) == NO_COVARIATE)
            want(reader, terms->column[i], true);
    for (size_t i = 0; terms && i < terms->count; i++)
        reader->may_have_no_value |= terms->of[i].multiplicands > 1 || terms->of[i].multiplicand->formula;
    if (steps && steps->profile.label)
        want(reader, (struct term_column){span_of("profile"), true, NULL}, true);
    reader->may_have_no_value |= steps != NULL;
}

/* The stream's own columns are read even under other terms, since its true model needs them. */
bool covariate_reader_follow(struct covariate_reader *reader, const struct directives *directives)
{
    const struct reading_options *options = reader->options;
    const bool is_first = !reader->terms && !reader->steps && reader->columns == 0 &&
                          (reader->given || options->steps || options->keep);
    if (!is_first && directives->terms == reader->stream_terms && directives->steps == reader->stream_steps)
        return false;
    reader->stream_terms = directives->terms;
    reader->stream_steps = directives->steps;
    reader->terms = options->terms ? reader->given : directives->terms;
    reader->steps = options->steps ? options->steps : reader->terms ? directives->steps : NULL;
    reader->has_fields = reader->may_have_no_value = false;
    forget_sources(reader);
    want_for(reader, reader->terms, reader->steps);
    want_for(reader, reader->stream_terms, reader->stream_steps);
    for (struct span rest = options->keep ? span_of(options->keep) : (struct span){0}; rest.text;)
        want(reader, (struct term_column){.name = span_trim(span_cut_item(&rest))}, false);
    return true;
}

struct wanted_columns covariate_reader_wants(const struct covariate_reader *reader,
                                             const struct directives *directives, struct arena *arena)
{
    struct covariate_reader ahead = {reader->options, .given = reader->given};
    covariate_reader_follow(&ahead, directives);
    struct span *name = arena_take(arena, ahead.columns, sizeof *name);
    const struct wanted_columns wanted = {name, ahead.columns, directives->causes, directives->truncated};
    for (size_t i = 0; i < ahead.columns; i++)
        name[i] = span_kept(ahead.source[i].name, arena);
    ahead.given = NULL;
    covariate_reader_free(&ahead);
    return wanted;
}

void covariate_reader_start(struct covariate_reader *reader, struct condition_store *store)
{
    store->count = 0;
    name_set_clear(&reader->distinct);
    for (struct covariate_source *source = reader->source;
         source && source < reader->source + reader->columns; source++) {
        name_set_clear(&source->labels);
        source->numbers.count = source->words.count = 0;
    }
}

/* A lifetime cannot explain itself, and a column of counts would be used twice. */
static bool check_field(const struct covariate_source *source, const struct layout *layout,
                        struct error *error)
{
    static const enum role barred[] = {ROLE_TIME, ROLE_UPPER, ROLE_STATUS, ROLE_COUNT, ROLE_CAUSE};
    size_t first = 0;
    if (layout_count_columns(layout, source->name, &first) > 1)
        return bad_data(error, "several columns are named '%.*s'; rename one, or give a number as in '$%zu'",
                        SPAN_SHOWN(source->name), first + 1);
    for (size_t i = 0; source->is_needed && i < COUNT_OF(barred); i++)
        if (layout->column[barred[i]] == source->field)
            return bad_usage(
                error, "'%.*s' is the %s column, so it cannot be a covariate too; name another, or rename it",
                SPAN_SHOWN(source->name), role_name[barred[i]]);
    return true;
}

static bool find_fields(struct covariate_reader *reader, const struct layout *layout, struct error *error)
{
    for (struct covariate_source *source = reader->source; source < reader->source + reader->columns;
         source++) {
        source->field = layout_find_column(layout, source->name);
        if (source->field != NO_COLUMN) {
            if (!check_field(source, layout, error))
                return false;
            continue;
        }
        if (source->as_formula)
            error_set(error, EXIT_USAGE, "the term '%.*s' is no column, nor a %.400s",
                      SPAN_SHOWN(source->name), source->as_formula);
        else
            error_set(error, EXIT_USAGE,
                      "no column is named '%.*s'; give a header, in backquotes if it is no plain word, or a "
                      "number as in '$3'",
                      SPAN_SHOWN(source->name));
        layout_offer_columns(layout, error);
        return false;
    }
    return reader->has_fields = true;
}

/* A label that is a number with a decimal comma gets a point, as the times do, so that levels have the order
 * of their numbers and a stream has one mark. */
static struct span with_decimal_point(struct covariate_source *source, struct span text)
{
    double number = 0, as_written = 0;
    if (numeral_read(text, MARK_COMMA, &number) != NUMERAL_NUMBER ||
        (number_read(text, &as_written) && as_written == number))
        return text;
    return span_between(source->respelt, number_write(source->respelt, number, DIGITS_EXACT));
}

static enum row_outcome look_at_cell(struct covariate_source *source, struct span text,
                                     enum decimal_mark mark, double *value, struct span *label,
                                     struct error *error)
{
    *label = covariate_is_missing(text) ? span_of("NA") : text;
    if (source->is_needed && covariate_is_missing(text)) {
        error_set(error, EXIT_DATA, "%.*s is missing; mend it, or drop such rows with --skip-missing",
                  SPAN_SHOWN(source->name));
        return ROW_NO_TIME;
    }
    if (source->is_labels && mark == MARK_COMMA)
        *label = with_decimal_point(source, *label);
    const enum numeral found = source->is_labels ? NUMERAL_TEXT : numeral_read(text, mark, value);
    if (found == NUMERAL_NUMBER)
        label->text = NULL;
    if (found == NUMERAL_NUMBER || found == NUMERAL_TEXT || found == NUMERAL_MISSING)
        return ROW_READ;
    if (found == NUMERAL_DATE)
        error_set(error, EXIT_DATA,
                  "%.*s is the date '%.*s'; give a number such as the year, or write factor(%.*s)",
                  SPAN_SHOWN(source->name), SPAN_SHOWN(text), SPAN_SHOWN(source->name));
    else
        numeral_explain_fault(found, "covariate", text, error);
    return ROW_BAD;
}

enum row_outcome covariate_reader_look(struct covariate_reader *reader, const struct layout *layout,
                                       const struct fields *fields, struct error *error)
{
    enum row_outcome outcome = reader->has_fields || find_fields(reader, layout, error) ? ROW_READ : ROW_BAD;
    for (size_t i = 0; outcome == ROW_READ && i < reader->columns; i++)
        outcome = look_at_cell(&reader->source[i], fields_get(fields, reader->source[i].field), layout->mark,
                               &reader->value[i], &reader->label[i], error);
    return outcome;
}

uint32_t covariate_reader_take(struct covariate_reader *reader, struct condition_store *store,
                               struct file_position position)
{
    for (size_t i = 0; i < reader->columns; i++) {
        struct covariate_source *source = &reader->source[i];
        struct cell_kind *kind = reader->label[i].text ? &source->words : &source->numbers;
        reader->scratch.length = 0;
        if (reader->label[i].text) {
            label_encode(&reader->scratch, reader->label[i]);
            reader->value[i] = (double)name_set_add(&source->labels, buffer_span(&reader->scratch));
        }
        if (kind->count++ > 0)
            continue;
        reader->scratch.length = 0;
        if (reader->label[i].text)
            label_decode(&reader->scratch, name_set_get(&source->labels, (size_t)reader->value[i]));
        else
            covariate_write(&reader->scratch, &(struct covariate){.value = reader->value}, i);
        kind->first = position;
        snprintf(kind->text, sizeof kind->text, "%s", buffer_text(&reader->scratch));
    }
    return covariate_reader_take_values(reader, store, position);
}

static void make_room(const struct covariate_reader *reader, struct condition_store *store)
{
    if (store->columns != reader->columns || reader->may_have_no_value != (store->position != NULL)) {
        condition_store_free(store);
        store->value = memory_zeroed(store->columns = reader->columns, sizeof *store->value);
    }
    if (store->count < store->capacity)
        return;
    store->capacity = store->capacity ? 2 * store->capacity : 16;
    for (size_t i = 0; i < store->columns; i++)
        store->value[i] = memory_resize(store->value[i], store->capacity, sizeof(double));
    if (reader->may_have_no_value)
        store->position = memory_resize(store->position, store->capacity, sizeof *store->position);
}

uint32_t covariate_reader_take_values(struct covariate_reader *reader, struct condition_store *store,
                                      struct file_position position)
{
    const size_t condition =
        store->count > MAX_DISTINCT_CONDITIONS
            ? store->count
            : name_set_add(&reader->distinct,
                           (struct span){(const char *)reader->value, reader->columns * sizeof(double)});
    if (condition < store->count)
        return (uint32_t)condition;
    if (condition == 0 || condition == store->capacity)
        make_room(reader, store);
    for (size_t i = 0; i < reader->columns; i++)
        store->value[i][condition] = reader->value[i];
    if (store->position)
        store->position[condition] = position;
    return (uint32_t)store->count++;
}

/* The fault is taken to be in whichever kind of cell is the rarer. */
static bool is_of_one_kind(const struct covariate_source *source, struct error *error)
{
    if (source->numbers.count == 0 || source->words.count == 0)
        return true;
    const bool blames_word = source->words.count <= source->numbers.count;
    const struct cell_kind *odd = blames_word ? &source->words : &source->numbers,
                           *usual = blames_word ? &source->numbers : &source->words;
    return bad_data_at(
        error, odd->first,
        "%.*s is '%s' here, but elsewhere %s such as '%s'; mend it, or write factor(%.*s) if all are labels",
        SPAN_SHOWN(source->name), odd->text, blames_word ? "a number" : "a word", usual->text,
        SPAN_SHOWN(source->name));
}

static bool check_loads(const struct covariates *covariates, struct record *record, struct error *error)
{
    const struct sample *sample = &record->sample;
    if (!covariates->terms || !sample_has_load(sample))
        return true;
    const struct conditions used = covariates_in_use(covariates, &record->arena);
    const struct rows *rows = sample_split(sample, BY_SYSTEM, &record->arena);
    for (size_t s = 0; s < sample->frame.systems; s++)
        for (size_t i = 1; sample->frame.system[s].load && i < rows[s].count; i++)
            if (conditions_compare(&used, rows[s].row[i].condition, rows[s].row->condition) != 0)
                return bad_data(
                    error,
                    "units that share a load need the same covariates, but those of system '%.*s' differ",
                    SPAN_SHOWN(sample->frame.system[s].label));
    return true;
}

static const struct covariates *derive(struct covariates covariates, struct record *record,
                                       struct error *error)
{
    size_t faulty = NO_CONDITION;
    if (covariates_derive(&covariates, &faulty, &record->arena, error) &&
        check_loads(&covariates, record, error))
        return arena_duplicate(&record->arena, &covariates, 1, sizeof covariates);
    const bool has_line =
        faulty != NO_CONDITION && covariates.conditions.columns > 0 && record->conditions.position;
    error->status = has_line ? EXIT_DATA : error->status;
    if (error->status == EXIT_DATA)
        error_at(error, has_line ? record->conditions.position[faulty]
                                 : (struct file_position){record->position.file, 0});
    return NULL;
}

bool covariate_reader_finish(struct covariate_reader *reader, struct record *record, struct error *error)
{
    record->stream_covariates = NULL;
    if (reader->columns == 0 && !reader->terms && !reader->steps && !reader->stream_terms)
        return true;
    const struct condition_store *store = &record->conditions;
    struct covariate *column = arena_take(&record->arena, reader->columns, sizeof *column);
    for (size_t i = 0; i < reader->columns; i++) {
        const struct covariate_source *source = &reader->source[i];
        if (!is_of_one_kind(source, error))
            return false;
        column[i] = (struct covariate){span_kept(source->name, &record->arena), .value = store->value[i]};
        if (source->words.count > 0)
            covariate_set_labels(&column[i], &source->labels, store->value[i], store->count, &record->arena);
    }
    const struct conditions conditions = {reader->columns ? store->count : 1, reader->columns, column};
    const struct covariates *own = record->sample.frame.covariates =
        derive((struct covariates){conditions, reader->terms, .steps = reader->steps}, record, error);
    if (!own || !reader->stream_terms)
        return own;
    const bool are_same = reader->terms == reader->stream_terms && reader->steps == reader->stream_steps;
    return (record->stream_covariates = are_same
                                            ? own
                                            : derive((struct covariates){conditions, reader->stream_terms,
                                                                         .steps = reader->stream_steps},
                                                     record, error));
}
