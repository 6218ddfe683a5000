/* Decides which column is which, and refuses where that would be a guess. */
#include "base/number.h"
#include "io/layout.h"

/* What a column's values are like. */
struct traits {
    size_t filled, numbers, dates, words, truths, ones_and_twos, distinct; /* `distinct` stops at 3 */
    bool has_two, has_t, counts_rows;
};

static struct traits traits_of(const struct sheet *sheet, size_t column)
{
    struct traits traits = {.counts_rows = sheet->rows > 2};
    struct span seen[3];
    for (size_t i = 0; i < sheet->rows; i++) {
        const struct span text = fields_get(&sheet->row[i], column);
        if (traits.distinct < 3 && !(traits.distinct > 0 && span_equal(text, seen[0])) &&
            !(traits.distinct > 1 && span_equal(text, seen[1])))
            seen[traits.distinct++] = text;
        double value = 0;
        const enum numeral kind = numeral_read(text, MARK_POINT, &value);
        const enum status_word word = kind == NUMERAL_MISSING ? WORD_UNKNOWN : status_word_of(text);
        traits.filled += kind != NUMERAL_MISSING;
        traits.numbers += numeral_is_number(text);
        traits.dates += kind == NUMERAL_DATE;
        traits.words += word < WORD_TRUE;
        traits.truths += word == WORD_TRUE || word == WORD_FALSE;
        traits.ones_and_twos +=
            kind == NUMERAL_NUMBER && (value == 0 || value == 1 || value == 2 || value == -1);
        traits.has_two = traits.has_two || (kind == NUMERAL_NUMBER && value == 2);
        traits.has_t = traits.has_t || span_is_any_case(text, "T");
        traits.counts_rows = traits.counts_rows && kind == NUMERAL_NUMBER && value == (double)i + 1;
    }
    return traits;
}

static bool is_taken(const struct layout *layout, size_t column)
{
    for (size_t role = 0; role < ROLES; role++)
        if (layout->column[role] == column)
            return true;
    return false;
}

static bool offer_columns(const struct sheet *sheet, struct error *error)
{
    for (size_t i = 0; i < sheet->names.count && i < 40; i++)
        error_append(error, "%s '%.*s'", i ? "," : "; the columns are", SPAN_SHOWN(sheet->names.of[i]));
    return false;
}

static bool take_named(struct layout *layout, const struct sheet *sheet, enum role role, const char *name,
                       struct error *error)
{
    size_t column = 0;
    while (column < sheet->names.count && !span_is_any_case(sheet->names.of[column], name))
        column++;
    uint64_t number = 0;
    if (column == sheet->names.count) {
        if (role != ROLE_TIME && strcmp(name, "none") == 0)
            return true;
        if (!number_read_whole(span_of(name), &number) || number < 1 || number > layout->columns) {
            error_set(error, EXIT_USAGE, "--%s %.60s is not a column's header, nor a number from 1 to %zu",
                      role_name[role], name, layout->columns);
            return offer_columns(sheet, error);
        }
        column = (size_t)number - 1;
    }
    if (is_taken(layout, column))
        return bad_usage(error, "--%s %.60s names a column that another option has taken", role_name[role],
                         name);
    layout->column[role] = column;
    return true;
}

static enum certainty claim(const struct layout *layout, const struct sheet *sheet, size_t column,
                            enum role role)
{
    const struct meaning meaning = meaning_of_name(sheet->names.of[column]);
    if (meaning.role != role || is_taken(layout, column))
        return NOT_KNOWN;
    if (meaning.certainty == OWN_NAME && role != ROLE_TIME)
        return OWN_NAME;
    const struct traits traits = traits_of(sheet, column);
    if (meaning.certainty == IF_VALUES_AGREE)
        return (role == ROLE_STATUS  ? traits.words
                : traits.counts_rows ? 0
                                     : traits.numbers) == traits.filled &&
                       traits.filled > 0
                   ? IF_VALUES_AGREE
                   : NOT_KNOWN;
    /* A column of dates or words yields to one of numbers. */
    if (role != ROLE_STATUS && traits.numbers == 0 && traits.filled > 0)
        return role == ROLE_TIME || traits.dates > 0 ? IF_VALUES_AGREE : NOT_KNOWN;
    return meaning.certainty;
}

static bool take_known(struct layout *layout, const struct sheet *sheet, enum role role, struct error *error)
{
    enum certainty best = NOT_KNOWN;
    size_t chosen = NO_COLUMN, rival = NO_COLUMN;
    for (size_t column = 0; column < sheet->names.count; column++) {
        const enum certainty certainty = claim(layout, sheet, column, role);
        if (certainty > best) {
            best = certainty;
            chosen = column;
            rival = NO_COLUMN;
        } else if (certainty == best && best != NOT_KNOWN) {
            rival = column;
        }
    }
    layout->column[role] = chosen;
    if (rival == NO_COLUMN)
        return true;
    error_set(error, EXIT_DATA, "both '%.*s' and '%.*s' could be the %s column; ",
              SPAN_SHOWN(sheet->names.of[chosen]), SPAN_SHOWN(sheet->names.of[rival]), role_name[role]);
    if (role <= ROLE_LOWER)
        error_append(error, "choose with --%s COL", role_name[role == ROLE_LOWER ? ROLE_TIME : role]);
    else
        error_append(error, "rename one");
    return false;
}

/* The only column of numbers that is left, or NO_COLUMN. */
static size_t only_numbers(const struct layout *layout, const struct sheet *sheet)
{
    size_t found = NO_COLUMN;
    for (size_t column = 0; column < layout->columns; column++) {
        const struct traits traits = is_taken(layout, column) ? (struct traits){0} : traits_of(sheet, column);
        if (traits.numbers + traits.dates == 0 ||
            (sheet->names.count > 0 && fields_get(&sheet->names, column).length == 0))
            continue;
        if (found != NO_COLUMN || (traits.counts_rows && layout->columns > 2))
            return NO_COLUMN;
        found = column;
    }
    return found;
}

static bool is_own_name(const struct layout *layout, const struct sheet *sheet, enum role role)
{
    return meaning_of_name(fields_get(&sheet->names, layout->column[role])).certainty == OWN_NAME;
}

/* A lower end is the time column of a file that has an upper end too. */
static bool settle_time(struct layout *layout, const struct sheet *sheet,
                        const struct reading_options *options, struct error *error)
{
    size_t *column = layout->column;
    const bool named = options->column[ROLE_TIME],
               paired = layout_has(layout, ROLE_LOWER) && layout_has(layout, ROLE_UPPER);
    if (paired && !named && layout_has(layout, ROLE_TIME) && !is_own_name(layout, sheet, ROLE_TIME) &&
        traits_of(sheet, column[ROLE_LOWER]).numbers > 0)
        return bad_data(error,
                        "the lifetimes could be in '%.*s' or between '%.*s' and '%.*s'; choose with --time "
                        "COL and --upper COL",
                        SPAN_SHOWN(sheet->names.of[column[ROLE_TIME]]),
                        SPAN_SHOWN(sheet->names.of[column[ROLE_LOWER]]),
                        SPAN_SHOWN(fields_get(&sheet->names, column[ROLE_UPPER])));
    if (paired && !layout_has(layout, ROLE_TIME)) {
        column[ROLE_TIME] = column[ROLE_LOWER];
    } else if (!options->column[ROLE_UPPER] && layout_has(layout, ROLE_UPPER) &&
               !is_own_name(layout, sheet, ROLE_UPPER)) {
        const bool second_time = span_among(sheet->names.of[column[ROLE_UPPER]], "time2 t2"),
                   is_pair = named &&
                             meaning_of_name(fields_get(&sheet->names, column[ROLE_TIME])).role == ROLE_LOWER;
        if (!layout_has(layout, ROLE_TIME) && layout_has(layout, ROLE_ENTRY))
            column[ROLE_TIME] = column[ROLE_UPPER];
        if (!second_time && !is_pair)
            column[ROLE_UPPER] = NO_COLUMN;
    }
    column[ROLE_LOWER] = NO_COLUMN;
    if (!layout_has(layout, ROLE_TIME))
        column[ROLE_TIME] = only_numbers(layout, sheet);
    if (layout_has(layout, ROLE_TIME))
        return true;
    error_set(error, EXIT_DATA, "no column is known to hold the times; name it with --time COL");
    return offer_columns(sheet, error);
}

static bool could_be_status(const struct traits *traits, size_t rows)
{
    return traits->filled > 0 &&
           (traits->words + traits->truths == traits->filled || traits->ones_and_twos == traits->filled ||
            2 * traits->words > rows || (traits->words > 0 && traits->distinct < 3) ||
            (traits->distinct == 2 && rows > 2 && traits->numbers == 0));
}

static bool settle_status(struct layout *layout, const struct sheet *sheet,
                          const struct reading_options *options, struct error *error)
{
    if (!layout_has(layout, ROLE_STATUS)) {
        const bool implied =
            options->column[ROLE_STATUS] || layout_has(layout, ROLE_UPPER) || layout_has(layout, ROLE_RANK);
        for (size_t column = 0; column < sheet->names.count && !implied; column++) {
            const struct traits traits =
                is_taken(layout, column) ? (struct traits){0} : traits_of(sheet, column);
            if (could_be_status(&traits, sheet->rows) && (column > 0 || sheet->names.of[0].length > 0))
                return bad_data(error,
                                "no column is known to hold the status, but '%.*s' might; name it with "
                                "--status COL, or give --status none if every unit failed",
                                SPAN_SHOWN(sheet->names.of[column]));
        }
        return !options->failed ||
               bad_usage(error, "--failed needs a status column; name it with --status COL");
    }
    const struct span name = fields_get(&sheet->names, layout->column[ROLE_STATUS]);
    const struct meaning meaning = meaning_of_name(name);
    const struct traits traits = traits_of(sheet, layout->column[ROLE_STATUS]);
    /* A column that the user has called the status is read as one named so, unless its name says otherwise.
     */
    layout->polarity = meaning.role == ROLE_STATUS ? meaning.polarity : POLARITY_FAILED;
    layout->f_is_false = traits.has_t;
    if (options->failed)
        return true;
    if (traits.has_two && traits.ones_and_twos == traits.filled)
        return bad_data(error,
                        "column '%.*s' has the code 2, and programs differ on what that means; give the code "
                        "of a failure with --failed CODE",
                        SPAN_SHOWN(name));
    if (traits.truths > 0 && layout->polarity == POLARITY_UNKNOWN)
        return bad_data(error,
                        "under '%.*s', a 1 or a yes could mean a failure or a survivor; give the code of a "
                        "failure with --failed CODE",
                        SPAN_SHOWN(name));
    return true;
}

static void settle_mark(struct layout *layout, const struct sheet *sheet)
{
    static const enum role numeric[] = {ROLE_TIME, ROLE_UPPER, ROLE_ENTRY, ROLE_COUNT};
    struct mark_evidence evidence = {0};
    for (size_t i = 0; i < sheet->rows && !evidence.point; i++)
        for (size_t j = 0; j < COUNT_OF(numeric); j++)
            mark_evidence_add(&evidence, fields_get(&sheet->row[i], layout->column[numeric[j]]),
                              numeric[j] == ROLE_COUNT);
    layout->mark = mark_evidence_verdict(&evidence, layout->separator);
}

static void describe(struct layout *layout, const struct sheet *sheet, const struct reading_options *options)
{
    struct buffer *words = &layout->inferred;
    const size_t status = layout->column[ROLE_STATUS];
    const bool coded =
        layout_has(layout, ROLE_STATUS) && status_word_of(fields_get(sheet->row, status)) >= WORD_TRUE;
    bool inferred = coded || layout->mark == MARK_COMMA ||
                    (!layout_has(layout, ROLE_STATUS) && layout->columns > 1 &&
                     !layout_has(layout, ROLE_UPPER) && !is_taken(layout, layout->columns - 1));
    for (size_t role = 0; role < ROLES; role++) {
        if (!layout_has(layout, (enum role)role))
            continue;
        const struct span name = fields_get(&sheet->names, layout->column[role]);
        const char *part =
            role_name[role == ROLE_TIME && layout_has(layout, ROLE_UPPER) && !span_is(name, "time")
                          ? ROLE_LOWER
                          : role];
        inferred = inferred || !span_is(name, part);
        buffer_printf(words, "%s%s from ", words->length ? ", " : "", part);
        if (name.length > 0)
            buffer_printf(words, "'%.*s'", SPAN_SHOWN(name));
        else
            buffer_printf(words, "column %zu", layout->column[role] + 1);
        if (role == ROLE_STATUS && (options->failed || coded))
            buffer_printf(words, " (%.60s is a failure)",
                          options->failed                       ? options->failed
                          : layout->polarity == POLARITY_FAILED ? "1 or true"
                                                                : "0 or false");
    }
    if (layout->mark == MARK_COMMA)
        buffer_puts(words, ", decimal commas");
    if (!inferred)
        words->length = 0;
}

bool layout_assign_roles(struct layout *layout, const struct sheet *sheet,
                         const struct reading_options *options, struct error *error)
{
    layout->columns = sheet->names.count ? sheet->names.count : layout->columns;
    if (layout->columns > MAX_FIELDS)
        return bad_data(error, "more than %d columns", MAX_FIELDS);
    for (size_t role = 0; role < NAMED_ROLES; role++)
        if (options->column[role] &&
            !take_named(layout, sheet, (enum role)role, options->column[role], error))
            return false;
    for (size_t role = 0; role < ROLES && sheet->names.count > 0; role++) {
        const size_t option = role == ROLE_LOWER ? ROLE_TIME : role;
        const bool named = option < NAMED_ROLES && options->column[option];
        if (!named && !take_known(layout, sheet, (enum role)role, error))
            return false;
    }
    if (layout_has(layout, ROLE_RANK) && (layout_has(layout, ROLE_STATUS) || layout_has(layout, ROLE_UPPER)))
        layout->column[ROLE_RANK] = NO_COLUMN;
    if (!settle_time(layout, sheet, options, error) || !settle_status(layout, sheet, options, error))
        return false;
    if (options->mark == MARK_LIKELY_POINT)
        settle_mark(layout, sheet);
    layout->last_is_unused = !is_taken(layout, layout->columns - 1);
    describe(layout, sheet, options);
    return true;
}
