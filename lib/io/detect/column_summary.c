#include "io/detect/column_summary.h"

#include <math.h>

enum { ROWS_COMPARED = 30 };

/* Such as "5 Jan 2024", "2024-01" or "1/2024". */
static bool has_month_and_year(struct span text)
{
    if (text.length < 5 || text.length > 20 ||
        !(is_digit(text.text[0]) || is_digit(text.text[text.length - 1])))
        return false;
    const bool has_year = memmem(text.text, text.length, "20", 2) || memmem(text.text, text.length, "19", 2);
    return name_hints_at(text, HINT_MONTH) ||
           (has_year && text.length < 8 && (span_has(text, '/') || text.text[4] == '-'));
}

static void add_text(struct column *column, struct span text)
{
    struct span below = text;
    const struct span above = span_trim(span_cut(&below, '/'));
    const bool is_ratio = below.text && numeral_is_number(above) && numeral_is_number(span_trim(below));
    column->shares += is_ratio || span_has(text, '%');
    column->has_none_out_of = column->has_none_out_of || (is_ratio && span_is(above, "0"));
    column->months += has_month_and_year(text);
    column->bounds += numeral_is_bound(text) && numeral_is_number(text);
}

/* What databases and spreadsheets write where there is no date. */
static bool stands_for_no_date(struct span date)
{
    static const char *const years[] = {"9999", "0000", "1899", "1900"};
    for (size_t i = 0; i < COUNT_OF(years); i++) {
        const char *at = memmem(date.text, date.length, years[i], strlen(years[i]));
        if (at && (at == date.text || strchr("/-", at[-1])))
            return true;
    }
    return false;
}

static void add_value(struct column *column, struct span text)
{
    double value = 0;
    const enum numeral kind = numeral_read_either(text, &value);
    value = kind == NUMERAL_NUMBER ? value : NAN;
    const bool is_whole = value == floor(value);
    const enum status_word word = kind == NUMERAL_TEXT ? status_word_of(text) : WORD_UNKNOWN;
    column->filled += kind != NUMERAL_MISSING;
    column->numbers += kind == NUMERAL_NUMBER || (kind != NUMERAL_MISSING && numeral_is_number(text));
    column->wholes += is_whole && value >= 0;
    column->zeros += value == 0;
    column->dates += kind == NUMERAL_DATE;
    column->gaps +=
        kind == NUMERAL_MISSING || span_is(text, "NaT") || (kind == NUMERAL_DATE && stands_for_no_date(text));
    column->has_true = column->has_true || word == WORD_TRUE || value == 1;
    column->has_failure = column->has_failure || word == WORD_FAIL;
    if (kind == NUMERAL_TEXT)
        add_text(column, text);
    column->words += word < WORD_TRUE;
    column->truths += word == WORD_TRUE || word == WORD_FALSE || value == 0 || value == 1;
    column->codes += is_whole && value >= -1 && value <= 2;
    column->has_one = column->has_one || value == 1;
    column->has_two = column->has_two || value == 2;
    column->has_t = column->has_t || span_is_any_case(text, "T");
    column->rises = column->rises && is_whole && (isnan(column->last) || value > column->last);
    column->counts_rows =
        column->counts_rows && column->rises && (isnan(column->last) || value == column->last + 1);
    column->least_step = fmin(column->least_step, value - column->last);
    column->most_step = fmax(column->most_step, value - column->last);
    column->smallest = fmin(column->smallest, value);
    column->largest = fmax(column->largest, value);
    column->sum += kind == NUMERAL_NUMBER ? value : 0;
    column->last = value;
}

static struct column column_of(const struct first_rows *rows, size_t index)
{
    const struct span name = fields_get(&rows->names, index);
    struct column column = {rows,
                            index,
                            name,
                            meaning_of_name(name),
                            counted_by_name(name),
                            .smallest = NAN,
                            .largest = NAN,
                            .least_step = NAN,
                            .most_step = NAN,
                            .last = NAN,
                            .rises = rows->count > 2,
                            .counts_rows = rows->count > 2};
    struct span seen[ROWS_COMPARED];
    for (size_t i = 0; i < rows->count; i++) {
        const struct span text = fields_get(&rows->of[i], index);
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

struct table_summary table_summary_of(struct layout *layout, const struct first_rows *rows,
                                      struct arena *arena)
{
    struct column *column = arena_take(arena, layout->columns, sizeof *column);
    for (size_t i = 0; i < layout->columns; i++)
        column[i] = column_of(rows, i);
    return (struct table_summary){.begin = column,
                                  .end = column + layout->columns,
                                  .rows = rows->count,
                                  .named = rows->names.count > 0,
                                  .layout = layout,
                                  .options = layout->options};
}

const struct column *column_for(const struct table_summary *table, enum role role)
{
    static const struct column absent = {.name = {"", 0}, .meaning.role = ROLES};
    return layout_has(table->layout, role) ? &table->begin[table->layout->column[role]] : &absent;
}

double column_number(const struct column *column, size_t row)
{
    double value = 0;
    const struct span text = fields_get(&column->rows->of[row], column->index);
    return numeral_read_either(text, &value) == NUMERAL_NUMBER ? value : NAN;
}

bool column_is_serial(const struct column *column)
{
    return column->name.length == 0 || column->counts_rows ||
           (column->meaning.role == ROLES &&
            text_holds_word(column->name, "id no number serial sn unit item specimen sample row"));
}

void offer_column(const struct column *column, enum role role, struct error *error)
{
    const struct span name = column->name;
    bool is_usable =
        name.length > 0 && name.length <= 60 && !span_has(name, '\'') && !span_has(name, INNER_BREAK);
    for (size_t i = 0; is_usable && i < column->index; i++) {
        const struct span earlier = column->rows->names.of[i];
        is_usable = earlier.length != name.length || strncasecmp(earlier.text, name.text, name.length) != 0;
    }
    if (is_usable)
        error_append(error, " --%s '%.*s'", role_name[role], SPAN_SHOWN(name));
    else
        error_append(error, " --%s %zu", role_name[role], column->index + 1);
}
