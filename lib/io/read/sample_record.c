/* Collects rows, and checks them against the units that the directives promise. */
#include "io/read/sample_record.h"

#include "io/text/label.h"
#include "num/vector.h"

#include <stdlib.h>

void record_free(struct record *record)
{
    sample_free(&record->sample);
    condition_store_free(&record->conditions);
    arena_free(&record->arena);
    directive_table_hold(&record->table, NULL);
}

void builder_start(struct record_builder *builder, struct record *record)
{
    sample_clear(&record->sample);
    arena_reset(&record->arena);
    record->negative = (struct file_position){0};
    record->first_failed.time = INFINITY;
    record->last_failing.time = record->last_alive.time = -INFINITY;
    builder->record = record;
    name_set_clear(&builder->groups);
    name_set_clear(&builder->system_keys);
    name_set_clear(&builder->system_labels);
    cause_reader_start(&builder->causes);
    builder->parts = 0;
    builder->numbers = BY_COUNT;
    builder->named_groups = builder->named_systems = builder->has_gaps = builder->plan_said = false;
    builder->plans_agree = builder->plans_pick_ranks = true;
}

void builder_free(struct record_builder *builder)
{
    name_set_free(&builder->groups);
    name_set_free(&builder->system_keys);
    name_set_free(&builder->system_labels);
    buffer_free(&builder->scratch);
    cause_reader_free(&builder->causes);
    free(builder->system);
}

const size_t *builder_group_order(const struct record_builder *builder, struct span **label,
                                  struct arena *arena)
{
    *label = arena_take(arena, builder->groups.count, sizeof **label);
    for (size_t g = 0; g < builder->groups.count; g++)
        (*label)[g] = name_set_get(&builder->groups, g);
    return labels_order(*label, builder->groups.count, arena);
}

static bool check_units(const struct record_builder *builder, struct error *error)
{
    const struct sample *sample = &builder->record->sample;
    const struct number_list *promised = builder->part.units;
    const size_t first = builder->part_start, groups = builder->groups.count;
    const double total = sample->rows > first ? vector_sum(sample->count + first, sample->rows - first) : 0;
    size_t present = 1;
    bool agree = total == number_list_sum(promised);
    if (agree && promised->count > 1 && groups > 0) {
        struct span *label = NULL;
        const size_t *order = builder_group_order(builder, &label, &builder->record->arena);
        double *units = arena_zeroed(&builder->record->arena, groups, sizeof *units);
        for (size_t i = first; i < sample->rows; i++)
            units[sample->detailed ? sample->detail[i].group : 0] += sample->count[i];
        present = 0;
        for (size_t g = 0; g < groups; g++)
            if (units[order[g]] > 0 &&
                (present >= promised->count || units[order[g]] != promised->item[present++]))
                return bad_data(error,
                                "group %.*s has %.0f units, which is not what '#: units' says; it lists the "
                                "groups in order of label",
                                SPAN_SHOWN(label[order[g]]), units[order[g]]);
    }
    return agree || bad_data(error,
                             "the sample that starts here has %.0f units, but '#: units' says %.0f; was the "
                             "stream cut short, or were rows added or removed?",
                             total, number_list_sum(promised));
}

bool builder_close_part(struct record_builder *builder, struct error *error)
{
    return builder->parts == 0 || !builder->part.units || builder->numbers != BY_COUNT ||
           check_units(builder, error) || error_at(error, builder->part_position);
}

bool builder_open_part(struct record_builder *builder, const struct directives *directives,
                       struct file_position position, struct error *error)
{
    struct record *record = builder->record;
    if (!builder_close_part(builder, error))
        return false;
    const bool first = builder->parts++ == 0;
    if (first)
        record->position = position;
    record->model = first || record->model == directives->model ? directives->model : NULL;
    record->seed = first ? directives->seed : NULL;
    builder->plans_agree = builder->plans_agree && (first || builder->part.plan == directives->plan);
    builder->plans_pick_ranks =
        builder->plans_pick_ranks && directives->plan && plan_picks_ranks(directives->plan);
    builder->plan_said = builder->plan_said || directives->plan;
    builder->part = *directives;
    builder->part_start = record->sample.rows;
    builder->part_position = position;
    return true;
}

bool builder_find_group(struct record_builder *builder, struct span label, struct row *row,
                        struct error *error)
{
    if (builder->record->sample.rows > 0 && builder->named_groups != (label.text != NULL))
        return bad_data(
            error,
            "some of the sample's rows have a group and some have none; give every file a group column");
    builder->named_groups = label.text;
    if (!label.text)
        return true;
    if (label.length == 0)
        return bad_data(error, "the group is missing; every row needs its label");
    builder->scratch.length = 0;
    label_encode(&builder->scratch, label);
    row->group = (uint32_t)name_set_add(&builder->groups, buffer_span(&builder->scratch));
    return row->group < MAX_GROUPS ||
           bad_data(error, "more than the limit of 1,000 groups; is the group column the right one?");
}

/* A part with its own `units` has systems of its own, whatever their labels. */
bool builder_find_system(struct record_builder *builder, struct span label, const struct number_list *load,
                         struct row *row, struct error *error)
{
    if (label.text && label.length == 0)
        return bad_data(error, "the system is missing; every row needs its label");
    struct buffer *key = &builder->scratch;
    const size_t within[] = {builder->part.units ? builder->parts : 0, row->group},
                 known = builder->system_keys.count;
    key->length = 0;
    buffer_add(key, (struct span){(const char *)within, sizeof within});
    label_encode(key, label);
    const size_t number = name_set_add(&builder->system_keys, buffer_span(key));
    if (number == known) {
        builder->system =
            memory_grow(builder->system, &builder->system_capacity, known + 1, sizeof *builder->system);
        builder->system[number] = (struct open_system){
            row->group, load,
            name_set_add(&builder->system_labels, span_from(buffer_span(key), sizeof within)), 0};
    }
    row->system = (uint32_t)number + 1;
    builder->named_systems = builder->named_systems || label.text;
    const struct number_list *earlier = builder->system[number].load;
    return earlier == load || (earlier && load && number_list_equal(earlier, load)) ||
           bad_data(error, "this system's earlier rows came under another '#: load'; give each system its "
                           "own label in a 'system' column");
}

bool builder_add(struct record_builder *builder, const struct row *row, struct file_position position,
                 struct error *error)
{
    struct record *record = builder->record;
    if (record->sample.rows >= MAX_ROWS)
        return bad_data(
            error,
            "more than the limit of 10^8 rows in a sample; put equal rows together with a count column");
    const bool negative = row->time < 0 || (row->time == 0 && row->status == STATUS_LEFT) ||
                          (row->entry < 0 && row->entry != NO_ENTRY);
    if (negative && record->negative.line == 0)
        record->negative = position;
    record_note_extremes(record, row, position);
    sample_add(&record->sample, row);
    return true;
}
