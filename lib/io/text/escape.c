#include "io/text/escape.h"

static bool is_among(char byte, const char *set)
{
    return byte != '\0' && strchr(set, byte);
}

static bool is_control(char byte)
{
    return (unsigned char)byte < ' ' || byte == 0x7f;
}

/* A spreadsheet would run it, but for an apostrophe in front. Text that has some already gets one more, so
 * that reading can always take one off. */
static bool is_like_formula(struct span text)
{
    while (span_starts(text, "'"))
        text = span_from(text, 1);
    return text.length > 0 && is_among(text.text[0], "=+-@\t\r");
}

struct span unescape_csv(struct span field)
{
    return field.length > 0 && field.text[0] == '\'' && is_like_formula(field) ? span_from(field, 1) : field;
}

void escape_csv(struct buffer *out, struct span text)
{
    bool quoted = false;
    for (size_t i = 0; i < text.length; i++)
        quoted = quoted || is_among(text.text[i], ",;\"# ") || is_control(text.text[i]);
    if (quoted)
        buffer_put(out, '"');
    if (is_like_formula(text))
        buffer_put(out, '\'');
    for (size_t i = 0; i < text.length; i++) {
        if (text.text[i] == '"')
            buffer_put(out, '"');
        buffer_put(out, text.text[i]);
    }
    if (quoted)
        buffer_put(out, '"');
}

static bool is_inside_word(struct span text, size_t i)
{
    return i > 0 && i + 1 < text.length && is_letter(text.text[i - 1]) && is_letter(text.text[i + 1]);
}

void escape_markdown(struct buffer *out, struct span text)
{
    for (size_t i = 0; i < text.length; i++) {
        const char byte = text.text[i];
        if (is_among(byte, "\\`*[]<>|&~$^") || (byte == '_' && !is_inside_word(text, i)))
            buffer_put(out, '\\');
        buffer_put(out, (char)(is_control(byte) ? ' ' : byte));
    }
}

void escape_latex(struct buffer *out, struct span text)
{
    static const char *const names[256] = {
        ['\\'] = "backslash", ['~'] = "asciitilde", ['^'] = "asciicircum", ['<'] = "less",
        ['>'] = "greater",    ['|'] = "bar",        ['`'] = "asciigrave"};
    for (size_t i = 0; i < text.length; i++) {
        const char byte = text.text[i], *name = names[(unsigned char)byte];
        const bool joins_last = is_among(byte, "-',") && i > 0 && text.text[i - 1] == byte;
        if (name)
            buffer_printf(out, "\\text%s{}", name);
        else if (is_among(byte, "&%$#_{}"))
            buffer_printf(out, "\\%c", byte);
        else if (is_among(byte, "[]*")) /* which the \\ of the row above would take for its own */
            buffer_printf(out, "{%c}", byte);
        else
            buffer_printf(out, "%s%c", joins_last ? "{}" : "", is_control(byte) ? ' ' : byte);
    }
}
