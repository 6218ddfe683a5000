#include "base/span.h"

#include "base/memory.h"

#include <strings.h>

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
    return span_equal_any_case(span, span_of(text));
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

/* The place of the byte that closes the one at `open`, or else of that one. */
static size_t closing(struct span span, size_t open)
{
    const bool is_quote = span.text[open] == '`';
    for (size_t i = open + 1, depth = 1; i < span.length; i++) {
        depth += !is_quote && span.text[i] == '(';
        if (span.text[i] == (is_quote ? '`' : ')') && --depth == 0)
            return i;
    }
    return open;
}

size_t span_find_outside(struct span span, const char *bytes)
{
    size_t i = 0;
    for (; i < span.length && !(span.text[i] && strchr(bytes, span.text[i])); i++)
        if (span.text[i] == '(' || span.text[i] == '`')
            i = closing(span, i);
    return i;
}

struct span span_cut_item(struct span *rest)
{
    const struct span item = {rest->text, span_find_outside(*rest, ",")};
    *rest = item.length < rest->length ? span_from(*rest, item.length + 1) : (struct span){0};
    return item;
}

bool span_equal_any_case(struct span a, struct span b)
{
    return a.length == b.length && (a.length == 0 || strncasecmp(a.text, b.text, a.length) == 0);
}
