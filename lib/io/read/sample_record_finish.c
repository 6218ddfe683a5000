/* From rows as they came to a sample with its frame. */
#include "io/read/sample_record.h"
#include "io/text/label.h"
#include "plan/apply.h"
#include "sample/rank_history.h"

/* Returns each group's new number. */
static const uint32_t *order_groups(const struct record_builder *builder, struct frame *frame,
                                    struct arena *arena)
{
    frame->groups = builder->named_groups ? builder->groups.count : 1;
    uint32_t *number = arena_zeroed(arena, frame->groups, sizeof *number);
    if (!builder->named_groups)
        return number;
    struct span *label = NULL, *sorted = arena_take(arena, frame->groups, sizeof *sorted);
    const size_t *order = builder_group_order(builder, &label, arena);
    for (size_t g = 0; g < frame->groups; g++) {
        sorted[g] = span_kept(label[order[g]], arena);
        number[order[g]] = (uint32_t)g;
    }
    frame->group_label = sorted;
    return number;
}

/* Systems go by group and then by label. Where parts gave one label to two, they are numbered afresh. */
static const uint32_t *order_systems(const struct record_builder *builder, const uint32_t *group_number,
                                     struct frame *frame, struct arena *arena)
{
    const size_t count = builder->system_keys.count;
    struct span *label = arena_take(arena, count, sizeof *label);
    size_t *next = arena_zeroed(arena, frame->groups + 1, sizeof *next);
    for (size_t i = 0; i < count; i++) {
        label[i] = name_set_get(&builder->system_labels, builder->system[i].label);
        next[group_number[builder->system[i].group] + 1]++;
    }
    for (size_t g = 0; g < frame->groups; g++)
        next[g + 1] += next[g];
    const bool afresh = (builder->parts > 1 && builder->system_labels.count < count) ||
                        (builder->named_systems &&
                         name_set_find(&builder->system_labels, span_of("")) < builder->system_labels.count);
    const size_t *order = afresh ? NULL : labels_order(label, count, arena);
    struct system *system = arena_take(arena, count, sizeof *system);
    uint32_t *number = arena_zeroed(arena, count + 1, sizeof *number);
    for (size_t rank = 0; rank < count; rank++) {
        const size_t i = order ? order[rank] : rank, group = group_number[builder->system[i].group];
        number[i + 1] = (uint32_t)next[group]++;
        system[number[i + 1]] =
            (struct system){afresh ? span_of(arena_printf(arena, "%zu", i + 1)) : span_kept(label[i], arena),
                            group, builder->system[i].load};
    }
    frame->systems = count;
    frame->system = system;
    return number;
}

/* Rows with no system, in a sample that has some, make one in each group, and count as one more part. */
static void give_every_row_a_system(struct record_builder *builder)
{
    struct sample *sample = &builder->record->sample;
    const size_t parts = builder->parts;
    struct error unused;
    for (size_t i = 0; builder->system_keys.count > 0 && i < sample->rows; i++) {
        struct row row = sample_row(sample, i);
        if (row.system != 0)
            continue;
        builder->parts = parts + 1;
        builder->part.units = &builder->options->sizes;
        builder_find_system(builder, (struct span){0}, NULL, &row, &unused);
        sample_set(sample, i, &row);
    }
}

static void renumber(struct record_builder *builder)
{
    struct record *record = builder->record;
    struct sample *sample = &record->sample;

    give_every_row_a_system(builder);
    sample->frame = (struct frame){0};
    const uint32_t *group = order_groups(builder, &sample->frame, &record->arena);
    const uint32_t *system =
        builder->system_keys.count ? order_systems(builder, group, &sample->frame, &record->arena) : NULL;
    /* With no negative time, an interval or a watch that starts at 0 has no start. */
    const bool from_birth = record->negative.line == 0;
    for (size_t i = 0; (sample->detailed || group[0] != 0) && i < sample->rows; i++) {
        struct row row = sample_row(sample, i);
        row.group = group[row.group];
        row.system = system ? system[row.system] : 0;
        if (from_birth && row.entry == 0)
            row.entry = NO_ENTRY;
        if (from_birth && row.status == STATUS_INTERVAL && row.time == 0) {
            row.status = STATUS_LEFT;
            row.time = fmin(row.upper, row.horizon);
            row.upper = NAN;
        }
        sample_set(sample, i, &row);
    }
}

static bool size_of_system(const struct record_builder *builder, size_t index, double *size,
                           struct error *error)
{
    const struct frame *frame = &builder->record->sample.frame;
    const struct system *system = &frame->system[index];
    const struct number_list *units = builder->part.units;
    if (builder->options->sizes.count > 0)
        return size_from_list(&builder->options->sizes, frame, system->group, index, size, error);
    if (!system->load && !(units && units->count == frame->systems && frame->groups == frame->systems))
        return bad_data(error, "ranks do not say how many units were on test; pass the input through "
                               "censor-apply -n N, with no plan");
    *size = system->load ? (double)system->load->count : units->item[index];
    return true;
}

static bool expand_ranks(struct record_builder *builder, struct error *error)
{
    struct record *record = builder->record;
    struct sample *sample = &record->sample;
    if (!sample_is_complete(sample))
        return bad_data(error, "the sample is censored already, but with ranks or -n it must hold only the "
                               "failures that were seen");
    const struct rows *rows = sample_split(sample, BY_SYSTEM, &record->arena);
    sample_clear(sample);
    for (size_t s = 0; s < sample->frame.systems; s++) {
        double size = 0;
        if (rows[s].count == 0)
            return bad_data(error, "a system has no failure that was seen");
        for (size_t i = 0; builder->numbers == BY_POSITION && !builder->has_gaps && i < rows[s].count; i++)
            rows[s].row[i].count = (double)i + 1;
        if (!size_of_system(builder, s, &size, error) ||
            !ranks_to_rows(rows[s], size, sample, &record->arena, error))
            return false;
    }
    return true;
}

static bool check_loads(struct record *record, struct error *error)
{
    if (!sample_has_load(&record->sample))
        return true;
    const struct arena_mark mark = arena_mark(&record->arena);
    const struct frame *frame = &record->sample.frame;
    const struct rows *rows = sample_split(&record->sample, BY_SYSTEM, &record->arena);
    for (size_t s = 0; s < frame->systems; s++) {
        struct history history;
        const char *fault = frame->system[s].load
                                ? history_read(rows[s], frame->system[s].load, &history, &record->arena)
                                : NULL;

        if (fault)
            return bad_data(error, "loads need a test that only stops or misses ranks, but %s", fault);
    }
    arena_release(&record->arena, mark);
    return true;
}

static const struct plan *plan_of(const struct record_builder *builder)
{
    static const struct plan own_ranks = {.kind = &plan_own_ranks, .t = NAN, .t1 = -INFINITY, .t2 = INFINITY};
    const struct sample *sample = &builder->record->sample;
    const bool one_test_each = builder->parts == 1 || sample->frame.systems > 0;
    if (builder->numbers != BY_COUNT)
        return &own_ranks;
    if (builder->plan_said && one_test_each && (builder->plans_agree || builder->plans_pick_ranks))
        return builder->plans_agree ? builder->part.plan : &own_ranks;
    return sample_is_complete(sample) ? &plan_of_complete_sample : NULL;
}

static bool check_horizons(const struct record_builder *builder, struct error *error)
{
    const struct sample *sample = &builder->record->sample;
    const char *other = builder->numbers != BY_COUNT ? "ranks or -n"
                        : sample_has_load(sample)    ? "loads"
                        : builder->plan_said         ? "a plan"
                                                     : NULL;
    return !other || !sample_has_horizon(sample) ||
           bad_data(error, "horizons cannot go with %s, for which all the units on test must be known",
                    other);
}

static bool model_suits(const struct true_model *model, const struct frame *frame)
{
    bool suits = model->groups == frame->groups && model->causes == frame->causes;
    for (size_t i = 0; suits && i < model->causes; i++)
        suits = span_equal(model->cause[i].label, frame->cause_label[i]);
    return suits;
}

static bool finish(struct record_builder *builder, struct error *error)
{
    struct record *record = builder->record;
    if (record->sample.rows == 0)
        return bad_data(error, "the sample has no units");
    renumber(builder);
    if (!check_horizons(builder, error) ||
        !cause_reader_finish(&builder->causes, &record->sample, &record->arena, error))
        return false;
    if (builder->numbers != BY_COUNT && !expand_ranks(builder, error))
        return false;
    struct frame *frame = &record->sample.frame;
    if (!builder->named_systems && !sample_has_load(&record->sample))
        frame->systems = 0;
    frame->plan = plan_of(builder);
    if (record->model && !model_suits(record->model, frame))
        record->model = NULL;
    if (frame->plan && !plan_suits_systems(frame->plan, frame->systems, error))
        return bad_data(error, "'#: scheme' lists %zu plans, but the sample has %zu systems",
                        frame->plan->parts, frame->systems);
    return check_loads(record, error);
}

bool builder_finish(struct record_builder *builder, struct error *error)
{
    return builder_close_part(builder, error) &&
           (finish(builder, error) || error_at(error, builder->record->position));
}
