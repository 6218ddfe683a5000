#include "base/span.h"

#include "base/memory.h"

#include <strings.h>

bool span_starts(struct span span, const char *prefix)
{
    const size_t length = strlen(prefix);
    return span.length >= length && span_equal((struct span){span.text, length}, span_of(prefix));
}

static bool equal_any_case(struct span a, struct span b)
{
    return a.length == b.length && (a.length == 0 || strncasecmp(a.text, b.text, a.length) == 0);
}

bool span_is_any_case(struct span span, const char *text)
{
    return equal_any_case(span, span_of(text));
}

bool span_among(struct span span, const char *words)
{
    for (struct span rest = span_of(words); rest.text;)
        if (equal_any_case(span, span_cut(&rest, ' ')))
            return true;
    return false;
}

int span_compare(struct span a, struct span b)
{
    const size_t shared = a.length < b.length ? a.length : b.length;
    const int order = shared ? memcmp(a.text, b.text, shared) : 0;
    return order ? order : (a.length > b.length) - (a.length < b.length);
}

struct span span_trim(struct span span)
{
    while (span.length > 0 && is_blank(span.text[0]))
        span = span_from(span, 1);
    while (span.length > 0 && is_blank(span.text[span.length - 1]))
        span.length--;
    return span;
}

struct span span_cut(struct span *rest, char separator)
{
    const struct span whole = rest->text ? *rest : span_of("");
    const char *found = memchr(whole.text, separator, whole.length);
    *rest = found ? span_between(found + 1, whole.text + whole.length) : (struct span){0};
    return found ? span_between(whole.text, found) : whole;
}

struct span span_word(struct span *rest)
{
    size_t start = 0;
    while (start < rest->length && is_blank(rest->text[start]))
        start++;
    size_t end = start;
    while (end < rest->length && !is_blank(rest->text[end]))
        end++;
    const struct span word = {rest->text + start, end - start};
    *rest = span_from(*rest, end);
    return word;
}

struct span span_kept(struct span span, struct arena *arena)
{
    char *copy = arena_zeroed(arena, span.length + 1, 1);
    return (struct span){span.length > 0 ? memcpy(copy, span.text, span.length) : copy, span.length};
}

size_t span_count(struct span span, char byte)
{
    size_t count = 0;
    for (size_t i = 0; i < span.length; i++)
        count += span.text[i] == byte;
    return count;
}
