#include "io/column.h"

#include <math.h>

enum { ROWS_COMPARED = 30 };

static void add_value(struct column *column, struct span text)
{
    double value = 0;
    const enum numeral kind = numeral_read(text, span_has(text, ',') ? MARK_COMMA : MARK_POINT, &value);
    value = kind == NUMERAL_NUMBER ? value : NAN;
    const bool is_whole = kind == NUMERAL_NUMBER && value == floor(value);
    const enum status_word word = kind == NUMERAL_TEXT ? status_word_of(text) : WORD_UNKNOWN;
    column->filled += kind != NUMERAL_MISSING;
    column->numbers += kind == NUMERAL_NUMBER || (kind != NUMERAL_MISSING && numeral_is_number(text));
    column->wholes += is_whole && value >= 0;
    column->zeros += is_whole && value == 0;
    column->dates += kind == NUMERAL_DATE;
    column->words += word < WORD_TRUE;
    column->truths += word == WORD_TRUE || word == WORD_FALSE || (is_whole && (value == 0 || value == 1));
    column->codes += is_whole && value >= -1 && value <= 2;
    column->has_one = column->has_one || (is_whole && value == 1);
    column->has_two = column->has_two || (is_whole && value == 2);
    column->has_t = column->has_t || span_is_any_case(text, "T");
    column->rises = column->rises && is_whole && (isnan(column->last) || value > column->last);
    column->counts_rows =
        column->counts_rows && column->rises && (isnan(column->last) || value == column->last + 1);
    column->largest = fmax(column->largest, value);
    column->sum += kind == NUMERAL_NUMBER ? value : 0;
    column->last = value;
}

static struct column column_of(const struct sheet *sheet, size_t index)
{
    const struct span name = fields_get(&sheet->names, index);
    struct column column = {name,        meaning_of_name(name),    .largest = NAN,
                            .last = NAN, .rises = sheet->rows > 2, .counts_rows = sheet->rows > 2};
    struct span seen[ROWS_COMPARED];
    for (size_t i = 0; i < sheet->rows; i++) {
        const struct span text = fields_get(&sheet->row[i], index);
        const bool compared = i < ROWS_COMPARED || column.distinct < 3;
        size_t same = 0;
        while (compared && same < column.distinct && !span_equal(text, seen[same]))
            same++;
        column.repeats = column.repeats || (compared && same < column.distinct);
        if (compared && same == column.distinct)
            seen[column.distinct++] = text;
        add_value(&column, text);
    }
    return column;
}

struct columns columns_of_sheet(const struct sheet *sheet, size_t count, struct arena *arena)
{
    struct column *of = arena_take(arena, count, sizeof *of);
    for (size_t i = 0; i < count; i++)
        of[i] = column_of(sheet, i);
    return (struct columns){of, count, sheet->rows, sheet->names.count > 0};
}

bool column_is_serial(const struct column *column)
{
    return column->name.length == 0 || column->counts_rows ||
           (column->meaning.role == ROLES &&
            text_holds_word(column->name, "id no number serial sn unit item specimen sample row"));
}
