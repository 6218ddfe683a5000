/* Decides which column is which. */
#include "base/number_text.h"
#include "io/detect/count_tables.h"

static bool offer_columns(const struct table_summary *table, struct error *error)
{
    layout_offer_columns(table->layout, error);
    return false;
}

/* A covariate is given no role unasked, unless it has that of a stream's own name. */
static void set_covariates_aside(const struct table_summary *table)
{
    struct layout *layout = table->layout;
    if (layout->wanted.count > 0)
        layout->is_covariate = memory_zeroed(layout->columns + 1, sizeof *layout->is_covariate);
    for (size_t i = 0; i < layout->wanted.count; i++) {
        const size_t column = layout_find_column(layout, layout->wanted.name[i]);
        if (column != NO_COLUMN &&
            !span_among(table->begin[column].name, "time status count upper entry rep system"))
            layout->is_covariate[column] = true;
    }
}

static bool take_named(const struct table_summary *table, enum role role, const char *name,
                       struct error *error)
{
    struct layout *layout = table->layout;
    size_t column = 0;
    while (column < layout->columns && !span_is_any_case(table->begin[column].name, name))
        column++;
    uint64_t number = 0;
    if (column == layout->columns) {
        if (role != ROLE_TIME && strcmp(name, "none") == 0)
            return true;
        if (!number_read_whole(span_of(name), &number) || number < 1 || number > layout->columns) {
            error_set(error, EXIT_USAGE, "--%s %.60s is not a column's header, nor a number from 1 to %zu",
                      role_name[role], name, layout->columns);
            return offer_columns(table, error);
        }
        column = (size_t)number - 1;
    }
    if (layout_uses(layout, column))
        return bad_usage(error, "--%s %.60s names a column that another option has taken", role_name[role],
                         name);
    layout->column[role] = column;
    return true;
}

/* A stream's column, which a directive announces. An option may name another, or none. */
static bool take_announced(const struct table_summary *table, enum role role, struct error *error)
{
    struct layout *layout = table->layout;
    size_t column = NO_COLUMN;
    layout_count_columns(layout, span_of(role_name[role]), &column);
    if (!table->options->column[role]) {
        if (column == NO_COLUMN || layout_uses(layout, column))
            return bad_data(error,
                            "a directive announces a column '%s', but there is none%s; give --%s none "
                            "to do without it",
                            role_name[role], column == NO_COLUMN ? "" : " that is free", role_name[role]);
        layout->column[role] = column;
    }
    if (role == ROLE_CAUSE)
        layout->has_own_cause = column != NO_COLUMN && layout->column[role] == column;
    return true;
}

static bool values_agree(const struct column *column)
{
    /* A first column that could be serial numbers is not taken for counts unasked. */
    const bool may_be_serial =
        column->counts_rows || (column->index == 0 && column->distinct > 2 && !column->repeats);
    const size_t fitting = column->meaning.role == ROLE_STATUS ? column->words : column->numbers;
    return fitting == column->filled && fitting > 0 && !(column->meaning.role == ROLE_COUNT && may_be_serial);
}

static enum certainty certainty_in_role(const struct column *column, enum role role)
{
    const enum certainty certainty = column->meaning.certainty;
    if (column->meaning.role != role || certainty <= DOUBTFUL)
        return NOT_KNOWN;
    if (certainty == OWN_NAME && role != ROLE_TIME)
        return OWN_NAME;
    if (certainty == IF_VALUES_AGREE && role != ROLE_TIME)
        return values_agree(column) ? IF_VALUES_AGREE : NOT_KNOWN;
    /* A column that has none of the right kind of value yields to one that has. */
    const size_t fitting = column->numbers + (role == ROLE_STATUS ? column->words + column->truths : 0);
    if (fitting == 0 && column->filled > 0)
        return role == ROLE_TIME || role == ROLE_STATUS || (column->dates > 0 && role != ROLE_ENTRY)
                   ? IF_VALUES_AGREE
                   : NOT_KNOWN;
    return certainty == OWN_NAME ? OWN_NAME : COMMON_NAME;
}

static bool take_known(const struct table_summary *table, enum role role, struct error *error)
{
    enum certainty best = NOT_KNOWN;
    const struct column *chosen = NULL, *rival = NULL;
    for (const struct column *column = table->begin; column < table->end; column++) {
        const enum certainty certainty =
            column_is_left_out(table, column) ? certainty_in_role(column, role) : NOT_KNOWN;
        if (certainty > best) {
            best = certainty;
            chosen = column;
            rival = NULL;
        } else if (certainty == best && best != NOT_KNOWN) {
            rival = column;
        }
    }
    table->layout->column[role] = chosen ? chosen->index : NO_COLUMN;
    if (!rival)
        return true;
    error_set(error, EXIT_DATA, "both '%.*s' and '%.*s' could be the %s column; ", SPAN_SHOWN(chosen->name),
              SPAN_SHOWN(rival->name), role_name[role]);
    if (role <= ROLE_LOWER)
        error_append(error, "choose with --%s COL", role_name[role == ROLE_LOWER ? ROLE_TIME : role]);
    else
        error_append(error, "rename one");
    return false;
}

/* Goes on after a role that has two columns, and keeps the first such error. */
static bool take_all_known(const struct table_summary *table, struct error *error)
{
    struct error later;
    bool good = true;
    for (size_t role = 0; role < ROLES && table->named; role++) {
        const size_t option = role == ROLE_LOWER ? ROLE_TIME : role;
        if (!layout_has(table->layout, (enum role)role) &&
            (option >= NAMED_ROLES || !table->options->column[option]))
            good = take_known(table, (enum role)role, good ? error : &later) && good;
    }
    return good;
}

/* The only column of numbers that is left, or NO_COLUMN. */
static size_t only_numbers(const struct table_summary *table)
{
    size_t found = NO_COLUMN;
    for (const struct column *column = table->begin; column < table->end; column++) {
        if (!column_is_left_out(table, column) || column->numbers + column->dates == 0 ||
            (table->named && column->name.length == 0))
            continue;
        if (found != NO_COLUMN || (column->counts_rows && table->layout->columns > 2))
            return NO_COLUMN;
        found = column->index;
    }
    return found;
}

/* A lower end is the time column of a file that has an upper end too. */
static bool settle_time(const struct table_summary *table, struct error *error)
{
    struct layout *layout = table->layout;
    size_t *index = layout->column;
    const struct column *time = column_for(table, ROLE_TIME), *lower = column_for(table, ROLE_LOWER),
                        *upper = column_for(table, ROLE_UPPER);
    const bool is_covariate = lower->meaning.certainty == OWN_NAME && upper->meaning.certainty == OWN_NAME &&
                              time->meaning.certainty == IF_VALUES_AGREE;
    const bool has_time = layout_has(layout, ROLE_TIME) && !is_covariate,
               has_lower = layout_has(layout, ROLE_LOWER), has_upper = layout_has(layout, ROLE_UPPER);
    if (has_lower && has_upper && has_time && time->meaning.certainty != OWN_NAME && lower->numbers > 0)
        return bad_data(error,
                        "the lifetimes could be in '%.*s' or between '%.*s' and '%.*s'; choose with --time "
                        "COL and --upper COL",
                        SPAN_SHOWN(time->name), SPAN_SHOWN(lower->name), SPAN_SHOWN(upper->name));
    layout->since_inspection = has_lower && has_time && !has_upper && lower->filled > 0 &&
                               layout_has(layout, ROLE_STATUS) &&
                               text_holds_word(lower->name, "inspected inspection");
    if (layout->since_inspection) {
        index[ROLE_UPPER] = index[ROLE_TIME];
        index[ROLE_TIME] = index[ROLE_LOWER];
    } else if (has_lower && !has_time &&
               (has_upper || span_among(lower->name, "min"))) { /* alone, that is minutes */
        index[ROLE_TIME] = index[ROLE_LOWER];
    } else if (has_upper && !table->options->column[ROLE_UPPER] && upper->meaning.certainty != OWN_NAME) {
        if (!has_time && layout_has(layout, ROLE_ENTRY))
            index[ROLE_TIME] = index[ROLE_UPPER];
        if (!span_among(upper->name, "time2 t2") && time->meaning.role != ROLE_LOWER)
            index[ROLE_UPPER] = NO_COLUMN;
    }
    index[ROLE_LOWER] = NO_COLUMN;
    if (!layout_has(layout, ROLE_TIME))
        index[ROLE_TIME] = only_numbers(table);
    if (layout_has(layout, ROLE_TIME))
        return true;
    error_set(error, EXIT_DATA, "no column is known to hold the times; name it with --time COL");
    return offer_columns(table, error);
}

/* Between two ends and with no status, "Failures" can only be the count. */
static void settle_count(const struct table_summary *table)
{
    for (const struct column *column = table->begin; column < table->end; column++)
        if (role_is_open(table, ROLE_COUNT) && column->meaning.role == ROLE_COUNT &&
            column->meaning.polarity == POLARITY_FAILED && column_is_left_out(table, column))
            table->layout->column[ROLE_COUNT] = column->index;
}

static void settle_second_status(const struct table_summary *table)
{
    for (const struct column *column = table->begin; column < table->end; column++) {
        const enum polarity polarity = polarity_of_status(column->name);
        const bool is_status =
            column->meaning.role == ROLE_STATUS && column->meaning.certainty >= COMMON_NAME &&
            (polarity != POLARITY_UNKNOWN || text_holds_word(column->name, "censor censoring"));
        if (is_status && column->words + column->truths == column->filled &&
            column_is_left_out(table, column)) {
            table->layout->second_status = column->index;
            table->layout->second_polarity = polarity;
            return;
        }
    }
}

/* Whether the causes, in place of a status, are seen to mark survivors. Warns where that is in doubt. */
static bool causes_mark_survivors(const struct table_summary *table)
{
    const struct column *cause = column_for(table, ROLE_CAUSE);
    struct span like_label = {0};
    bool marks = false, has_gaps = false, has_like_labels = false;
    for (size_t row = 0; row < table->rows; row++) {
        const struct span text = fields_get(&cause->rows->of[row], cause->index);
        const bool survived = cause_marks_survivor(text),
                   is_short = (text.length == 1 && is_letter(text.text[0])) || span_among(text, "left right");
        marks = marks || survived;
        has_gaps = has_gaps || (numeral_kind(text) == NUMERAL_MISSING && !span_is(text, "?"));
        has_like_labels = has_like_labels || (is_short && !survived);
        like_label = is_short && survived ? text : like_label;
    }
    struct notes *warnings = &table->layout->warnings;
    if (like_label.text && has_like_labels)
        notes_add(warnings, WARNING,
                  "the cause '%.*s' is read as a survivor; if it is a cause, add a column 'status', or give "
                  "--status none if every unit failed",
                  SPAN_SHOWN(like_label));
    if (has_gaps && !marks && column_for(table, ROLE_TIME)->bounds == 0)
        notes_add(warnings, WARNING,
                  "a row with no cause is read as a failure from any; if such units survived, write none for "
                  "their cause, and else give --status none");
    return marks;
}

static void settle_status(const struct table_summary *table)
{
    struct layout *layout = table->layout;
    const struct column *status = column_for(table, ROLE_STATUS);
    layout->cause_shows_status = role_is_open(table, ROLE_STATUS) && layout_has(layout, ROLE_CAUSE);
    layout->may_hide_status = role_is_open(table, ROLE_STATUS) && !layout_has(layout, ROLE_UPPER) &&
                              !layout_has(layout, ROLE_RANK) &&
                              !(layout->cause_shows_status && causes_mark_survivors(table));
    layout->polarity = polarity_of_status(status->name);
    layout->f_is_false = status->has_t;
    layout->status_is_mode = column_is_mode(status);
    layout->blank_may_fail = !layout->status_is_mode && !status->has_failure &&
                             status->counted != COUNTS_FAILURES &&
                             !(status->has_true && layout->polarity == POLARITY_FAILED);
    if (layout_has(layout, ROLE_STATUS) && !table->options->column[ROLE_STATUS] && !table->options->failed)
        settle_second_status(table);
}

static void settle_mark(struct layout *layout, const struct first_rows *rows)
{
    static const enum role numeric[] = {ROLE_TIME, ROLE_UPPER, ROLE_ENTRY, ROLE_HORIZON, ROLE_COUNT};
    struct mark_evidence evidence = {0};
    for (size_t i = 0; i < rows->count && !evidence.point; i++)
        for (size_t j = 0; j < COUNT_OF(numeric); j++)
            mark_evidence_add(&evidence, fields_get(&rows->of[i], layout->column[numeric[j]]),
                              numeric[j] == ROLE_COUNT);
    for (size_t column = 0; layout->is_covariate && column < layout->columns; column++)
        for (size_t i = 0; layout->is_covariate[column] && i < rows->count && !evidence.point; i++)
            mark_evidence_add(&evidence, fields_get(&rows->of[i], column), false);
    layout->mark = mark_evidence_verdict(&evidence, layout->separator);
}

static void describe(struct layout *layout, const struct first_rows *rows)
{
    struct buffer *words = &layout->inferred;
    const char *failed = layout->options->failed;
    const size_t status = layout->column[ROLE_STATUS];
    const bool coded =
        layout_has(layout, ROLE_STATUS) && status_word_of(fields_get(rows->of, status)) >= WORD_TRUE;
    bool inferred = coded || layout->mark == MARK_COMMA ||
                    (layout->cause_shows_status && !layout_has(layout, ROLE_UPPER)) ||
                    (!layout_has(layout, ROLE_STATUS) && layout->columns > 1 &&
                     !layout_has(layout, ROLE_UPPER) && !layout_uses(layout, layout->columns - 1));
    for (size_t role = 0; role < ROLES; role++) {
        if (!layout_has(layout, (enum role)role))
            continue;
        const struct span name = fields_get(&rows->names, layout->column[role]);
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
        if (role == ROLE_STATUS && (failed || coded))
            buffer_printf(words, " (%.60s is a failure)",
                          failed                                ? failed
                          : layout->polarity == POLARITY_FAILED ? "1 or true"
                                                                : "0 or false");
    }
    if (layout->mark == MARK_COMMA)
        buffer_puts(words, ", decimal commas");
    if (!inferred)
        words->length = 0;
}

static bool assign(const struct table_summary *table, struct error *error)
{
    struct layout *layout = table->layout;
    const struct reading_options *options = table->options;
    for (size_t role = 0; role < NAMED_ROLES; role++)
        if (options->column[role] && !take_named(table, (enum role)role, options->column[role], error))
            return false;
    if ((layout->wanted.cause && !take_announced(table, ROLE_CAUSE, error)) ||
        (layout->wanted.horizon && !take_announced(table, ROLE_HORIZON, error)))
        return false;
    set_covariates_aside(table);
    if (!options->column[ROLE_STATUS] && !columns_are_not_by_outcome(table, error))
        return false;
    const bool known = take_all_known(table, error);
    const bool is_mere_order =
        options->sizes.count == 0 && column_for(table, ROLE_RANK)->meaning.certainty != OWN_NAME;
    if (layout_has(layout, ROLE_STATUS) || layout_has(layout, ROLE_UPPER) || is_mere_order)
        layout->column[ROLE_RANK] = NO_COLUMN;
    const bool settled = known && settle_time(table, error);
    if (layout_has(layout, ROLE_UPPER) && !layout_has(layout, ROLE_STATUS))
        settle_count(table);
    settle_status(table);
    layout->may_be_dates = !name_gives_unit_of_use(column_for(table, ROLE_TIME)->name);
    /* No choice of columns reads a table of counts, so that refusal replaces one that asks for a choice. */
    return check_counts(table, error) && settled && check_ambiguity(table, error);
}

bool layout_assign_roles(struct layout *layout, const struct first_rows *rows, struct error *error)
{
    layout->columns = rows->names.count ? rows->names.count : layout->columns;
    if (layout->columns > MAX_FIELDS)
        return bad_data(error, "more than %d columns", MAX_FIELDS);
    struct arena arena = {0};
    const struct table_summary table = table_summary_of(layout, rows, &arena);
    for (size_t i = 0; table.named && i < layout->columns; i++) {
        buffer_add(&layout->names, table.begin[i].name);
        buffer_put(&layout->names, '\n');
    }
    const bool good = assign(&table, error);
    arena_free(&arena);
    if (!good)
        return false;
    if (layout->options->mark == MARK_LIKELY_POINT)
        settle_mark(layout, rows);
    describe(layout, rows);
    return true;
}
