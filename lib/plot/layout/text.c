#include "plot/layout/text.h"

#include "io/text/label.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { LONGEST_LABEL = 40 };

size_t text_width(const char *text)
{
    size_t widest = 0;
    for (size_t width = 0; text && *text; text++) {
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

const char *short_number(double value, int digits, struct arena *arena)
{
    if (!isfinite(value) || value == 0)
        return isnan(value) ? "NA" : value == 0 ? "0" : value > 0 ? "inf" : "-inf";
    char text[40];
    snprintf(text, sizeof text, "%.*e", digits - 1, value);
    const double rounded = strtod(text, NULL);
    char *letter = strchr(text, 'e');
    const long exponent = strtol(letter + 1, NULL, 10);
    if (exponent >= -4 && (exponent < 7 || exponent < digits))
        return arena_printf(arena, "%.15g", rounded);
    *letter = '\0';
    return arena_printf(arena, "%.15ge%ld", strtod(text, NULL), exponent);
}
