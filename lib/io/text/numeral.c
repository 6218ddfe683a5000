#include "io/text/numeral.h"

#include "base/number_text.h"
#include "io/text/fields.h"

#include <math.h>

enum { LONGEST_NUMERAL = 400, MOST_LETTERS = 8 };

/* The first character in ASCII, with d for a mark that can only be decimal and _ for one that can only group
 * thousands. Any other byte stays as it is. */
static char take_as_ascii(struct span *text)
{
    static const struct {
        const char *from;
        char to; /* a 0 stands for all ten digits: Arabic, Persian and full-width */
    } known[] = {{"\u0660", '0'}, {"\u06f0", '0'}, {"\uff10", '0'}, {"\u066b", 'd'},
                 {"\u066c", '_'}, {"\u060c", ','}, {"\u2212", '-'}, {"\u00a0", '_'},
                 {"\u202f", '_'}, {"\u2009", '_'}, {"\u2019", '_'}, {" ", '_'},
                 {"'", '_'},      {"\uff0e", '.'}, {"d", '?'},      {"_", '?'}};
    const char first = text->text[0];
    for (size_t i = 0; i < COUNT_OF(known) && !is_digit(first); i++) {
        const size_t last = first == known[i].from[0] ? strlen(known[i].from) - 1 : SIZE_MAX;
        if (text->length <= last || memcmp(text->text, known[i].from, last) != 0)
            continue;
        const int beyond = (unsigned char)text->text[last] - (unsigned char)known[i].from[last];
        if (beyond >= 0 && beyond < (known[i].to == '0' ? 10 : 1)) {
            *text = span_from(*text, last + 1);
            return (char)(known[i].to + beyond);
        }
    }
    *text = span_from(*text, 1);
    return first;
}

static struct span to_ascii(struct span text, char out[LONGEST_NUMERAL])
{
    size_t length = 0;
    text = span_from(text, span_starts(text, "'")); /* a spreadsheet's sign for a number kept as text */
    while (text.length > 0 && length < LONGEST_NUMERAL)
        out[length++] = take_as_ascii(&text);
    return (struct span){out, text.length ? 0 : length};
}

/* Thousands must be grouped as 1,234,567 or, as in India, 12,34,567. */
static bool read_with_mark(struct span ascii, char decimal, double *value)
{
    char plain[LONGEST_NUMERAL];
    size_t length = 0, run = 0, groups = 0, i = 0;
    if (ascii.length > 0 && (ascii.text[0] == '-' || ascii.text[0] == '+'))
        plain[length++] = ascii.text[i++];
    for (const size_t first = i; i < ascii.length; i++) {
        const char byte = ascii.text[i];
        if (is_digit(byte)) {
            plain[length++] = byte;
            run++;
        } else if (byte == '_' || byte == (decimal == '.' ? ',' : '.')) {
            if (run > 3 || run < (groups++ ? 2U : 1U) || ascii.text[first] == '0')
                return false;
            run = 0;
        } else {
            break;
        }
    }
    for (; i < ascii.length; i++) {
        const char byte = ascii.text[i];
        plain[length++] = (char)(byte == decimal || byte == 'd' ? '.' : byte == '.' ? '?' : byte);
    }
    return (groups == 0 || run == 3) && number_read((struct span){plain, length}, value);
}

static bool looks_like_date(struct span ascii)
{
    size_t digits = 0, joins = 0;
    for (size_t i = 0; i < ascii.length; i++) {
        digits += is_digit(ascii.text[i]);
        joins += i > 0 && strchr("/:-.", ascii.text[i]) ? (ascii.text[i] == ':' ? 2 : 1) : 0;
    }
    return digits >= 3 && joins >= 2 && digits + 8 >= ascii.length - joins / 2;
}

/* No number or date has many letters, or no digit. */
static bool is_plainly_text(struct span text)
{
    size_t letters = 0, digits = 0; /* or bytes that may be part of one */
    for (size_t i = 0; i < text.length && letters <= MOST_LETTERS; i++) {
        letters += is_letter(text.text[i]);
        digits += is_digit(text.text[i]) || (signed char)text.text[i] < 0;
    }
    return digits == 0 || letters > MOST_LETTERS;
}

enum numeral numeral_read(struct span text, enum decimal_mark mark, double *value)
{
    if ((mark == MARK_POINT || mark == MARK_LIKELY_POINT) && number_read(text, value))
        return NUMERAL_NUMBER;
    *value = NAN;
    if (text.length == 0 || span_among(text, "na n/a #n/a nan null none - -- . * ? \u2013 \u2014"))
        return NUMERAL_MISSING;
    if (span_among(text, "inf +inf infinity \u221e -inf -infinity")) {
        *value = text.text[0] == '-' ? -INFINITY : INFINITY;
        return NUMERAL_INFINITE;
    }
    if (is_plainly_text(text))
        return NUMERAL_TEXT;
    char room[LONGEST_NUMERAL];
    const struct span ascii = to_ascii(text, room);
    double with_comma = NAN;
    const bool by_point = read_with_mark(ascii, '.', value),
               by_comma = read_with_mark(ascii, ',', &with_comma);
    if (!by_point && !by_comma)
        return looks_like_date(ascii) ? NUMERAL_DATE : NUMERAL_TEXT;
    if (mark == MARK_POINT || (mark == MARK_LIKELY_POINT && !span_has(ascii, ',') && by_point))
        return by_point ? NUMERAL_NUMBER : NUMERAL_DOUBTFUL;
    if (mark == MARK_COMMA) {
        *value = with_comma;
        return by_comma ? NUMERAL_NUMBER : NUMERAL_DOUBTFUL;
    }
    return by_point && by_comma && *value == with_comma ? NUMERAL_NUMBER : NUMERAL_DOUBTFUL;
}

enum bound numeral_take_bound(struct span *text)
{
    if (text->length > 1 && text->text[text->length - 1] == '+') {
        *text = field_trim((struct span){text->text, text->length - 1});
        return BOUND_LOWER;
    }
    const size_t sign = inequality_length(*text);
    if (sign == 0)
        return BOUND_NONE;
    const bool is_upper = text->text[0] == '<' || span_starts(*text, "\u2264");
    *text = field_trim(span_from(*text, sign));
    return is_upper ? BOUND_UPPER : BOUND_LOWER;
}

enum numeral numeral_kind(struct span text)
{
    double value = 0;
    numeral_take_bound(&text);
    const enum numeral found = numeral_read(text, MARK_POINT, &value);
    return found == NUMERAL_DOUBTFUL ? NUMERAL_NUMBER : found;
}

void numeral_explain_fault(enum numeral found, const char *role, struct span text, struct error *error)
{
    error_set(error, EXIT_DATA, text.length ? "the %s '%.*s' " : "the %s%.*s ", role, SPAN_SHOWN(text));
    error_append(
        error, "%s",
        found == NUMERAL_MISSING    ? "is missing"
        : found == NUMERAL_INFINITE ? "is not finite"
        : found == NUMERAL_DOUBTFUL ? "has a mark that may be decimal or may separate thousands; say which "
                                      "is the decimal mark with --decimal point or --decimal comma"
        : found == NUMERAL_DATE
            ? "is a date or a clock time; subtract the start from it, and give the lifetime as a plain number"
            : "is not a number");
}

void mark_evidence_add(struct mark_evidence *evidence, struct span text, bool is_count)
{
    char room[LONGEST_NUMERAL];
    numeral_take_bound(&text);
    const struct span ascii = to_ascii(text, room);
    double with_point = 0, with_comma = 0;
    bool by_point = read_with_mark(ascii, '.', &with_point),
         by_comma = read_with_mark(ascii, ',', &with_comma);
    if (by_point && by_comma && is_count) {
        by_point = with_point == floor(with_point);
        by_comma = with_comma == floor(with_comma);
    } else if (by_point && by_comma) {
        evidence->short_whole =
            evidence->short_whole || (with_point == with_comma && fabs(with_point) < 1000);
        if (with_point != with_comma && ascii.length > 0 && ascii.text[ascii.length - 1] == '0')
            evidence->zero_ended[span_has(ascii, '.')] = true;
    }
    evidence->point = evidence->point || (by_point && !by_comma);
    evidence->comma = evidence->comma || (by_comma && !by_point);
}

enum decimal_mark mark_evidence_verdict(const struct mark_evidence *evidence, char separator)
{
    if (evidence->point || evidence->comma)
        return evidence->point ? MARK_POINT : MARK_COMMA;
    /* A format that writes 950 would write a decimal 1,200 as 1,2. */
    if (evidence->short_whole && evidence->zero_ended[0] && !evidence->zero_ended[1])
        return MARK_POINT;
    return separator == ';' || separator == SEPARATOR_ARABIC ? MARK_UNKNOWN : MARK_LIKELY_POINT;
}

bool range_is_of_dates(double smallest, double largest)
{
    return (smallest >= 32874 && largest < 51136) || (smallest > 19900100 && largest < 20400000);
}
