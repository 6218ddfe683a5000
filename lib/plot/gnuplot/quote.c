/* Text on its way into a gnuplot program, where it must stay text. */
#include "plot/gnuplot/syntax.h"
#include "plot/layout/text.h"

/* The bytes in the character that starts here, or 0 if it is not valid UTF-8 that SVG can hold. */
static size_t character_length(const char *text)
{
    static const unsigned least[] = {0, 0, 0xa0, 0x800, 0x10000};
    const unsigned lead = (unsigned char)*text;
    if (lead < 0x80)
        return 1;
    const size_t length = lead < 0xc0 || lead > 0xf4 ? 0 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
    unsigned code = lead & (0x7fU >> length);
    for (size_t i = 1; i < length; i++) {
        if (!continues_character(text[i]))
            return 0;
        code = code << 6 | ((unsigned char)text[i] & 0x3f);
    }
    const bool is_reserved = code >> 11 == 0xd800 >> 11 || code >> 1 == 0xfffe >> 1 || code > 0x10ffff;
    return code < least[length] || is_reserved ? 0 : length;
}

/* Whatever gnuplot's reader could act on goes as an octal code, which is undone only after backquotes
 * and macros have had their turn. So does a digit after a code, as it might be read as part of it. */
static void quote(struct buffer *out, struct span text)
{
    bool coded = false;
    buffer_put(out, '"');
    for (size_t i = 0; i < text.length; i++) {
        const unsigned char byte = (unsigned char)text.text[i];
        coded = byte < ' ' || strchr("\"'`\\@$#\177", byte) || (coded && is_digit((char)byte));
        if (coded)
            buffer_printf(out, "\\%03o", byte);
        else
            buffer_put(out, (char)byte);
    }
    buffer_put(out, '"');
}

void quote_text(struct buffer *out, const char *text, bool is_format)
{
    struct buffer clean = {0};
    while (text && *text) {
        const size_t length = character_length(text);
        if (length == 0)
            buffer_put(&clean, '?');
        else if (((unsigned char)*text < ' ' && *text != '\n') || *text == '\177')
            buffer_put(&clean, ' ');
        else
            buffer_add(&clean, is_format && *text == '%' ? span_of("%%") : (struct span){text, length});
        text += length ? length : 1;
    }
    quote(out, buffer_span(&clean));
    buffer_free(&clean);
}

/* At the start of a name, gnuplot takes | for a command and ~ for a home directory. */
void quote_path(struct buffer *out, const char *path)
{
    struct buffer anchored = {0};
    buffer_printf(&anchored, "%s%s", *path == '/' ? "" : "./", path);
    quote(out, buffer_span(&anchored));
    buffer_free(&anchored);
}
