/* Units as marks that say what is known of each: a failure, a survivor, or one that failed between two times.
 */
#include "plot/data/curves.h"

struct unit_marks unit_marks_new(struct panel *panel, int colour, const char *before, const char *after)
{
    static const struct {
        enum mark mark;
        const char *name;
    } of[STATUSES] = {[STATUS_LEFT] = {MARK_BELOW, "failed earlier"},
                      [STATUS_FAIL] = {MARK_POINTS, "failed"},
                      [STATUS_INTERVAL] = {MARK_BETWEEN, "failed in an interval"},
                      [STATUS_RIGHT] = {MARK_ABOVE, "survived"}};
    struct unit_marks marks = {.spans = panel_layer(panel, (struct style){MARK_THIN_LINE, colour, 0}, NULL),
                               .y = &panel->y};
    for (size_t i = 0; i < STATUSES; i++) {
        marks.of[i] = panel_layer(panel, (struct style){of[i].mark, colour, 0},
                                  arena_printf(panel->arena, "%s%s%s", before, of[i].name, after));
        marks.of[i]->is_scatter = true;
    }
    return marks;
}

bool unit_marks_add(const struct unit_marks *marks, double x, const struct row *row)
{
    enum { MOST_SPANS = 500 }; /* more would be a solid block */
    const bool is_log = marks->y->kind == AXIS_LOG, is_early = is_log && row->time <= 0,
               is_interval = row->status == STATUS_INTERVAL;
    if (is_early && !is_interval)
        return false;
    struct layer *layer = marks->of[is_early ? STATUS_LEFT : row->status];
    layer_add(layer, x,
              !is_interval ? row->time
              : is_early   ? row->upper
              : is_log     ? sqrt(row->time) * sqrt(row->upper)
                           : row->time / 2 + row->upper / 2);
    layer->vertex[layer->count - 1].shade = row->count;
    if (marks->of[STATUS_INTERVAL]->count > MOST_SPANS)
        marks->spans->count = 0;
    else if (is_interval && !is_early)
        layer_segment(marks->spans, x, row->time, x, row->upper);
    return true;
}

/* Of all the marks in the same place as this one; 0 unless it is the first of them. */
static double units_at(const struct layer *layer, const struct vertex *own)
{
    double units = 0;
    for (const struct vertex *other = layer->vertex; other < layer->vertex + layer->count; other++)
        if (other->x == own->x && other->y == own->y) {
            if (other < own)
                return 0;
            units += other->shade;
        }
    return units;
}

/* Survivors are often beside the last failure, so their numbers go on the other side. */
bool unit_marks_count(const struct unit_marks *marks, struct panel *panel)
{
    enum { MOST_MARKS = 2000, MOST_NUMBERS = 24 };
    struct layer **before = panel->end;
    size_t numbers = 0;
    for (size_t status = 0; status < STATUSES; status++) {
        const struct layer *layer = marks->of[status];
        numbers += layer->count > MOST_MARKS ? MOST_NUMBERS + 1 : 0;
        for (size_t i = 0; i < layer->count && numbers <= MOST_NUMBERS; i++) {
            const double units = units_at(layer, &layer->vertex[i]);
            if (units <= 1)
                continue;
            const struct style style = {MARK_TEXT, COLOUR_BLACK, status == STATUS_RIGHT ? -1 : 1};
            layer_add(panel_layer(panel, style, arena_printf(panel->arena, "%.0f", units)),
                      layer->vertex[i].x, layer->vertex[i].y);
            numbers++;
        }
    }
    if (numbers > MOST_NUMBERS)
        *(panel->end = before) = NULL;
    return numbers > 0 && numbers <= MOST_NUMBERS;
}
