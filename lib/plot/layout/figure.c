#include "plot/layout/figure.h"

#include "base/buffer.h"
#include "num/logspace.h"

#include <float.h>

struct panel *figure_panel(struct figure *figure, const char *x_label, const char *y_label)
{
    struct panel *panel = &figure->panel[figure->panels++];
    *panel = (struct panel){.x = {.label = x_label, .low = NAN, .high = NAN},
                            .y = {.label = y_label, .low = NAN, .high = NAN},
                            .end = &panel->layers,
                            .arena = figure->arena};
    return panel;
}

void figure_explain(struct figure *figure, const char *format, ...)
{
    struct buffer clause = {0};
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&clause, format, arguments);
    va_end(arguments);
    const char *before = figure->caption ? figure->caption : "";
    if (!strstr(before, buffer_text(&clause)))
        figure->caption = arena_printf(figure->arena, "%s%s%s", before, *before ? "; " : "", clause.bytes);
    buffer_free(&clause);
}

struct layer *panel_layer(struct panel *panel, struct style style, const char *name)
{
    struct layer *layer = arena_take(panel->arena, 1, sizeof *layer);
    *layer = (struct layer){.style = style, .name = name, .arena = panel->arena};
    *panel->end = layer;
    panel->end = &layer->next;
    return layer;
}

void layer_add(struct layer *layer, double x, double y)
{
    if (layer->count == layer->capacity) {
        layer->capacity = 2 * layer->capacity + 16;
        struct vertex *more = arena_take(layer->arena, layer->capacity, sizeof *more);
        layer->vertex = layer->count ? memcpy(more, layer->vertex, layer->count * sizeof *more) : more;
    }
    layer->vertex[layer->count++] = (struct vertex){x, y, 0};
}

void layer_add_turned(struct layer *layer, double x, double y, bool swap)
{
    layer_add(layer, swap ? y : x, swap ? x : y);
}

void layer_break(struct layer *layer)
{
    layer_add(layer, NAN, NAN);
}

void layer_segment(struct layer *layer, double x0, double y0, double x1, double y1)
{
    layer_add(layer, x0, y0);
    layer_add(layer, x1, y1);
    layer_break(layer);
}

void layer_box(struct layer *layer, double left, double right, double height)
{
    layer_add(layer, left, 0);
    layer_add(layer, left, height);
    layer_segment(layer, right, height, right, 0);
}

void axis_of_names(struct axis *axis, size_t count, struct arena *arena)
{
    *axis = (struct axis){
        AXIS_NAMED, axis->label, -0.5, (double)count - 0.5, arena_take(arena, count, sizeof(struct tick)),
        count};
    for (size_t i = 0; i < count; i++)
        axis->tick[i] = (struct tick){(double)i, ""};
}

static double place_of(const struct axis *axis, double value)
{
    return axis->kind != AXIS_LOG ? value : value < 0 ? -INFINITY : log(value);
}

double axis_share(const struct axis *axis, double value)
{
    const double low = place_of(axis, axis->low);
    return (place_of(axis, value) - low) / (place_of(axis, axis->high) - low);
}

double axis_value(const struct axis *axis, double share)
{
    const double low = place_of(axis, axis->low), place = low + share * (place_of(axis, axis->high) - low);
    return axis->kind == AXIS_LOG ? exp(clamp(place, -700, 700)) : place;
}

struct extent layers_extent(const struct layer *layer, bool upright, struct extent limits)
{
    struct extent extent = {INFINITY, -INFINITY};
    for (; layer; layer = layer->next)
        for (size_t i = 0; i < layer->count && !layer->may_overflow; i++) {
            const double value = upright ? layer->vertex[i].y : layer->vertex[i].x;
            if (value >= limits.low && value <= limits.high)
                extent = (struct extent){smaller(extent.low, value), larger(extent.high, value)};
        }
    return extent;
}

void axis_settle(struct axis *axis, const struct layer *layers, bool upright)
{
    const double farthest = axis->kind == AXIS_LOG ? 690 : 1e300; /* gnuplot's own sums must stay finite */
    struct extent extent = layers_extent(
        layers, upright, (struct extent){axis->kind == AXIS_LOG ? DBL_TRUE_MIN : -DBL_MAX, DBL_MAX});
    if (extent.low > extent.high)
        extent = (struct extent){1, 1};
    const bool free_low = isnan(axis->low), free_high = isnan(axis->high);
    double low = clamp(place_of(axis, free_low ? extent.low : axis->low), -farthest, farthest);
    double high = clamp(place_of(axis, free_high ? extent.high : axis->high), -farthest, farthest);
    const bool is_flat = !(high - low > 1e-11 * fabs(high));
    if (is_flat)
        low = high = free_low && !free_high ? high : low;
    const double margin = !is_flat                             ? 0.04 * (high - low)
                          : axis->kind == AXIS_LOG || low == 0 ? 1
                                                               : 0.1 * fabs(low);
    low -= free_low ? margin : 0;
    high += free_high || (is_flat && !free_low) ? margin : 0;
    axis->low = axis->kind == AXIS_LOG ? exp(larger(low, -700)) : low;
    axis->high = axis->kind == AXIS_LOG ? exp(smaller(high, 700)) : high;
}
