/* Combinations as users type them, such as mix(weibull3,cdf:1-exp(-t/s)). */
#include "law/combined/combined.h"

#include "base/buffer.h"
#include "base/key_value.h"

static const struct form {
    const char *text;
    enum combiner how;
    size_t parts;
} forms[] = {{"shift(F)", COMBINE_SHIFT, 1},
             {"cure(F)", COMBINE_CURE, 1},
             {"mix(F,G)", COMBINE_MIX, 2},
             {"min(F,G)", COMBINE_MIN, 2}};

const char *const shifted_families[] = {"weibull3", "lognormal3", "gamma3", "loglogistic3", NULL};

static const struct form *form_of(struct span text)
{
    const struct span name = span_trim(span_cut(&text, '('));
    for (const struct form *form = forms; text.text && form < forms + COUNT_OF(forms); form++)
        if (span_equal_any_case(name, (struct span){form->text, strcspn(form->text, "(")}))
            return form;
    return NULL;
}

static const char *shifted_name(struct span text)
{
    const char *const *name = shifted_families;
    while (*name && !span_is_any_case(text, *name))
        name++;
    return *name;
}

bool names_combination(struct span text)
{
    return form_of(text) || shifted_name(text);
}

void offer_combinations(struct error *error)
{
    for (size_t i = 0; shifted_families[i]; i++)
        error_offer(error, shifted_families[i]);
    for (size_t i = 0; i < COUNT_OF(forms); i++)
        error_offer(error, forms[i].text);
}

/* Whether a formula in the text has the name, or the name without the digits that its parts would add. */
static bool may_have_name(struct span text, struct span name)
{
    if (!span_has(text, ':') || span_is(name, "t")) /* a constant has a support too */
        return span_has(text, ':');
    for (size_t at = 0, end = 0; at < text.length; at = end + 1) {
        for (end = at; end < text.length && continues_name(text.text[end]);)
            end++;
        if (span_equal((struct span){text.text + at, end - at}, name))
            return true;
    }
    return names_combination(text) && name.length > 1 && is_digit(name.text[name.length - 1]) &&
           may_have_name(text, (struct span){name.text, name.length - 1});
}

/* A range after the whole goes to each formula that has its name, or with a part's digit after that, to the
 * one part. */
static bool pass_range(struct span range, struct buffer *part, size_t parts, struct error *error)
{
    const struct key_value item = key_value_take(&(struct span){range.text, range.length});
    const struct span name = span_trim(item.key), stem = {name.text, name.length - (name.length > 0)};
    const size_t own = parts == 2 && stem.length > 0 ? (size_t)(name.text[stem.length] - '1') : parts;
    bool is_taken = own < parts && may_have_name(buffer_span(&part[own]), stem);
    if (is_taken)
        buffer_printf(&part[own], ";%.*s=%.*s", (int)stem.length, stem.text, (int)item.value.length,
                      item.value.text ? item.value.text : "");
    for (size_t p = 0, end = is_taken ? 0 : parts; p < end; p++)
        if (may_have_name(buffer_span(&part[p]), name)) {
            buffer_put(&part[p], ';');
            buffer_add(&part[p], range);
            is_taken = true;
        }
    return is_taken ||
           bad_usage(error, "a range for '%.*s', which no formula among the parts has", SPAN_SHOWN(name));
}

/* Sets the text of each part. */
static bool split(struct span text, const struct form *form, struct buffer *part, struct error *error)
{
    const size_t end = span_find_outside(text, ";");
    struct span ranges = end < text.length ? span_from(text, end + 1) : (struct span){0},
                inside = span_trim((struct span){text.text, end});
    span_cut(&inside, '(');
    size_t parts = 0;
    if (inside.length > 0 && inside.text[--inside.length] == ')')
        while (inside.text && parts < form->parts)
            buffer_add(&part[parts++], law_take_name(&inside));
    if (parts < form->parts || inside.text)
        return bad_usage(error, "'%.*s' is malformed; write it as %s", SPAN_SHOWN(text), form->text);
    bool good = true;
    while (good && ranges.text)
        good = pass_range(span_cut(&ranges, ';'), part, parts, error);
    return good;
}

static struct law *read_nested(struct span text, law_reader *read, int depth, struct error *error)
{
    const struct form *form = form_of(text);
    if (!form)
        return read(text, error);
    if (depth == MAX_NESTING) {
        error_set(error, EXIT_USAGE, "families are nested beyond the limit of %d levels", MAX_NESTING);
        return NULL;
    }
    struct buffer typed[2] = {0}, name = {0};
    struct law *part[2] = {NULL};
    bool good = split(text, form, typed, error);
    buffer_add(&name, (struct span){form->text, strcspn(form->text, "(") + 1});
    for (size_t p = 0; p < form->parts; p++) {
        good = good && (part[p] = read_nested(span_of(buffer_text(&typed[p])), read, depth + 1, error));
        buffer_printf(&name, "%s%c", good ? part[p]->name : "", p + 1 < form->parts ? ',' : ')');
        buffer_free(&typed[p]);
    }
    struct law *law = good ? law_combine(form->how, buffer_text(&name), part, form->parts, error) : NULL;
    if (!good)
        law_free(part[0]);
    buffer_free(&name);
    return law;
}

struct law *law_of_combination(struct span text, law_reader *read, struct error *error)
{
    const char *name = shifted_name(text);
    if (!name)
        return read_nested(text, read, 0, error);
    struct law *part = read((struct span){name, strlen(name) - 1}, error);
    return law_combine(COMBINE_SHIFT, name, &part, 1, error);
}

struct span law_take_name(struct span *rest)
{
    const char *start = rest->text;
    struct span piece = span_cut_item(rest);
    while (rest->text && span_find_outside(piece, ";") < piece.length)
        piece = span_cut_item(rest);
    return span_trim(span_between(start, piece.text + piece.length));
}
