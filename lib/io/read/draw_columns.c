#include "io/read/draw_columns.h"

#include "base/name_set.h"
#include "base/number_text.h"
#include "io/text/label.h"

static struct draw_column split_at(struct draw_column whole, const char *dot)
{
    const struct span name = whole.quantity;
    return (struct draw_column){whole.column, span_between(name.text, dot),
                                span_between(dot + 1, name.text + name.length), whole.condition, whole.cause};
}

/* A group's label may hold a tilde too, but that comes after a dot. */
static bool is_coefficient(struct span name)
{
    return span_has(span_cut(&name, '.'), '~');
}

static bool ends_in_label(struct span name, struct span label)
{
    return label.length > 0 && name.length > label.length + 1 &&
           name.text[name.length - label.length - 1] == '.' &&
           span_equal(span_from(name, name.length - label.length), label);
}

static struct draw_column split_off(struct draw_column whole, struct span label)
{
    return split_at(whole, whole.quantity.text + whole.quantity.length - label.length - 1);
}

/* A group is whatever follows the name and any number after it. In survival:50.1 the dot may be the
 * number's or a group's, and is taken as the number's. In scale~maker.B it is taken as a level's. */
static struct draw_column split_alone(struct draw_column whole)
{
    const struct span name = whole.quantity;
    const char *end = name.text + name.length, *colon = memchr(name.text, ':', name.length),
               *dot = memchr(name.text, '.', name.length);
    if (span_starts(name, "ratio:") || span_starts(name, "diff:") || !dot)
        return whole;
    if (is_coefficient(name))
        return span_starts(span_between(memchr(name.text, '~', name.length), end), "~intercept.")
                   ? split_at(whole, dot)
                   : whole;
    if (!colon || dot < colon)
        return split_at(whole, dot);
    double argument = 0;
    const char *after = number_scan(colon + 1, end, &argument);
    if (after && after < end && after[-1] == '.')
        after--;
    return after && after < end && *after == '.' ? split_at(whole, after) : whole;
}

/* Where other columns have groups, such a dot is a group's if a known label follows it. */
static struct draw_column split_like(struct draw_column whole, const struct draw_column *other, size_t others)
{
    const struct span name = whole.quantity;
    if (span_starts(name, "ratio:") || span_starts(name, "diff:") || is_coefficient(name))
        return whole;
    for (size_t i = 0; i < others; i++)
        if (ends_in_label(name, other[i].group))
            return split_off(whole, other[i].group);
    return whole;
}

/* A condition starts with @COLUMN=, and no coefficient has one. An earlier @ is a group's, if there is one.
 */
static struct draw_column split_condition(struct draw_column whole)
{
    const struct span name = whole.quantity;
    const char *end = name.text + name.length, *at = memchr(name.text, '@', name.length),
               *equals = at ? memchr(at, '=', (size_t)(end - at)) : NULL;
    if (!equals || at == name.text || is_coefficient(span_between(name.text, at)))
        return whole;
    if (split_alone((struct draw_column){.quantity = span_between(name.text, at)}).group.length > 0)
        at = memrchr(at, '@', (size_t)(equals - at));
    return (struct draw_column){whole.column, span_between(name.text, at), whole.group,
                                span_between(at + 1, end), whole.cause};
}

/* The group that each of these columns has or could have, if some have it for certain. Else it is empty. */
static struct span group_of_run(const struct draw_column *run, size_t length)
{
    struct span group = span_of("");
    for (size_t i = 0; i < length && group.length == 0; i++)
        group = run[i].group;
    for (size_t i = 0; i < length; i++)
        if (!span_equal(run[i].group, group) &&
            (run[i].group.length > 0 || !ends_in_label(run[i].quantity, group)))
            return span_of("");
    return group;
}

static struct draw_column in_group(struct draw_column column, struct span group)
{
    return column.group.length > 0 ? column : split_off(column, group);
}

/* Whether two runs of columns list the same quantities, each for its own group. */
static bool runs_match(const struct draw_column *first, const struct draw_column *second, size_t length)
{
    const struct span one = group_of_run(first, length), other = group_of_run(second, length);
    bool match = one.length > 0 && other.length > 0 && !span_equal(one, other);
    for (size_t i = 0; match && i < length; i++)
        match = span_equal(in_group(first[i], one).quantity, in_group(second[i], other).quantity);
    return match;
}

/* No name shows whether scale~x.2 is of a group or of a level, but its place does: each group has a like run
 * of columns, and the common ones come last. */
static void split_coefficients(struct draw_column *column, size_t count)
{
    size_t length = 1;
    while (2 * length <= count && !runs_match(column, column + length, length))
        length++;
    size_t end = length;
    while (end + length <= count && runs_match(column, column + end, length))
        end += length;
    for (size_t start = 0; end > length && start < end; start += length) {
        const struct span group = group_of_run(column + start, length);
        for (size_t i = start; i < start + length; i++)
            column[i] = in_group(column[i], group);
    }
}

static struct name_set labels_of_directive(struct span directives, const char *name)
{
    struct name_set labels = {0};
    struct buffer label = {0};
    while (directives.length > 0) {
        struct span rest = span_cut(&directives, '\n');
        for (const bool is_named = span_is(span_word(&rest), name); is_named && rest.text; label.length = 0) {
            label_from_directive(&label, span_trim(span_cut(&rest, ',')));
            name_set_add(&labels, buffer_span(&label));
        }
    }
    buffer_free(&label);
    return labels;
}

/* Takes off the longest of the labels that ends the name after a dot, if any does. */
static struct span take_label(struct span *name, const struct name_set *labels)
{
    for (size_t dot = 1; dot + 1 < name->length; dot++) {
        const struct span label = span_from(*name, dot + 1);
        if (name->text[dot] == '.' && name_set_find(labels, label) < labels->count) {
            name->length = dot;
            return label;
        }
    }
    return span_of("");
}

/* A contrast has no group, and any other name has one only after its cause. */
static struct draw_column split_listed(struct draw_column whole, const struct name_set *causes,
                                       const struct name_set *groups)
{
    struct draw_column own = whole;
    if (!span_starts(own.quantity, "ratio:") && !span_starts(own.quantity, "diff:"))
        own.group = take_label(&own.quantity, groups);
    if ((own.cause = take_label(&own.quantity, causes)).length > 0)
        return own;
    whole.cause = take_label(&whole.quantity, causes);
    return whole.cause.length > 0 ? whole : own;
}

/* False if the directives list no causes. */
static bool split_by_directives(struct draw_column *column, size_t count, struct span directives)
{
    struct name_set causes = labels_of_directive(directives, "causes"),
                    groups = labels_of_directive(directives, "groups");
    const bool has_causes = causes.count > 0;
    name_set_add(&causes, span_of("all"));
    for (size_t i = 0; has_causes && i < count; i++)
        column[i] = split_listed(column[i], &causes, &groups);
    name_set_free(&causes);
    name_set_free(&groups);
    return has_causes;
}

static struct span without_parentheses(struct span name)
{
    const struct span inner = name.length > 2 ? (struct span){name.text + 1, name.length - 2} : span_of("");
    return span_among(inner, DRAW_KEYS) && name.text[0] == '(' && inner.text[inner.length] == ')' ? inner
                                                                                                  : name;
}

void draw_columns_split(struct draw_column *column, size_t count, struct span directives)
{
    for (size_t i = 0; i < count; i++) {
        column[i] = split_condition((struct draw_column){column[i].column, column[i].quantity, span_of(""),
                                                         span_of(""), span_of("")});
        column[i].quantity = without_parentheses(column[i].quantity);
    }
    if (split_by_directives(column, count, directives))
        return;
    for (size_t i = 0; i < count; i++)
        column[i] = split_alone(column[i]);
    for (size_t i = 0; i < count; i++)
        if (column[i].group.length == 0)
            column[i] = split_like(column[i], column, count);
    split_coefficients(column, count);
}

size_t draw_columns(const struct table_reader *reader, struct draw_column *found)
{
    size_t count = 0;
    const size_t draw = table_column(reader, "draw");
    for (size_t i = draw + 1; i < reader->names.count; i++)
        if (!span_among(reader->names.of[i], DRAW_KEYS))
            found[count++] = (struct draw_column){i, .quantity = reader->names.of[i]};
    draw_columns_split(found, count, buffer_span(&reader->directives));
    return count;
}

/* The dot in scale~x^1.5 is a decimal point, but that in scale~x1.5 is a level's. */
static bool covers(struct span name, struct span quantity)
{
    if (!span_has(name, '~') || quantity.length <= name.length + 1 || quantity.text[name.length] != '.')
        return span_equal(name, quantity);
    size_t digits = name.length;
    while (is_digit(name.text[digits - 1]))
        digits--;
    const bool ends_in_number = digits < name.length && span_has(span_of("~^*/-+("), name.text[digits - 1]);
    return !ends_in_number && span_equal(name, (struct span){quantity.text, name.length});
}

/* A blank in a level is %20 in a stream, but itself in CSV. */
bool name_covers(struct span name, struct span quantity)
{
    struct buffer plain[2] = {{0}, {0}};
    label_decode(&plain[0], name);
    label_decode(&plain[1], quantity);
    const bool is_covered = covers(buffer_span(&plain[0]), buffer_span(&plain[1]));
    buffer_free(&plain[0]);
    buffer_free(&plain[1]);
    return is_covered;
}
