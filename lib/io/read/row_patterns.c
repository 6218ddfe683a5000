#include "io/read/row_patterns.h"

#include "base/number_text.h"

bool snippet_set(struct snippet *snippet, struct span text)
{
    static const unsigned char ones_then_zeros[2 * SHORTCUT_TEXT] = {255, 255, 255, 255, 255, 255, 255, 255,
                                                                     255, 255, 255, 255, 255, 255, 255, 255};
    if (text.length > SHORTCUT_TEXT)
        return false;
    memcpy(snippet->word, text.text, SHORTCUT_TEXT);
    memcpy(snippet->mask, ones_then_zeros + SHORTCUT_TEXT - text.length, SHORTCUT_TEXT);
    snippet->length = text.length;
    return true;
}

static inline bool snippet_is_at(const struct snippet *snippet, const char *at)
{
    uint64_t word[2];
    memcpy(word, at, sizeof word);
    return (((word[0] ^ snippet->word[0]) & snippet->mask[0]) |
            ((word[1] ^ snippet->word[1]) & snippet->mask[1])) == 0;
}

void shortcuts_learn(struct shortcuts *shortcuts, struct span line, const char *time, const struct row *row)
{
    const char *start = line.text + shortcuts->rep.length, *end = line.text + line.length;
    struct shortcut learnt = {.row = *row};
    double value = 0;
    const char *after = time >= start ? number_scan(time, end, &value) : NULL;
    if (!after || value != row->time || value <= 0 || !snippet_is_at(&shortcuts->rep, line.text) ||
        span_has(line, INNER_BREAK) || !snippet_set(&learnt.before, span_between(start, time)) ||
        !snippet_set(&learnt.after, span_between(after, end + 1)))
        return;
    /* The first stays, since in a stream it is the common failure row. */
    const size_t slot =
        shortcuts->count < SHORTCUTS ? shortcuts->count++ : 1 + shortcuts->next++ % (SHORTCUTS - 1);
    shortcuts->known[slot] = learnt;
}

/* Returns the next line, or NULL if this one is like none. */
static inline const char *read_line(const struct shortcuts *shortcuts, const char *at, const char *end,
                                    struct sample *sample)
{
    const char *scanned = NULL, *after = NULL;
    double time = 0;
    for (const struct shortcut *known = shortcuts->known; known < shortcuts->known + shortcuts->count;
         known++) {
        if (!snippet_is_at(&known->before, at))
            continue;
        if (scanned != at + known->before.length) {
            scanned = at + known->before.length;
            after = number_scan_padded(scanned, end, &time);
        }
        if (!after || !(time > 0) || !snippet_is_at(&known->after, after))
            continue;
        if (known->row.group | known->row.system) {
            struct row row = known->row;
            row.time = time;
            sample_add(sample, &row);
        } else {
            sample_add_plain(sample, time, known->row.status, known->row.count);
        }
        return after + known->after.length;
    }
    return NULL;
}

void shortcuts_read(const struct shortcuts *shortcuts, struct input *input, struct sample *sample)
{
    const struct span unread = input_unread(input);
    const char *at = unread.text, *end = at + unread.length;
    const size_t rows = sample->rows;
    while (at < end && sample->rows < MAX_ROWS && snippet_is_at(&shortcuts->rep, at)) {
        const char *next = read_line(shortcuts, at + shortcuts->rep.length, end, sample);
        if (!next)
            break;
        at = next;
    }
    input->at += (size_t)(at - unread.text);
    input->position.line += sample->rows - rows;
}
