#include "io/read/reading_notes.h"

#include "io/read/status.h"
#include "io/text/label.h"

#include <stdlib.h>

void note_layout(struct reading_notes *notes, const struct layout *layout, struct file_position header)
{
    if (notes->inferred.length == 0 && layout->inferred.length > 0) {
        buffer_printf(&notes->inferred, "%s: ", header.file);
        buffer_add(&notes->inferred, buffer_span(&layout->inferred));
    }
    for (size_t i = 0; i < layout->warnings.texts.count; i++) {
        const struct span text = name_set_get(&layout->warnings.texts, i);
        notes_add(&notes->warnings, WARNING, "%s:%ju: warning: %.*s", header.file, (uintmax_t)header.line,
                  (int)text.length, text.text);
    }
}

void note_status(struct reading_notes *notes, const char *codes, struct span status)
{
    if (notes->codes_met.count > span_count(span_of(codes), ','))
        return;
    const struct span code = failure_code_of(codes, status);
    if (code.text)
        name_set_add(&notes->codes_met, code);
}

static void warn_of_like_labels(struct notes *warnings, const struct record *record, const struct span *label,
                                size_t labels, const char *kind)
{
    size_t *first_with = memory_zeroed(labels, sizeof *first_with);
    struct name_set keys = {0};
    struct buffer key = {0};
    for (size_t g = 0; g < labels; g++) {
        key.length = 0;
        label_fold(&key, label[g]);
        const size_t known = keys.count, number = name_set_add(&keys, buffer_span(&key));
        if (number == known) {
            first_with[number] = g;
            continue;
        }
        notes_add(warnings, WARNING,
                  "%s: warning: '%.*s' and '%.*s' are read as two %s; if they are one, spell them alike",
                  record->position.file, SPAN_SHOWN(label[first_with[number]]), SPAN_SHOWN(label[g]), kind);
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

void note_first_sample(struct reading_notes *notes, const struct record *record, bool may_be_dates)
{
    const struct frame *frame = &record->sample.frame;
    if (frame->group_label)
        warn_of_like_labels(&notes->warnings, record, frame->group_label, frame->groups, "groups");
    if (frame->causes > 0)
        warn_of_like_labels(&notes->warnings, record, frame->cause_label, frame->causes, "causes");
    for (size_t i = 0; frame->covariates && i < frame->covariates->stages.columns; i++) {
        const struct covariate *column = &frame->covariates->stages.column[i];
        if (column->label && column->levels <= MAX_COEFFICIENTS)
            warn_of_like_labels(&notes->warnings, record, column->label, column->levels, "levels");
    }
    if (may_be_dates && times_are_like_dates(&record->sample))
        notes_add(
            &notes->warnings, WARNING,
            "%s:%ju: warning: the times are read as ages, but all look like dates that a spreadsheet "
            "has written as numbers; if they are, give each unit's end less its start, under 'time status'",
            record->position.file, (uintmax_t)record->position.line);
}

static void warn_of_terms(struct notes *warnings, const struct record *record, const struct layout *layout)
{
    const struct covariates *covariates = record->sample.frame.covariates;
    for (size_t i = 0; covariates->steps && i < covariates->steps->table.columns; i++)
        if (layout_find_column(layout, covariates->steps->table.column[i].name) != NO_COLUMN)
            notes_add(warnings, WARNING,
                      "%s: warning: %.*s is taken from the steps, and not from the column of that name",
                      record->position.file, SPAN_SHOWN(covariates->steps->table.column[i].name));
    for (const struct regression_term *term = covariates->terms->of;
         term < covariates->terms->of + covariates->terms->count; term++)
        if (term->name.length > 2 && span_is(span_from(term->name, term->name.length - 2), "-1") &&
            term->name.text[term->name.length - 3] != '^')
            notes_add(warnings, WARNING,
                      "warning: the term %.*s subtracts 1; to drop an intercept as R would, --fix it at 0",
                      SPAN_SHOWN(term->name));
}

void note_covariates(struct reading_notes *notes, const struct record *record, const struct layout *layout,
                     bool is_first)
{
    const struct covariates *covariates = record->sample.frame.covariates;
    if (!covariates || !covariates->terms)
        return;
    if (is_first)
        warn_of_terms(&notes->warnings, record, layout);
    struct buffer *levels = is_first ? &notes->first_levels : &notes->levels;
    levels->length = 0;
    for (size_t i = 0; i < covariates->stages.columns; i++)
        if (covariates->stages.column[i].label) {
            buffer_add(levels, covariates->stages.column[i].label[0]);
            buffer_put(levels, '\n');
        }
    if (!span_equal(buffer_span(levels), buffer_span(&notes->first_levels)))
        notes_add(&notes->warnings, WARNING,
                  "warning: a factor's first level is not the same in every replicate, and so neither is "
                  "what its coefficients are measured from");
}

void note_units(struct reading_notes *notes, const struct sample *sample)
{
    for (size_t i = 0; notes->inferred.length > 0 && i < sample->rows; i++)
        notes->units[sample->status[i]] += sample->count[i];
}

static void tell_inferred(struct span inferred, const double *units, struct notes *told)
{
    const double unseen = units[STATUS_LEFT] + units[STATUS_INTERVAL];
    struct buffer range = {0};
    if (unseen > 0)
        buffer_printf(&range, " (%.0f known only within a range)", unseen);
    notes_add(told, NOTE, "%.*s: %.0f failed%s, %.0f survived", (int)inferred.length, inferred.text,
              units[STATUS_FAIL] + unseen, buffer_text(&range), units[STATUS_RIGHT]);
    buffer_free(&range);
}

void reading_notes_tell(const struct reading_notes *notes, const char *codes, struct notes *told)
{
    if (notes->inferred.length > 0)
        tell_inferred(buffer_span(&notes->inferred), notes->units, told);
    if (notes->skipped > 0)
        notes_add(told, NOTE, "skipped %ju row%s with no readable time%s, the first at %s:%ju",
                  (uintmax_t)notes->skipped, notes->skipped > 1 ? "s" : "",
                  notes->lacks_covariate ? " or with a covariate missing" : "", notes->first_skipped.file,
                  (uintmax_t)notes->first_skipped.line);
    for (size_t i = 0; i < notes->warnings.texts.count; i++) {
        const struct span text = name_set_get(&notes->warnings.texts, i);
        notes_add(told, WARNING, "%.*s", (int)text.length, text.text);
    }
    for (struct span rest = codes ? span_of(codes) : (struct span){0}; rest.text;) {
        const struct span code = span_trim(span_cut(&rest, ',')), first_alike = failure_code_of(codes, code);
        if (first_alike.text && name_set_find(&notes->codes_met, first_alike) == notes->codes_met.count)
            notes_add(told, WARNING,
                      "warning: no row has the status '%.*s' that --failed names; check its spelling, as any "
                      "other status is a survivor",
                      SPAN_SHOWN(code));
    }
}

void reading_notes_free(struct reading_notes *notes)
{
    buffer_free(&notes->levels);
    buffer_free(&notes->first_levels);
    buffer_free(&notes->inferred);
    notes_free(&notes->warnings);
    name_set_free(&notes->codes_met);
}
