#include "base/notes.h"

#include <stdlib.h>

enum { MAX_NOTES = 50 };

struct note {
    enum note_level level;
    double count, out_of;
};

static void add(struct notes *notes, struct span text, struct note note)
{
    const size_t known = notes->texts.count;
    const bool full = known >= MAX_NOTES && name_set_find(&notes->texts, text) == known;
    const size_t i =
        name_set_add(&notes->texts, full ? span_of("there is more to tell; see the flag column") : text);
    if (i == known) {
        notes->of = memory_grow(notes->of, &notes->capacity, known + 1, sizeof *notes->of);
        notes->of[i] = (struct note){0};
    }
    notes->of[i].level = note.level == WARNING ? WARNING : notes->of[i].level;
    notes->of[i].count += full ? 0 : note.count;
    notes->of[i].out_of += full ? 0 : note.out_of;
}

void notes_add(struct notes *notes, enum note_level level, const char *format, ...)
{
    struct buffer text = {0};
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&text, format, arguments);
    va_end(arguments);
    add(notes, buffer_span(&text), (struct note){.level = level});
    buffer_free(&text);
}

void notes_count(struct notes *notes, double count, double out_of, const char *text)
{
    if (out_of > 0)
        add(notes, span_of(text), (struct note){NOTE, count, out_of});
}

void notes_merge(struct notes *total, struct notes *part, enum note_level least)
{
    for (size_t i = 0; i < part->texts.count; i++) {
        part->of[i].level = least == WARNING ? WARNING : part->of[i].level;
        add(total, name_set_get(&part->texts, i), part->of[i]);
    }
    name_set_clear(&part->texts);
}

void notes_write(const struct notes *notes, enum note_level least, struct buffer *lines)
{
    for (size_t i = 0; i < notes->texts.count; i++) {
        const struct note *note = &notes->of[i];
        if (note->level < least || (note->out_of > 0 && note->count == 0))
            continue;
        if (note->out_of > 0)
            buffer_printf(lines, "%.0f of %.0f ", note->count, note->out_of);
        buffer_add(lines, name_set_get(&notes->texts, i));
        buffer_put(lines, '\n');
    }
}

void notes_free(struct notes *notes)
{
    name_set_free(&notes->texts);
    free(notes->of);
}
