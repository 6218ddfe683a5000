#include "io/read/cause_reader.h"

#include "io/text/label.h"
#include "io/text/numeral.h"

void cause_reader_start(struct cause_reader *reader)
{
    name_set_clear(&reader->labels);
    reader->listed = NULL;
    reader->as_listed = reader->named = false;
}

void cause_reader_free(struct cause_reader *reader)
{
    name_set_free(&reader->labels);
    buffer_free(&reader->scratch);
}

static bool is_masked(struct span field)
{
    double unused = 0;
    return numeral_read(field, MARK_POINT, &unused) == NUMERAL_MISSING || span_is_any_case(field, "unknown");
}

/* Refuses a label that would not be read back as a cause. */
static bool causes_add(struct name_set *causes, struct span label, size_t *number, struct error *error)
{
    const size_t known = causes->count;
    *number = name_set_add(causes, label);
    if (*number < known)
        return true;
    if (is_masked(label) || span_has(label, '|'))
        return bad_data(error, "'%.*s' cannot name a cause, as it stands for one that is not known",
                        SPAN_SHOWN(label));
    if (span_is(label, "all"))
        return bad_data(error, "a cause cannot be named 'all', which results use for the unit; rename it, or "
                               "write NA if the failure may be from any");
    return known < MAX_CAUSES ||
           bad_data(error, "'%.*s' is one cause more than the limit of %d; put the rare ones together",
                    SPAN_SHOWN(label), MAX_CAUSES);
}

bool causes_read_one(struct name_set *causes, struct span text, struct error *error)
{
    struct buffer label = {0};
    label_from_directive(&label, span_trim(text));
    const size_t known = causes->count;
    size_t number = 0;
    const bool good = causes_add(causes, buffer_span(&label), &number, error);
    buffer_free(&label);
    return good && (number == known || bad_data(error, "the cause '%.*s' comes twice", SPAN_SHOWN(text)));
}

bool causes_read_list(struct name_set *causes, struct span text, struct error *error)
{
    while (text.text)
        if (!causes_read_one(causes, span_cut(&text, ','), error))
            return false;
    return true;
}

bool cause_reader_follow(struct cause_reader *reader, const struct name_set *listed, struct error *error)
{
    if (listed == reader->listed)
        return true;
    reader->listed = listed;
    reader->as_listed = reader->labels.count == 0;
    size_t unused = 0;
    for (size_t i = 0; listed && i < listed->count; i++)
        if (!causes_add(&reader->labels, name_set_get(listed, i), &unused, error))
            return false;
    return true;
}

static bool is_listed(const struct name_set *listed, struct span label, struct error *error)
{
    if (!listed || name_set_find(listed, label) < listed->count)
        return true;
    error_set(error, EXIT_DATA, "the cause '%.*s' is not among those of '#: causes'", SPAN_SHOWN(label));
    for (size_t i = 0; i < listed->count; i++)
        error_append(error, "%s %.*s", i ? "," : ", which are", SPAN_SHOWN(name_set_get(listed, i)));
    return false;
}

bool cause_reader_take(struct cause_reader *reader, struct span field, uint32_t *causes, struct error *error)
{
    *causes = ANY_CAUSE;
    if (is_masked(field))
        return true;
    for (struct span rest = field; rest.text;) {
        size_t number = 0;
        reader->scratch.length = 0;
        label_encode(&reader->scratch, span_trim(span_cut(&rest, '|')));
        const struct span label = buffer_span(&reader->scratch);
        if (!is_listed(reader->listed, label, error) || !causes_add(&reader->labels, label, &number, error))
            return false;
        *causes |= UINT32_C(1) << number;
    }
    return true;
}

bool cause_reader_finish(const struct cause_reader *reader, struct sample *sample, struct arena *arena,
                         struct error *error)
{
    const size_t count = reader->labels.count;
    if (!reader->named)
        return true;
    if (count == 0)
        return bad_data(error, "no failure has a known cause; check that --cause names the right column, or "
                               "leave it out");
    struct span came[MAX_CAUSES], *label = arena_take(arena, count, sizeof *label);
    for (size_t i = 0; i < count; i++)
        came[i] = name_set_get(&reader->labels, i);
    const size_t *order = labels_order(came, count, arena);
    uint32_t bit[MAX_CAUSES];
    for (size_t i = 0; i < count; i++) {
        label[i] = span_kept(came[order[i]], arena);
        bit[order[i]] = UINT32_C(1) << i;
    }
    sample->frame.causes = count;
    sample->frame.cause_label = label;
    for (size_t i = 0; sample->detailed && i < sample->rows; i++) {
        uint32_t causes = 0;
        for (uint32_t rest = sample->detail[i].causes; rest; rest &= rest - 1)
            causes |= bit[__builtin_ctz(rest)];
        sample->detail[i].causes = frame_cause_set(&sample->frame, causes);
    }
    return true;
}
