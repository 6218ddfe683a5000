#include "base/span.h"

#include "base/memory.h"

enum { LONGEST_WORD = 31 };

bool span_starts(struct span span, const char *prefix)
{
    size_t same = 0;
    while (prefix[same] && same < span.length && span.text[same] == prefix[same])
        same++;
    return prefix[same] == '\0';
}

static char lower_case(char byte)
{
    return (char)(byte >= 'A' && byte <= 'Z' ? byte - 'A' + 'a' : byte);
}

bool span_is_any_case(struct span span, const char *text)
{
    return span.length == strlen(text) &&
           (span.length == 0 || strncasecmp(span.text, text, span.length) == 0);
}

/* One search of the whole list, since most spans are none of the words. */
bool span_among(struct span span, const char *words)
{
    char wanted[LONGEST_WORD + 1];
    if (span.length == 0 || span.length > LONGEST_WORD)
        return false;
    for (size_t i = 0; i < span.length; i++)
        if ((wanted[i] = lower_case(span.text[i])) == ' ' || wanted[i] == '\0')
            return false;
    wanted[span.length] = '\0';
    for (const char *at = words; (at = strstr(at, wanted)); at++)
        if ((at == words || at[-1] == ' ') && (at[span.length] == ' ' || at[span.length] == '\0'))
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
