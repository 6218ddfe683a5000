#include "io/text/label.h"

#include "base/number_text.h"
#include "io/text/encoding.h"
#include "io/text/escape.h"

#include <stdlib.h>

static bool needs_code(unsigned char byte)
{
    return byte <= ' ' || byte == '"' || byte == '\'' || byte == '#' || byte == 0x7f;
}

/* The length of the Unicode space that the text starts with, or 0. */
static size_t wide_space(struct span text)
{
    if (span_starts(text, "\xc2\x85"))
        return 2;
    const unsigned char last =
        text.length > 2 && span_starts(text, "\xe2\x80") ? (unsigned char)text.text[2] : 0xff;
    const bool is_space = last <= 0x8a || last == 0xa8 || last == 0xa9 || last == 0xaf ||
                          span_starts(text, "\u3000") || span_starts(text, "\u205f") ||
                          span_starts(text, "\u1680");
    return is_space ? 3 : 0;
}

void label_encode(struct buffer *out, struct span field)
{
    field = unescape_csv(field);
    char *copy = buffer_room(out, field.length);
    size_t plain = 0;
    for (; plain < field.length && field.text[plain] > '\'' && field.text[plain] < 0x7f; plain++)
        copy[plain] = field.text[plain];
    out->length += plain;
    for (size_t i = plain, wide_until = 0; i < field.length; i++) {
        const unsigned char byte = (unsigned char)field.text[i];
        /* A no-break space looks like a space, so must make the same group. */
        if (span_starts(span_from(field, i), "\u00a0")) {
            buffer_puts(out, "%20");
            i++;
            continue;
        }
        if (byte >= 0xc0)
            wide_until = i + wide_space(span_from(field, i));
        if (i < wide_until || needs_code(byte))
            buffer_printf(out, "%%%02X", byte == INNER_BREAK ? '\n' : byte);
        else
            buffer_put(out, (char)byte);
        i += byte == '"' && span_starts(span_from(field, i), "\"\"");
    }
}

/* Reads the run of up to three %XX codes that the text starts with. */
static size_t read_codes(struct span text, char byte[3])
{
    static const char hex[16] = "0123456789ABCDEF";
    size_t count = 0;
    for (; count < 3 && text.length >= 3 && text.text[0] == '%'; text = span_from(text, 3)) {
        const char *high = memchr(hex, text.text[1], sizeof hex),
                   *low = memchr(hex, text.text[2], sizeof hex);
        if (!high || !low)
            break;
        byte[count++] = (char)(16 * (high - hex) + (low - hex));
    }
    return count;
}

void label_decode(struct buffer *out, struct span label)
{
    while (label.length > 0) {
        char byte[3] = {0};
        const size_t codes = read_codes(label, byte);
        const size_t ours = codes && byte[0] && needs_code((unsigned char)byte[0])
                                ? 1
                                : wide_space((struct span){byte, codes});
        buffer_add(out, ours ? (struct span){byte, ours} : (struct span){label.text, 1});
        label = span_from(label, ours ? 3 * ours : 1);
    }
}

/* The byte whose code the text starts with, if it is one that only directives encode; else 0. */
static char directive_code(struct span text)
{
    char byte[3] = {0};
    read_codes(text, byte);
    return (char)(strchr(",;=%", byte[0]) ? byte[0] : '\0');
}

void label_to_directive(struct buffer *out, struct span label)
{
    for (; label.length > 0; label = span_from(label, 1))
        if (span_has(span_of(",;="), label.text[0]) || directive_code(label))
            buffer_printf(out, "%%%02X", (unsigned char)label.text[0]);
        else
            buffer_put(out, label.text[0]);
}

void label_from_directive(struct buffer *out, struct span text)
{
    struct buffer plain = {0};
    while (text.length > 0) {
        const char byte = directive_code(text);
        buffer_put(&plain, (char)(byte ? byte : text.text[0]));
        text = span_from(text, byte ? 3 : 1);
    }
    label_encode(out, buffer_span(&plain));
    buffer_free(&plain);
}

void label_fold(struct buffer *out, struct span label)
{
    double number = 0;
    if (number_read(label, &number)) {
        buffer_printf(out, "%.17g", number);
        return;
    }
    struct buffer plain = {0};
    label_decode(&plain, label);
    char last = '\0';
    for (const char *at = buffer_text(&plain); *at; last = *at++) {
        const bool parts_words = *at == '-'
                                     ? is_letter(last) && is_letter(at[1])
                                     : (*at == ' ' || *at == '_') && !(is_digit(last) && is_digit(at[1]));
        const bool is_accented_capital = last == '\xc3' && (unsigned char)*at < 0x9f;
        if (!parts_words)
            buffer_put(out,
                       (char)((*at >= 'A' && *at <= 'Z') || is_accented_capital ? *at + ('a' - 'A') : *at));
    }
    buffer_free(&plain);
}

struct ranked_label {
    double number;
    struct span text;
    size_t index;
};

static int by_number_then_bytes(const void *first, const void *second)
{
    const struct ranked_label *a = first, *b = second;
    return a->number != b->number ? (a->number > b->number) - (a->number < b->number)
                                  : span_compare(a->text, b->text);
}

size_t *labels_order(const struct span *label, size_t count, struct arena *arena)
{
    size_t *order = arena_take(arena, count, sizeof *order);
    const struct arena_mark mark = arena_mark(arena);
    struct ranked_label *ranked = arena_take(arena, count, sizeof *ranked);
    bool numbers = true;
    for (size_t i = 0; i < count; i++) {
        ranked[i] = (struct ranked_label){0, label[i], i};
        numbers = numbers && number_read(label[i], &ranked[i].number);
    }
    for (size_t i = 0; !numbers && i < count; i++)
        ranked[i].number = 0;
    qsort(ranked, count, sizeof *ranked, by_number_then_bytes);
    for (size_t i = 0; i < count; i++)
        order[i] = ranked[i].index;
    arena_release(arena, mark);
    return order;
}

bool label_is_typed_as(struct span label, struct span typed)
{
    struct buffer text = {0};
    label_encode(&text, typed);
    const bool is_same = span_equal(label, typed) || span_equal(label, buffer_span(&text));
    buffer_free(&text);
    return is_same;
}
