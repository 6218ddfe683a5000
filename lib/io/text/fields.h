/* Lines cut into fields. */
#ifndef CENSOR_IO_TEXT_FIELDS_H
#define CENSOR_IO_TEXT_FIELDS_H

#include "base/memory.h"
#include "base/span.h"

/* Besides any one character. */
enum { SEPARATOR_BLANKS = ' ', SEPARATOR_TABS = '\1' /* a run of tabs */, SEPARATOR_ARABIC = '\2' };
#define ARABIC_SEMICOLON "\u061b"

enum { MAX_FIELDS = 16384 };

struct fields {
    struct span *of; /* trimmed and without their quotes, inside which a quote is still doubled */
    size_t count, capacity;
};

/* Stops after MAX_FIELDS + 1. */
void fields_split(struct fields *fields, struct span line, char separator);

/* The same for tabs, but quicker; the line must have eight bytes after it. False, with the fields spoilt,
 * unless it is printable ASCII with no spaces or quotes and the fields have room for it. */
bool fields_split_plain(struct fields *fields, struct span line);
void fields_free(struct fields *fields);

/* Empty beyond the last. */
static inline struct span fields_get(const struct fields *fields, size_t i)
{
    return i < fields->count ? fields->of[i] : span_of("");
}

/* The count without empty fields at the end. */
size_t fields_used(const struct fields *fields);

/* Also takes off no-break spaces and the marks of text direction. */
struct span field_trim(struct span text);

/* The length of the "[12]" or "[12,]" with which R starts a line that it prints; else 0. */
size_t row_index_length(struct span line);

/* The length of the sign that starts "<5" or ">= 40", with the spaces after it; else 0. */
size_t inequality_length_in_full(struct span text);

static inline size_t inequality_length(struct span text)
{
    return text.length == 0 || is_digit(text.text[0]) || is_letter(text.text[0])
               ? 0
               : inequality_length_in_full(text);
}

/* Nothing but blanks, separators and empty quotes, or a ruled line. */
bool line_is_empty(struct span line);

/* A line that starts with #, unless that is a spreadsheet's error value such as #N/A, or a label that
 * CSV has quoted. */
bool line_is_comment(struct span line);

/* Takes the next item off a line of a list; its text is NULL when there is none. */
struct span list_take_item(struct span *rest, bool commas_separate);

#endif
