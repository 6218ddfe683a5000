#include "plot/layout/text.h"

#include "io/text/label.h"

enum { LONGEST_LABEL = 40 };

static bool continues_character(char byte)
{
    return ((unsigned char)byte & 0xc0) == 0x80;
}

size_t text_width(const char *text)
{
    size_t widest = 0;
    for (size_t width = 0; *text; text++) {
        width = *text == '\n' ? 0 : width + !continues_character(*text);
        widest = width > widest ? width : widest;
    }
    return widest;
}

size_t text_lines(const char *text)
{
    return text && *text ? 1 + span_count(span_of(text), '\n') : 0;
}

static char *copy_of(const char *text, struct arena *arena)
{
    const size_t size = strlen(text) + 1;
    return memcpy(arena_take(arena, size, 1), text, size);
}

static const char *after_characters(const char *text, size_t count)
{
    for (; *text && (count > 0 || continues_character(*text)); text++)
        count -= !continues_character(*text);
    return text;
}

const char *text_shortened(const char *text, size_t most, struct arena *arena)
{
    char *line = copy_of(text, arena);
    for (char *at = line; (at = strchr(at, '\n'));)
        *at = ' ';
    const size_t width = text_width(line), half = most > 5 ? (most - 3) / 2 : 1;
    if (width <= most || width <= 5)
        return line;
    return arena_printf(arena, "%.*s...%s", (int)(after_characters(line, half) - line), line,
                        after_characters(line, width - half));
}

const char *text_wrapped(const char *text, size_t width, struct arena *arena)
{
    char *wrapped = copy_of(text, arena), *blank = NULL;
    size_t column = 0, since_blank = 0;
    for (char *at = wrapped; *at; at++) {
        column = *at == '\n' ? 0 : column + !continues_character(*at);
        since_blank = *at == ' ' ? 0 : since_blank + !continues_character(*at);
        blank = *at == ' ' ? at : *at == '\n' ? NULL : blank;
        if (column > width && blank) {
            *blank = '\n';
            blank = NULL;
            column = since_blank;
        }
    }
    return wrapped;
}

const char *text_of_label(struct span label, struct arena *arena)
{
    struct buffer decoded = {0};
    label_decode(&decoded, label);
    const char *text = text_shortened(buffer_text(&decoded), LONGEST_LABEL, arena);
    buffer_free(&decoded);
    return text;
}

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

static void quote_cleaned(struct buffer *out, const char *text, bool is_format)
{
    struct buffer clean = {0};
    while (*text) {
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

void quote_text(struct buffer *out, const char *text)
{
    quote_cleaned(out, text ? text : "", false);
}

/* gnuplot takes a tick's label for a printf format. */
void quote_tick(struct buffer *out, const char *text)
{
    quote_cleaned(out, text ? text : "", true);
}

/* At the start of a name, gnuplot takes | for a command and ~ for a home directory. */
void quote_path(struct buffer *out, const char *path)
{
    struct buffer anchored = {0};
    buffer_printf(&anchored, "%s%s", *path == '/' ? "" : "./", path);
    quote(out, buffer_span(&anchored));
    buffer_free(&anchored);
}
