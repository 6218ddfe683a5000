/* Text as a pointer and a length. */
#ifndef CENSOR_BASE_SPAN_H
#define CENSOR_BASE_SPAN_H

#include <stdbool.h>
#include <stddef.h>
#include <string.h>

struct span {
    const char *text;
    size_t length;
};

/* The arguments for "%.*s", cut short so that a message stays readable. */
#define SPAN_SHOWN(span) (int)((span).length > 60 ? 60 : (span).length), (span).text

static inline struct span span_of(const char *text)
{
    return (struct span){text, strlen(text)};
}

static inline struct span span_between(const char *start, const char *end)
{
    return (struct span){start, (size_t)(end - start)};
}

static inline struct span span_from(struct span span, size_t offset)
{
    return (struct span){span.text + offset, span.length - offset};
}

static inline bool span_equal(struct span a, struct span b)
{
    return a.length == b.length && (a.length == 0 || memcmp(a.text, b.text, a.length) == 0);
}

static inline bool span_is(struct span span, const char *text)
{
    return span_equal(span, span_of(text));
}

static inline bool span_has(struct span span, char byte)
{
    return span.length > 0 && memchr(span.text, byte, span.length);
}

static inline bool is_digit(char byte)
{
    return byte >= '0' && byte <= '9';
}

static inline bool is_letter(char byte)
{
    return (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z');
}

static inline bool continues_name(char byte)
{
    return is_letter(byte) || is_digit(byte) || byte == '_';
}

static inline bool is_blank(char byte)
{
    return byte == ' ' || byte == '\t';
}

bool span_starts(struct span span, const char *prefix);
bool span_is_any_case(struct span span, const char *text);
bool span_equal_any_case(struct span a, struct span b);

/* Whether the span is one of the words, in any letter case. They are short, in lower case, with spaces
 * between. */
bool span_among(struct span span, const char *words);
int span_compare(struct span a, struct span b);
struct span span_trim(struct span span);

/* Takes the text up to the next separator off `rest`. After the last piece, rest->text is NULL. */
struct span span_cut(struct span *rest, char separator);

/* Takes the next blank-separated word off `rest`; empty when there is none. */
struct span span_word(struct span *rest);
size_t span_count(struct span span, char byte);

struct arena;

/* A copy, with a zero byte after it. */
struct span span_kept(struct span span, struct arena *arena);

/* The first of the bytes that stands outside parentheses and backquotes; the length if none does. A bracket
 * or a backquote that is never closed hides nothing. */
size_t span_find_outside(struct span span, const char *bytes);

/* As span_cut() at a comma, but one inside parentheses ends no item. */
struct span span_cut_item(struct span *rest);

#endif
