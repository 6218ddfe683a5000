#include "io/read/rows_with_covariates.h"

#include "base/number_text.h"

enum { USE_TIME = -1, USE_REP = -2, USE_KEY = -3, USE_NONE = -4 };

struct scanned_line {
    double time;
    uint64_t key[KEY_BYTES / 8];
};

static bool is_plain(char byte)
{
    return byte > '\'' && byte < 0x7f;
}

/* A key must be one that the slow way has read, so it may hold more: a label's blanks, or their codes. */
static bool may_be_in_key(char byte)
{
    return byte == ' ' || byte == '%';
}

/* Returns the next line, or NULL if this one is not plain. */
static inline const char *scan_line(const struct covariate_rows *rows, const char *at, const char *end,
                                    uint64_t rep, struct scanned_line *line, double *value)
{
    *line = (struct scanned_line){0};
    char *key = (char *)line->key;
    line->time = 0;
    for (size_t i = 0; i < rows->fields; i++) {
        const int use = rows->use[i];
        const char *start = at;
        if (use >= USE_TIME) {
            at = number_scan_padded(at, end, use == USE_TIME ? &line->time : &value[use]);
        } else if (use == USE_REP) {
            uint64_t number = 0;
            for (; is_digit(*at) && at < start + 18; at++)
                number = 10 * number + (uint64_t)(*at - '0');
            at = number == rep ? at : NULL;
        } else {
            while ((is_plain(*at) || (use == USE_KEY && may_be_in_key(*at))) && *at != rows->separator[0])
                at++;
            if (use == USE_KEY && key + (at - start) >= (char *)line->key + KEY_BYTES)
                return NULL;
            for (const char *byte = start; use == USE_KEY && byte <= at; byte++)
                *key++ = *byte;
        }
        if (!at || at == start ||
            (i + 1 < rows->fields ? *at != rows->separator[0] && *at != rows->separator[1] : *at != '\n'))
            return NULL;
        at++;
    }
    return line->time > 0 ? at : NULL;
}

static size_t slot_of(const uint64_t *key)
{
    const uint64_t mixed = ((key[0] + 3 * key[1]) ^ (5 * key[2] + 7 * key[3])) * UINT64_C(0x9e3779b97f4a7c15);
    return (size_t)(mixed >> 40) % KNOWN_KEYS;
}

/* A first column may name a row of totals, so it is never passed over; nor is a remark, where causes alone
 * have not shown a status. */
static int use_of_field(const struct layout *layout, size_t field)
{
    if (field == layout->column[ROLE_TIME] || field == layout->column[ROLE_REP])
        return field == layout->column[ROLE_TIME] ? USE_TIME : USE_REP;
    return field == 0 || layout_uses(layout, field) || field == layout->second_status ||
                   (layout->may_hide_status && layout->cause_shows_status) ||
                   layout->gap_means_survivor >> field & 1
               ? USE_KEY
               : USE_NONE;
}

static bool assign_uses(struct covariate_rows *rows, const struct covariate_reader *reader,
                        const struct layout *layout)
{
    const char separator = (char)(layout->separator == SEPARATOR_TABS ? '\t' : layout->separator);
    if (layout->columns > MAX_FAST_FIELDS || separator == SEPARATOR_ARABIC)
        return false;
    rows->fields = layout->columns;
    rows->separator[0] = separator;
    rows->separator[1] = (char)(separator == SEPARATOR_BLANKS ? '\t' : separator);
    rows->labels = 0;
    for (size_t field = 0; field < rows->fields; field++)
        rows->use[field] = use_of_field(layout, field);
    for (size_t i = 0; i < reader->columns; i++) {
        const size_t field = reader->source[i].field;
        const bool is_label = reader->label[i].text;
        if (layout_has_role_in(layout, field) || rows->use[field] >= 0 ||
            (is_label && rows->labels == COUNT_OF(rows->label_column)))
            return false;
        for (size_t j = 0; j < rows->labels; j++)
            if (reader->source[rows->label_column[j]].field == field)
                return false;
        rows->use[field] = is_label ? USE_KEY : (int)i;
        if (is_label)
            rows->label_column[rows->labels++] = i;
    }
    rows->generation = ++rows->generations;
    return true;
}

/* A number in a column that began with a word must go the slow way, which counts each kind. */
static bool has_its_labels(const struct covariate_rows *rows, const struct covariate_reader *reader)
{
    for (size_t j = 0; j < rows->labels; j++)
        if (!reader->label[rows->label_column[j]].text)
            return false;
    return true;
}

void covariate_rows_learn(struct covariate_rows *rows, const struct covariate_reader *reader,
                          const struct layout *layout, struct span line, const struct row *row, uint64_t rep)
{
    struct scanned_line scanned;
    double value[MAX_COVARIATES];
    if ((rows->generation == 0 && !assign_uses(rows, reader, layout)) || !has_its_labels(rows, reader) ||
        !scan_line(rows, line.text, line.text + line.length, rep, &scanned, value) ||
        scanned.time != row->time)
        return;
    struct known_key *known = &rows->known[slot_of(scanned.key)];
    memcpy(known->text, scanned.key, sizeof known->text);
    known->generation = rows->generation;
    known->row = *row;
    for (size_t j = 0; j < rows->labels; j++)
        known->level[j] = reader->value[rows->label_column[j]];
}

void covariate_rows_read(const struct covariate_rows *rows, struct covariate_reader *reader,
                         struct input *input, struct record *record)
{
    const struct span unread = input_unread(input);
    const char *at = unread.text, *end = at + unread.length;
    struct sample *sample = &record->sample;
    const size_t before = sample->rows;
    while (rows->generation != 0 && at < end && sample->rows < MAX_ROWS) {
        struct scanned_line line;
        const char *next = scan_line(rows, at, end, record->rep, &line, reader->value);
        const struct known_key *known = next ? &rows->known[slot_of(line.key)] : NULL;
        if (!known || known->generation != rows->generation ||
            memcmp(known->text, line.key, sizeof line.key) != 0 || line.time >= known->row.horizon)
            break;
        for (size_t j = 0; j < rows->labels; j++)
            reader->value[rows->label_column[j]] = known->level[j];
        struct row row = known->row;
        row.time = line.time;
        if (reader->columns > 0)
            row.condition = covariate_reader_take_values(reader, &record->conditions, input->position);
        sample_add(sample, &row);
        input->position.line++;
        at = next;
    }
    input->at += (size_t)(at - unread.text);
    for (size_t field = 0; sample->rows > before && field < rows->fields; field++)
        if (rows->use[field] >= 0)
            reader->source[rows->use[field]].numbers.count += sample->rows - before;
    for (size_t j = 0; sample->rows > before && j < rows->labels; j++)
        reader->source[rows->label_column[j]].words.count += sample->rows - before;
}
