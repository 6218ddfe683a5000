#include "io/read/draw_columns.h"

#include "base/number_text.h"

static struct draw_column split_at(struct draw_column whole, const char *dot)
{
    const struct span name = whole.quantity;
    return (struct draw_column){whole.column, span_between(name.text, dot),
                                span_between(dot + 1, name.text + name.length)};
}

/* A group is whatever follows the name and any number after it. In survival:50.1 the dot may be the
 * number's or a group's, and is taken as the number's. */
static struct draw_column split_alone(struct draw_column whole)
{
    const struct span name = whole.quantity;
    const char *end = name.text + name.length, *colon = memchr(name.text, ':', name.length),
               *dot = memchr(name.text, '.', name.length);
    if (span_starts(name, "ratio:") || span_starts(name, "diff:") || !dot)
        return whole;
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
    for (size_t i = 0; i < others && !span_starts(name, "ratio:") && !span_starts(name, "diff:"); i++) {
        const struct span group = other[i].group;
        if (group.length > 0 && name.length > group.length + 1 &&
            name.text[name.length - group.length - 1] == '.' &&
            span_equal(span_from(name, name.length - group.length), group))
            return split_at(whole, name.text + name.length - group.length - 1);
    }
    return whole;
}

size_t draw_columns(const struct table_reader *reader, struct draw_column *found)
{
    size_t count = 0;
    const size_t draw = table_column(reader, "draw");
    for (size_t i = draw + 1; i < reader->names.count; i++)
        if (!span_among(reader->names.of[i], "weight chain rep"))
            found[count++] = split_alone((struct draw_column){i, reader->names.of[i], span_of("")});
    for (size_t i = 0; i < count; i++)
        if (found[i].group.length == 0)
            found[i] = split_like(found[i], found, count);
    return count;
}
