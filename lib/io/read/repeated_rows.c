#include "io/read/repeated_rows.h"

#include "base/number_text.h"

bool short_text_set(struct short_text *kept, struct span text)
{
    static const unsigned char ones_then_zeros[2 * SHORT_TEXT] = {255, 255, 255, 255, 255, 255, 255, 255,
                                                                  255, 255, 255, 255, 255, 255, 255, 255};
    if (text.length > SHORT_TEXT)
        return false;
    memcpy(kept->word, text.text, SHORT_TEXT);
    memcpy(kept->mask, ones_then_zeros + SHORT_TEXT - text.length, SHORT_TEXT);
    kept->length = text.length;
    return true;
}

static inline bool short_text_is_at(const struct short_text *wanted, const char *at)
{
    uint64_t word[2];
    memcpy(word, at, sizeof word);
    return (((word[0] ^ wanted->word[0]) & wanted->mask[0]) |
            ((word[1] ^ wanted->word[1]) & wanted->mask[1])) == 0;
}

void row_patterns_learn(struct row_patterns *patterns, struct span line, const char *time,
                        const struct row *row)
{
    const char *start = line.text + patterns->rep.length, *end = line.text + line.length;
    struct row_pattern learnt = {
        .row = *row, .is_plain = !(row->group | row->system | row->causes) && row->horizon == NO_HORIZON};
    double value = 0;
    const char *after = time >= start ? number_scan(time, end, &value) : NULL;
    if (!after || value != row->time || value <= 0 || !short_text_is_at(&patterns->rep, line.text) ||
        span_has(line, INNER_BREAK) || !short_text_set(&learnt.before, span_between(start, time)) ||
        !short_text_set(&learnt.after, span_between(after, end + 1)))
        return;
    /* The first stays, since in a stream it is the common failure row. */
    const size_t slot =
        patterns->count < MAX_PATTERNS ? patterns->count++ : 1 + patterns->next++ % (MAX_PATTERNS - 1);
    patterns->known[slot] = learnt;
}

/* Returns the next line, or NULL if this one is like none. */
static inline const char *read_line(const struct row_patterns *patterns, const char *at, const char *end,
                                    struct sample *sample)
{
    const char *scanned = NULL, *after = NULL;
    double time = 0;
    for (const struct row_pattern *known = patterns->known; known < patterns->known + patterns->count;
         known++) {
        if (!short_text_is_at(&known->before, at))
            continue;
        if (scanned != at + known->before.length) {
            scanned = at + known->before.length;
            after = number_scan_padded(scanned, end, &time);
        }
        if (!after || !(time > 0) || !short_text_is_at(&known->after, after))
            continue;
        if (known->is_plain) {
            sample_add_plain(sample, time, known->row.status, known->row.count);
        } else if (time < known->row.horizon) {
            struct row row = known->row;
            row.time = time;
            sample_add(sample, &row);
        } else {
            return NULL;
        }
        return after + known->after.length;
    }
    return NULL;
}

void row_patterns_read(const struct row_patterns *patterns, struct input *input, struct sample *sample)
{
    const struct span unread = input_unread(input);
    const char *at = unread.text, *end = at + unread.length;
    const size_t rows = sample->rows;
    while (at < end && sample->rows < MAX_ROWS && short_text_is_at(&patterns->rep, at)) {
        const char *next = read_line(patterns, at + patterns->rep.length, end, sample);
        if (!next)
            break;
        at = next;
    }
    input->at += (size_t)(at - unread.text);
    input->position.line += sample->rows - rows;
}
