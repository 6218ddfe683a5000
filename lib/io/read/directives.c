#include "io/read/directives.h"

#include "base/number_text.h"
#include "io/read/condition_table.h"

#include <stdlib.h>

enum { FULL_TABLE = 1024 };

struct stored_directive {
    char *text;
    struct number_list list;
    struct plan *plan;
    struct law *law;
    struct true_model model;
    struct terms *terms;
    struct arena arena; /* of the steps */
    struct directives sets;
};

struct span directive_text(struct span line)
{
    line = span_trim(line);
    line = span_from(line, span_starts(line, "\""));
    if (!span_starts(line, "#:"))
        return (struct span){0};
    while (strchr(",;\"", line.text[line.length - 1])) /* as a spreadsheet leaves it */
        line.length--;
    return span_trim(span_from(line, 2));
}

static struct stored_directive *stored_for(struct directive_table **held, struct span text)
{
    struct directive_table *table = *held ? *held : memory_zeroed(1, sizeof *table);
    directive_table_hold(held, table);
    const size_t count = table->texts.count, number = name_set_add(&table->texts, text);
    if (number == count) {
        table->stored =
            memory_grow(table->stored, &table->capacity, count + 1, sizeof(struct stored_directive *));
        table->stored[number] = memory_zeroed(1, sizeof **table->stored);
    }
    return table->stored[number];
}

static bool read_model(struct directive_store *store, struct stored_directive *stored, struct span rest,
                       struct error *error)
{
    /* A formula may hold spaces, but only values and ranges hold an equals sign. */
    struct span name = span_word(&rest);
    for (struct span after = rest, word; span_has(name, ':') && (word = span_word(&after)).length > 0 &&
                                         (!span_has(word, '=') || span_has(word, ';'));
         rest = after)
        name = span_between(name.text, word.text + word.length);
    struct stored_directive *family = stored_for(&store->lasting, name);
    if (!family->law && !(family->law = law_new(name, error)))
        return false;
    struct true_model *model = &stored->model;
    free(model->of);
    free(model->typed);
    rest = span_from(span_of(stored->text), strlen(stored->text) - rest.length); /* the copy that lasts */
    const bool has_coefficients = span_has(rest, '~');
    *model = (struct true_model){.law = family->law, .text = stored->text, .serial = ++store->models};
    for (struct span word; (word = span_word(&rest)).length > 0; model->groups++) {
        if (model->groups == MAX_GROUPS)
            return bad_data(error, "more than the limit of 1,000 groups");
        model->typed = memory_resize(model->typed, model->groups + 1, sizeof *model->typed);
        model->typed[model->groups] = word;
        if (has_coefficients)
            continue;
        model->of = memory_resize(model->of, model->groups + 1, sizeof *model->of);
        if (!values_parse_all(model->law, word, &model->of[model->groups], error))
            return false;
    }
    return model->groups > 0 || bad_data(error, "the parameters are missing");
}

static bool parse(struct directive_store *store, struct stored_directive *stored, struct span name,
                  struct span value, struct error *error)
{
    struct directives *sets = &stored->sets;
    uint64_t seed = 0;
    if (span_is(name, "units"))
        return number_list_parse(value, LIST_WHOLE, &stored->list, error) && (sets->units = &stored->list);
    if (span_is(name, "load"))
        return number_list_parse(value, LIST_POSITIVE, &stored->list, error) && (sets->load = &stored->list);
    if (span_is(name, "scheme"))
        return (sets->plan = stored->plan = plan_new(value, error));
    if (span_is(name, "model"))
        return read_model(store, stored, value, error) && (sets->model = &stored->model);
    if (span_is(name, "seed"))
        return (number_read_whole(value, &seed) && (sets->seed = stored->text)) ||
               bad_data(error, "'%.*s' is not a whole number of 64 bits", SPAN_SHOWN(value));
    if (span_is(name, "covariates"))
        return (sets->terms = stored->terms = terms_new(value, error));
    if (span_is(name, "steps"))
        return span_has(value, '=') ? (sets->steps = steps_read(stored->text, &stored->arena, error)) != NULL
                                    : bad_data(error, "write them as in from=0,100,volts=5,6");
    return bad_data(error,
                    "unknown directive; use one of: units, scheme, model, load, seed, covariates, steps");
}

static void overlay(struct directives *under, const struct directives *over)
{
    under->units = over->units ? over->units : under->units;
    under->load = over->load ? over->load : under->load;
    under->plan = over->plan ? over->plan : under->plan;
    under->model = over->model ? over->model : under->model;
    under->seed = over->seed ? over->seed : under->seed;
    under->terms = over->terms ? over->terms : under->terms;
    under->steps = over->steps ? over->steps : under->steps;
}

bool directive_read(struct directive_store *store, struct span text, struct directives *directives,
                    struct error *error)
{
    /* These outlast any thinning, as the reader tells a change in them by their addresses. */
    const bool is_lasting = span_starts(text, "covariates") || span_starts(text, "steps");
    struct stored_directive *stored = stored_for(is_lasting ? &store->lasting : &store->current, text);
    if (!stored->text) {
        const struct span name = span_word(&text), value = span_trim(text);
        stored->text = memory_text(value.text, value.length);
        if (!parse(store, stored, name, value, error)) {
            error->status = EXIT_DATA;
            error_prepend(error, "#: %.*s: ", SPAN_SHOWN(name));
            return false;
        }
    }
    overlay(directives, &stored->sets);
    return true;
}

void directives_update(struct directives *in_force, const struct directives *block)
{
    if (block->units)
        *in_force = *block;
    else
        overlay(in_force, block);
}

static void table_free(struct directive_table *table)
{
    for (size_t i = 0; i < table->texts.count; i++) {
        struct stored_directive *stored = table->stored[i];
        free(stored->text);
        free(stored->model.of);
        free(stored->model.typed);
        terms_free(stored->terms);
        arena_free(&stored->arena);
        number_list_free(&stored->list);
        plan_free(stored->plan);
        law_free(stored->law);
        free(stored);
    }
    free(table->stored);
    name_set_free(&table->texts);
    free(table);
}

void directive_table_hold(struct directive_table **held, struct directive_table *table)
{
    if (*held == table)
        return;
    if (table)
        table->holders++;
    if (*held && --(*held)->holders == 0)
        table_free(*held);
    *held = table;
}

static void move_from(const struct directive_table *old, struct directive_store *store,
                      struct directives *directives)
{
    const struct directives was = *directives;
    struct error unused; /* each was read once before */
    for (size_t i = 0; i < old->texts.count; i++) {
        const struct directives *sets = &old->stored[i]->sets;
        if ((was.units && sets->units == was.units) || (was.load && sets->load == was.load) ||
            (was.plan && sets->plan == was.plan) || (was.model && sets->model == was.model) ||
            (was.seed && sets->seed == was.seed))
            directive_read(store, name_set_get(&old->texts, i), directives, &unused);
    }
}

void directive_store_thin(struct directive_store *store, struct directives *in_force,
                          struct directives *block)
{
    struct directive_table *old = store->current;
    if (!old || old->texts.count < FULL_TABLE)
        return;
    store->current = NULL;
    move_from(old, store, in_force);
    move_from(old, store, block);
    directive_table_hold(&old, NULL);
}

void directive_store_free(struct directive_store *store)
{
    directive_table_hold(&store->current, NULL);
    directive_table_hold(&store->lasting, NULL);
}
