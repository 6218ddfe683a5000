#include "cli/options.h"

#include "base/number_list.h"
#include "base/number_text.h"

#include <getopt.h>

enum { MAX_OPTIONS = 64, FIRST_CODE = 256 };

bool option_flag(const struct option_use *use, struct error *error)
{
    (void)error;
    *(bool *)use->field = true;
    return true;
}

bool option_text(const struct option_use *use, struct error *error)
{
    *(const char **)use->field = use->text ? use->text : "";
    return !use->text || *use->text ||
           bad_usage(error, "the argument is empty; give %s", use->spec->argument);
}

bool option_joined(const struct option_use *use, struct error *error)
{
    const char **field = use->field, *earlier = *field;
    if (!option_text(use, error))
        return false;
    if (earlier) {
        char *both = arena_take(use->arena, strlen(earlier) + strlen(use->text) + 2, 1);
        stpcpy(stpcpy(stpcpy(both, earlier), ","), use->text);
        *field = both;
    }
    return true;
}

bool option_texts(const struct option_use *use, struct error *error)
{
    struct texts *texts = use->field;
    enum { MOST = 10 * MAX_GROUPS };
    if (texts->count == 0)
        texts->of = arena_take(use->arena, MOST, sizeof *texts->of);
    if (texts->count == MOST)
        return bad_usage(error, "given more than %d times", MOST);
    texts->of[texts->count++] = use->text;
    return true;
}

bool option_whole(const struct option_use *use, struct error *error)
{
    uint64_t *value = use->field;
    const struct option_spec *spec = use->spec;
    if (number_read_whole(span_of(use->text), value) && (double)*value >= spec->low &&
        (double)*value <= spec->high)
        return true;
    return bad_usage(error, "'%.60s' is not a whole number from %.0f to the limit of %ju", use->text,
                     spec->low, spec->high < 0x1p64 ? (uintmax_t)spec->high : (uintmax_t)UINT64_MAX);
}

bool option_level(const struct option_use *use, struct error *error)
{
    double *value = use->field;
    struct span text = span_of(use->text);
    const bool has_percent_sign = text.length > 0 && text.text[text.length - 1] == '%';
    text.length -= has_percent_sign;
    const bool is_number = number_read(text, value);
    if (is_number && (has_percent_sign || *value > 1))
        *value /= 100;
    return (is_number && *value > 0 && *value < 1) ||
           bad_usage(error, "'%.60s' is not a number between 0 and 1, or a percentage such as 90", use->text);
}

bool option_choice(const struct option_use *use, struct error *error)
{
    struct span rest = span_of(use->spec->argument);
    for (unsigned place = 0; rest.text; place++)
        if (span_is(span_cut(&rest, '|'), use->text)) {
            memcpy(use->field, &place, sizeof place);
            return true;
        }
    error_set(error, EXIT_USAGE, "unknown word '%.60s'; use one of:", use->text);
    for (rest = span_of(use->spec->argument); rest.text;) {
        const struct span word = span_cut(&rest, '|');
        error_offer(error, arena_printf(use->arena, "%.*s", SPAN_SHOWN(word)));
    }
    return false;
}

static bool read_list(const struct option_use *use, enum list_kind kind, struct error *error)
{
    struct number_list read = {0};
    const bool good = number_list_parse(span_of(use->text), kind, &read, error);
    if (good)
        *(struct number_list *)use->field =
            (struct number_list){arena_copy(use->arena, read.item, read.count), read.count};
    number_list_free(&read);
    return good;
}

bool option_positive_list(const struct option_use *use, struct error *error)
{
    return read_list(use, LIST_POSITIVE, error);
}

bool option_count_list(const struct option_use *use, struct error *error)
{
    if (!read_list(use, LIST_WHOLE, error))
        return false;
    const struct number_list *list = use->field;
    for (size_t i = 0; i < list->count; i++)
        if (list->item[i] < use->spec->low || list->item[i] > use->spec->high)
            return bad_usage(error, "%.0f is not from %.0f to the limit of %.0f", list->item[i],
                             use->spec->low, use->spec->high);
    return true;
}

struct option_table {
    struct option known[MAX_OPTIONS + 1];
    struct option_use use[MAX_OPTIONS];
    char letters[2 * MAX_OPTIONS + 2];
    size_t count;
};

static void tabulate(const struct option_group *groups, struct option_table *table)
{
    char *letter = stpcpy(table->letters, ":");
    for (const struct option_group *group = groups; group->spec; group++)
        for (const struct option_spec *spec = group->spec; spec->name && table->count < MAX_OPTIONS; spec++) {
            const int argument = !spec->argument            ? no_argument
                                 : spec->argument[0] == '[' ? optional_argument
                                                            : required_argument;
            table->known[table->count] = (struct option){
                spec->name, argument, NULL, spec->letter ? spec->letter : FIRST_CODE + (int)table->count};
            table->use[table->count++] =
                (struct option_use){.spec = spec, .field = (char *)group->target + spec->offset};
            if (spec->letter)
                *letter++ = spec->letter;
            if (spec->letter && argument == required_argument)
                *letter++ = ':';
        }
}

static struct option_use *use_for(struct option_table *table, int code)
{
    for (size_t i = 0; i < table->count; i++)
        if (table->known[i].val == code)
            return &table->use[i];
    return NULL;
}

static bool misuse(struct option_table *table, int code, const char *word, struct error *error)
{
    const struct option_use *use = use_for(table, optopt);
    if (use && code == ':')
        return bad_usage(error, "--%s needs an argument, %s; try --help", use->spec->name,
                         use->spec->argument);
    if (use)
        return bad_usage(error, "--%s takes no argument; try --help", use->spec->name);
    if (optopt)
        return bad_usage(error, "unknown option '-%c'; try --help", optopt);
    return bad_usage(error, "unknown or ambiguous option '%.60s'; try --help", word);
}

void option_note_override(const struct option_use *use, const char *earlier)
{
    if (earlier && use->text && strcmp(earlier, use->text) != 0)
        notes_add(use->notes, NOTE, "--%s is given more than once: '%.60s' overrides '%.60s'",
                  use->spec->name, use->text, earlier);
}

bool options_read(const struct option_group *groups, int argc, char **argv, int *first_operand,
                  struct notes *notes, struct arena *arena, struct error *error)
{
    struct option_table table = {0};
    tabulate(groups, &table);
    for (int code; (code = getopt_long(argc, argv, table.letters, table.known, NULL)) != -1;) {
        struct option_use *use = use_for(&table, code);
        if (!use)
            return misuse(&table, code, argv[optind - 1], error);
        use->arena = arena;
        use->notes = notes;
        const char *earlier = use->text;
        use->text = optarg;
        if (!use->spec->may_repeat && use->spec->read != option_joined && use->spec->read != option_texts)
            option_note_override(use, earlier);
        if (!use->spec->read(use, error)) {
            if (use->spec->letter)
                error_prepend(error, "-%c, --%s: ", use->spec->letter, use->spec->name);
            else
                error_prepend(error, "--%s: ", use->spec->name);
            return false;
        }
    }
    *first_operand = optind;
    return true;
}

bool choose_methods(const char *list, const char *(*name_of)(size_t i), size_t **chosen, size_t *count,
                    struct arena *arena, struct error *error)
{
    *chosen = arena_take(arena, span_count(span_of(list), ',') + 1, sizeof **chosen);
    *count = 0;
    for (struct span rest = span_of(list); rest.text;) {
        const struct span name = span_trim(span_cut(&rest, ','));
        size_t found = 0;
        while (name_of(found) && !span_is(name, name_of(found)))
            found++;
        if (!name_of(found)) {
            error_set(error, EXIT_USAGE, "unknown method '%.*s'; use one of:", SPAN_SHOWN(name));
            for (size_t i = 0; i < found; i++)
                error_offer(error, name_of(i));
            return false;
        }
        for (size_t i = 0; i < *count; i++)
            if ((*chosen)[i] == found)
                return bad_usage(error, "method %s is given twice", name_of(found));
        (*chosen)[(*count)++] = found;
    }
    return true;
}
