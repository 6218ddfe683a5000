/* Collects rows, and checks them against the units that the directives promise. */
#include "io/read/record.h"

#include "io/text/label.h"
#include "num/vector.h"

#include <stdlib.h>

void record_free(struct record *record)
{
    sample_free(&record->sample);
    arena_free(&record->arena);
    shelf_hold(&record->shelf, NULL);
}

bool record_is_positive(const struct record *record, const char *family, struct error *error)
{
    if (record->negative.line == 0)
        return true;
    error_set(error, EXIT_DATA,
              "a negative time, or a failure before time 0, which %.60s cannot give; mend it, or use normal, "
              "sev or exp2",
              family);
    return error_at(error, record->negative);
}

void assembly_start(struct assembly *assembly, struct record *record)
{
    sample_clear(&record->sample);
    arena_reset(&record->arena);
    record->negative = (struct file_position){0};
    assembly->record = record;
    name_set_clear(&assembly->groups);
    name_set_clear(&assembly->system_keys);
    name_set_clear(&assembly->system_labels);
    assembly->parts = 0;
    assembly->named_groups = assembly->named_systems = assembly->by_rank = assembly->by_place =
        assembly->has_gaps = assembly->plan_said = false;
    assembly->plans_agree = assembly->plans_pick_ranks = true;
}

void assembly_free(struct assembly *assembly)
{
    name_set_free(&assembly->groups);
    name_set_free(&assembly->system_keys);
    name_set_free(&assembly->system_labels);
    buffer_free(&assembly->scratch);
    free(assembly->system);
}

const size_t *assembly_group_order(const struct assembly *assembly, struct span **label, struct arena *arena)
{
    *label = arena_take(arena, assembly->groups.count, sizeof **label);
    for (size_t g = 0; g < assembly->groups.count; g++)
        (*label)[g] = name_set_get(&assembly->groups, g);
    return labels_order(*label, assembly->groups.count, arena);
}

static bool check_units(const struct assembly *assembly, struct error *error)
{
    const struct sample *sample = &assembly->record->sample;
    const struct number_list *promised = assembly->part.units;
    const size_t first = assembly->part_start, groups = assembly->groups.count;
    const double total = sample->rows > first ? vector_sum(sample->count + first, sample->rows - first) : 0;
    size_t present = 1;
    bool agree = total == number_list_sum(promised);
    if (agree && promised->count > 1 && groups > 0) {
        struct span *label = NULL;
        const size_t *order = assembly_group_order(assembly, &label, &assembly->record->arena);
        double *units = arena_zeroed(&assembly->record->arena, groups, sizeof *units);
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

bool assembly_close_part(struct assembly *assembly, struct error *error)
{
    return assembly->parts == 0 || !assembly->part.units || assembly->by_rank || assembly->by_place ||
           check_units(assembly, error) || error_at(error, assembly->part_position);
}

bool assembly_open_part(struct assembly *assembly, const struct directives *directives,
                        struct file_position position, struct error *error)
{
    struct record *record = assembly->record;
    if (!assembly_close_part(assembly, error))
        return false;
    const bool first = assembly->parts++ == 0;
    if (first)
        record->position = position;
    record->model = first || record->model == directives->model ? directives->model : NULL;
    record->seed = first ? directives->seed : NULL;
    assembly->plans_agree = assembly->plans_agree && (first || assembly->part.plan == directives->plan);
    assembly->plans_pick_ranks =
        assembly->plans_pick_ranks && directives->plan && plan_picks_ranks(directives->plan);
    assembly->plan_said = assembly->plan_said || directives->plan;
    assembly->part = *directives;
    assembly->part_start = record->sample.rows;
    assembly->part_position = position;
    return true;
}

static bool find_group(struct assembly *assembly, struct span field, struct row *row, struct error *error)
{
    if (field.length == 0)
        return bad_data(error, "the group is missing; every row needs its label");
    assembly->scratch.length = 0;
    label_encode(&assembly->scratch, field);
    row->group = (uint32_t)name_set_add(&assembly->groups, buffer_span(&assembly->scratch));
    return row->group < MAX_GROUPS ||
           bad_data(error, "more than the limit of 1,000 groups; is the group column the right one?");
}

/* A part with its own `units` has systems of its own, whatever their labels. */
static bool find_system(struct assembly *assembly, struct span field, const struct number_list *load,
                        struct row *row, struct error *error)
{
    if (field.text && field.length == 0)
        return bad_data(error, "the system is missing; every row needs its label");
    struct buffer *key = &assembly->scratch;
    const size_t within[] = {assembly->part.units ? assembly->parts : 0, row->group},
                 known = assembly->system_keys.count;
    key->length = 0;
    buffer_add(key, (struct span){(const char *)within, sizeof within});
    label_encode(key, field);
    const size_t number = name_set_add(&assembly->system_keys, buffer_span(key));
    if (number == known) {
        assembly->system =
            memory_grow(assembly->system, &assembly->system_capacity, known + 1, sizeof *assembly->system);
        assembly->system[number] = (struct open_system){
            row->group, load,
            name_set_add(&assembly->system_labels, span_from(buffer_span(key), sizeof within)), 0};
    }
    row->system = (uint32_t)number + 1;
    assembly->named_systems = assembly->named_systems || field.text;
    const struct number_list *earlier = assembly->system[number].load;
    return earlier == load || (earlier && load && number_list_equal(earlier, load)) ||
           bad_data(error, "this system's earlier rows came under another '#: load'; give each system its "
                           "own label in a 'system' column");
}

bool assembly_label(struct assembly *assembly, struct span group, struct span system,
                    const struct number_list *load, struct row *row, struct error *error)
{
    if (assembly->record->sample.rows > 0 && assembly->named_groups != (group.text != NULL))
        return bad_data(
            error,
            "some of the sample's rows have a group and some have none; give every file a group column");
    assembly->named_groups = group.text;
    row->group = row->system = 0;
    return (!group.text || find_group(assembly, group, row, error)) &&
           (!(system.text || load || assembly->by_rank || assembly->by_place) ||
            find_system(assembly, system, load, row, error));
}

bool assembly_add(struct assembly *assembly, const struct row *row, struct file_position position,
                  struct error *error)
{
    struct record *record = assembly->record;
    if (record->sample.rows >= MAX_ROWS)
        return bad_data(
            error,
            "more than the limit of 10^8 rows in a sample; put equal rows together with a count column");
    const bool negative = row->time < 0 || (row->time == 0 && row->status == STATUS_LEFT) ||
                          (row->entry < 0 && row->entry != NO_ENTRY);
    if (negative && record->negative.line == 0)
        record->negative = position;
    sample_add(&record->sample, row);
    return true;
}
