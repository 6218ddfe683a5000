#include "io/text/fields.h"

#include "base/error.h"

#include <endian.h>
#include <stdint.h>
#include <stdlib.h>

struct span field_trim(struct span text)
{
    static const char *const unseen[] = {" ",      "\t",     "\v",     "\f",     "\u00a0",
                                         "\u200b", "\u200e", "\u200f", "\u202f", "\u3000"};
    if (text.length == 0 ||
        ((signed char)text.text[0] > ' ' && (signed char)text.text[text.length - 1] > ' '))
        return text;
    for (size_t before = 0; before != text.length;) {
        before = text.length;
        for (size_t i = 0; i < COUNT_OF(unseen); i++) {
            const size_t length = strlen(unseen[i]);
            if (span_starts(text, unseen[i]))
                text = span_from(text, length);
            if (text.length >= length && span_is(span_from(text, text.length - length), unseen[i]))
                text.length -= length;
        }
    }
    return text;
}

static const char *closing_quote(const char *at, const char *end)
{
    while ((at = memchr(at, '"', (size_t)(end - at))) && at + 1 < end && at[1] == '"')
        at += 2;
    return at;
}

size_t inequality_length_in_full(struct span text)
{
    static const char *const signs[] = {"<=", ">=", "<", ">", "\u2264", "\u2265"};
    for (size_t i = 0; i < COUNT_OF(signs); i++) {
        if (!span_starts(text, signs[i]))
            continue;
        size_t length = strlen(signs[i]);
        while (length < text.length && text.text[length] == ' ')
            length++;
        return length < text.length && !is_letter(text.text[length]) ? length : 0;
    }
    return 0;
}

static const char *field_end(const char *at, const char *end, char separator)
{
    if (separator == SEPARATOR_ARABIC) {
        const char *found = memmem(at, (size_t)(end - at), ARABIC_SEMICOLON, strlen(ARABIC_SEMICOLON));
        return found ? found : end;
    }
    if (separator == SEPARATOR_BLANKS)
        for (at += inequality_length(span_between(at, end)); at < end && !is_blank(*at);)
            at++;
    else
        while (at < end && *at != separator)
            at++;
    return at;
}

void fields_split(struct fields *fields, struct span line, char separator)
{
    const bool runs = separator == SEPARATOR_BLANKS || separator == SEPARATOR_TABS;
    const char mark = (char)(separator == SEPARATOR_TABS ? '\t' : separator), *end = line.text + line.length;
    fields->count = 0;
    for (const char *at = line.text; fields->count <= MAX_FIELDS;
         at += mark == SEPARATOR_ARABIC ? strlen(ARABIC_SEMICOLON) : 1) {
        while (at < end && (*at == ' ' || (*at == '\t' && (runs || mark != '\t'))))
            at++;
        if (runs && at == end)
            return;
        const char *start = at, *quote = at < end && *at == '"' ? closing_quote(at + 1, end) : NULL;
        at = field_end(quote ? quote : at, end, mark);
        struct span field = field_trim(span_between(start, at));
        if (quote && field.text + field.length == quote + 1)
            field = field_trim(span_between(start + 1, quote));
        if (fields->count == fields->capacity)
            fields->of = memory_grow(fields->of, &fields->capacity, fields->count + 1, sizeof *fields->of);
        fields->of[fields->count++] = field;
        if (at == end)
            return;
    }
}

bool fields_split_plain(struct fields *fields, struct span line)
{
    const uint64_t each_byte = UINT64_C(0x0101010101010101), top_bits = 0x80 * each_byte;
    size_t count = 0, start = 0;
    for (size_t at = 0; at <= line.length; at += 8) {
        uint64_t word = 0;
        memcpy(&word, line.text + at, sizeof word);
        word = le64toh(word);
        for (uint64_t odd = (~((word | top_bits) - '#' * each_byte) | word) & top_bits; odd; odd &= odd - 1) {
            const size_t end = at + (size_t)__builtin_ctzll(odd) / 8;
            if (count == fields->capacity || end > line.length ||
                (end < line.length && line.text[end] != '\t'))
                return false;
            fields->of[count++] = (struct span){line.text + start, end - start};
            fields->count = count;
            start = end + 1;
            if (end == line.length)
                return true;
        }
    }
    return false;
}

void fields_free(struct fields *fields)
{
    free(fields->of);
    *fields = (struct fields){0};
}

size_t fields_used(const struct fields *fields)
{
    size_t used = fields->count;
    while (used > 0 && fields->of[used - 1].length == 0)
        used--;
    return used;
}

size_t row_index_length(struct span line)
{
    const char *start = line.text;
    const struct span word = span_word(&line);
    size_t end = 1;
    if (!span_starts(word, "["))
        return 0;
    while (end < word.length && is_digit(word.text[end]))
        end++;
    const struct span close = span_from(word, end);
    return end > 1 && line.length > 0 && (span_is(close, "]") || span_is(close, ",]"))
               ? (size_t)(line.text - start)
               : 0;
}

bool line_is_empty(struct span line)
{
    if (line.length > 0 && is_digit(line.text[0]))
        return false;
    line = field_trim(line);
    if (span_starts(line, "```")) /* pasted from Markdown */
        return true;
    const bool ruled = memmem(line.text, line.length, "---", 3) || memmem(line.text, line.length, "===", 3);
    for (size_t i = 0; i < line.length; i++)
        if (!strchr(ruled ? " \t,;|\"-=:+" : " \t,;|\"", line.text[i]))
            return false;
    return true;
}

/* As in "#3",1.5,fail. A spreadsheet quotes comments too, but they are "# so" or have nothing beside them. */
static bool starts_with_quoted_label(struct span line)
{
    const char *end = line.text + line.length, *at = closing_quote(line.text + 1, end);
    while (at && at < end && !is_digit(*at))
        at++;
    return at && at < end && !span_starts(line, "\"# ") && !span_starts(line, "\"#:");
}

bool line_is_comment(struct span line)
{
    static const char *const errors[] = {"#N/A", "#VALUE!", "#DIV/0!", "#REF!", "#NUM!", "#NAME?", "#NULL!"};
    line = span_trim(line);
    line = span_from(line, span_starts(line, "\"#") && !starts_with_quoted_label(line));
    for (size_t i = 0; line.length > 0 && line.text[0] == '#'; i++) {
        if (i == COUNT_OF(errors))
            return true;
        if (span_starts(line, errors[i]))
            break;
    }
    return false;
}

static bool parts_items(struct span rest, size_t i, bool commas_separate)
{
    const char byte = rest.text[i];
    if (byte == ',')
        return commas_separate || i == 0 || i + 1 == rest.length || strchr(" \t,\"", rest.text[i + 1]);
    return is_blank(byte) || byte == ';' || byte == '|';
}

static struct span without_arabic_comma(struct span item)
{
    const size_t length = strlen(ARABIC_SEMICOLON);
    const bool has =
        item.length > length && span_among(span_from(item, item.length - length), "\u060c " ARABIC_SEMICOLON);
    return (struct span){item.text, item.length - (has ? length : 0)};
}

struct span list_take_item(struct span *rest, bool commas_separate)
{
    *rest = span_from(*rest, row_index_length(*rest));
    while (rest->length > 0 && (parts_items(*rest, 0, true) || span_starts(*rest, "\"\"")))
        *rest = span_from(*rest, rest->text[0] == '"' ? 2 : 1);
    if (rest->length == 0 || (rest->text[0] == '#' && line_is_comment(*rest)))
        return (struct span){0};
    const char *quote = rest->text[0] == '"' ? memchr(rest->text + 1, '"', rest->length - 1) : NULL;
    size_t end = quote ? (size_t)(quote - rest->text) + 1 : inequality_length(*rest) + 1;
    while (!quote && end < rest->length && !parts_items(*rest, end, commas_separate))
        end++;
    struct span after = span_from(*rest, end);
    if (!quote && span_is(span_word(&after), "+")) /* "90 +" */
        end = (size_t)(after.text - rest->text);
    const struct span item = quote ? span_between(rest->text + 1, quote) : (struct span){rest->text, end};
    *rest = span_from(*rest, end);
    return field_trim(without_arabic_comma(item));
}
