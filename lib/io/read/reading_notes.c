/* What the user is told about the reading, once it is over. */
#include "io/detect/name_hints.h"
#include "io/read/sample_reader.h"
#include "io/read/status.h"
#include "io/text/label.h"

#include <stdlib.h>

static void write_notes(const struct sample_reader *reader, struct buffer *notes)
{
    const double *units = reader->units, unseen = units[STATUS_LEFT] + units[STATUS_INTERVAL];
    if (reader->inferred.length > 0) {
        buffer_add(notes, buffer_span(&reader->inferred));
        buffer_printf(notes, ": %.0f failed", units[STATUS_FAIL] + unseen);
        if (unseen > 0)
            buffer_printf(notes, " (%.0f known only within a range)", unseen);
        buffer_printf(notes, ", %.0f survived\n", units[STATUS_RIGHT]);
    }
    if (reader->skipped > 0)
        buffer_printf(notes, "skipped %ju row%s with no readable time, the first at %s:%ju\n",
                      (uintmax_t)reader->skipped, reader->skipped > 1 ? "s" : "", reader->first_skipped.file,
                      (uintmax_t)reader->first_skipped.line);
}

static void review_groups(struct buffer *warnings, const struct record *record)
{
    const struct frame *frame = &record->sample.frame;
    size_t *first_with = memory_zeroed(frame->groups, sizeof *first_with);
    struct name_set keys = {0};
    struct buffer key = {0};
    for (size_t g = 0; frame->group_label && g < frame->groups; g++) {
        key.length = 0;
        label_fold(&key, frame->group_label[g]);
        const size_t known = keys.count, number = name_set_add(&keys, buffer_span(&key));
        if (number == known) {
            first_with[number] = g;
            continue;
        }
        buffer_printf(
            warnings,
            "%s: warning: '%.*s' and '%.*s' are read as two groups; if they are one, spell them alike\n",
            record->position.file, SPAN_SHOWN(frame->group_label[first_with[number]]),
            SPAN_SHOWN(frame->group_label[g]));
    }
    buffer_free(&key);
    name_set_free(&keys);
    free(first_with);
}

static bool times_are_like_dates(const struct sample *sample)
{
    for (size_t i = 0; i < sample->rows; i++) {
        const double time = sample_row(sample, i).time;
        if (!range_is_of_dates(time, time))
            return false;
    }
    return sample->rows > 1;
}

void sample_reader_review(struct sample_reader *reader, const struct record *record)
{
    review_groups(&reader->warnings, record);
    const bool is_stream = reader->builder.part.units;
    if (reader->layout.may_be_dates && !is_stream && times_are_like_dates(&record->sample))
        buffer_printf(
            &reader->warnings,
            "%s:%ju: warning: the times are read as ages, but all look like dates that a spreadsheet "
            "has written as numbers; if they are, give each unit's end less its start, under 'time status'\n",
            record->position.file, (uintmax_t)record->position.line);
}

static void write_warnings(const struct sample_reader *reader, struct buffer *warnings)
{
    buffer_add(warnings, buffer_span(&reader->warnings));
    if (!reader->options->failed)
        return;
    for (struct span rest = span_of(reader->options->failed); rest.text;) {
        const struct span code = span_trim(span_cut(&rest, ',')),
                          first_alike = failure_code_of(reader->options->failed, code);
        if (first_alike.text && name_set_find(&reader->codes_met, first_alike) == reader->codes_met.count)
            buffer_printf(
                warnings,
                "warning: no row has the status '%.*s' that --failed names; check its spelling, as any "
                "other status is a survivor\n",
                SPAN_SHOWN(code));
    }
}

void sample_reader_notes(const struct sample_reader *reader, struct notes *notes)
{
    for (enum note_level level = NOTE; level <= WARNING; level++) {
        struct buffer lines = {0};
        (level == NOTE ? write_notes : write_warnings)(reader, &lines);
        for (struct span rest = buffer_span(&lines); rest.length > 0;) {
            const struct span line = span_cut(&rest, '\n');
            notes_add(notes, level, "%.*s", (int)line.length, line.text);
        }
        buffer_free(&lines);
    }
}
