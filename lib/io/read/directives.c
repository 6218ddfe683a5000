#include "io/read/directives.h"

#include "base/number_text.h"
#include "io/read/cause_reader.h"
#include "io/read/condition_table.h"
#include "io/text/label.h"

#include <stdlib.h>

enum { FULL_TABLE = 1024 };

struct stored_directive {
    char *text;
    struct number_list list;
    struct plan *plan;
    struct law *law;
    struct true_model model;
    struct terms *terms;
    struct name_set causes;
    struct arena arena; /* of the steps, or the model */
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

/* A family, and then the values of each group. The text must last. */
static bool read_family(struct directive_store *store, struct span rest, struct true_model *model,
                        struct arena *arena, struct error *error)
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
    model->law = family->law;
    model->serial = ++store->models;
    for (struct span words = rest; span_word(&words).length > 0;)
        if (++model->groups > MAX_GROUPS)
            return bad_data(error, "more than the limit of 1,000 groups");
    model->typed = arena_take(arena, model->groups, sizeof *model->typed);
    model->of = span_has(rest, '~') ? NULL : arena_take(arena, model->groups, sizeof *model->of);
    for (size_t g = 0; g < model->groups; g++) {
        model->typed[g] = span_word(&rest);
        if (model->of && !values_parse_all(model->law, model->typed[g], &model->of[g], error))
            return false;
    }
    return model->groups > 0 || bad_data(error, "the parameters are missing");
}

/* As in "surge=exp scale=9 | wear=weibull shape=3,scale=6". */
static bool read_model_of_causes(struct directive_store *store, struct stored_directive *stored,
                                 struct error *error)
{
    struct span label[MAX_CAUSES] = {0}, family[MAX_CAUSES];
    size_t count = 0;
    for (const char *at = stored->text; at; count++) {
        const char *end = strstr(at, " | ");
        struct span text = end ? span_between(at, end) : span_of(at);
        at = end ? end + 3 : NULL;
        if (!causes_read_one(&stored->causes, span_cut(&text, '='), error))
            return false;
        if (!text.text)
            return bad_data(error, "write each cause as in wear=exp scale=5");
        label[count] = span_kept(name_set_get(&stored->causes, count), &stored->arena);
        family[count] = text;
    }
    const size_t *order = labels_order(label, count, &stored->arena);
    struct true_model *cause = arena_take(&stored->arena, count, sizeof *cause);
    for (size_t i = 0; i < count; i++) {
        cause[i] = (struct true_model){.text = stored->text, .label = label[order[i]]};
        if (!read_family(store, family[order[i]], &cause[i], &stored->arena, error))
            return false;
        if (cause[i].groups != cause->groups)
            return bad_data(error, "every cause needs values for the same number of groups");
    }
    stored->model =
        (struct true_model){cause->law,      cause->groups, .text = stored->text, .serial = ++store->models,
                            .causes = count, .cause = cause};
    return true;
}

static bool read_model(struct directive_store *store, struct stored_directive *stored, struct error *error)
{
    struct span rest = span_of(stored->text), first = span_word(&rest);
    first = span_cut(&first, ';'); /* a formula's ranges have equals signs too */
    stored->model.text = stored->text;
    return span_has(first, '=')
               ? read_model_of_causes(store, stored, error)
               : read_family(store, span_of(stored->text), &stored->model, &stored->arena, error);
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
        return read_model(store, stored, error) && (sets->model = &stored->model);
    if (span_is(name, "seed"))
        return (number_read_whole(value, &seed) && (sets->seed = stored->text)) ||
               bad_data(error, "'%.*s' is not a whole number of 64 bits", SPAN_SHOWN(value));
    if (span_is(name, "covariates"))
        return (sets->terms = stored->terms = terms_new(value, error));
    if (span_is(name, "steps"))
        return span_has(value, '=') ? (sets->steps = steps_read(stored->text, &stored->arena, error)) != NULL
                                    : bad_data(error, "write them as in from=0,100,volts=5,6");
    if (span_is(name, "causes"))
        return causes_read_list(&stored->causes, value, error) && (sets->causes = &stored->causes);
    if (span_is(name, "truncation"))
        return (sets->truncated = span_is(value, "right")) || bad_data(error, "the only kind is 'right'");
    return bad_data(error, "unknown directive; use one of: units, scheme, model, load, seed, covariates, "
                           "steps, causes, truncation");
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
    under->causes = over->causes ? over->causes : under->causes;
    under->truncated = over->truncated || under->truncated;
}

bool directive_read(struct directive_store *store, struct span text, struct directives *directives,
                    struct error *error)
{
    /* These outlast any thinning, as the reader tells a change in them by their addresses. */
    const bool is_lasting =
        span_starts(text, "covariates") || span_starts(text, "steps") || span_starts(text, "causes");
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
        name_set_free(&stored->causes);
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
