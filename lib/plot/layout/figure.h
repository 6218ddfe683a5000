/* A picture as panels of points and lines, with nothing in it of the program that will draw it. */
#ifndef CENSOR_PLOT_LAYOUT_FIGURE_H
#define CENSOR_PLOT_LAYOUT_FIGURE_H

#include "base/error.h"
#include "base/memory.h"

#include <math.h>

enum { MAX_PANELS = 36 };

enum mark {
    MARK_BAND, /* a faint polygon */
    MARK_AREA, /* a polygon with an outline */
    MARK_CELLS,
    MARK_FAINT_LINE, /* thin, and lets others show through */
    MARK_THIN_LINE,
    MARK_LINE,
    MARK_THICK_LINE,
    MARK_CROSSES,
    MARK_ABOVE, /* the true value is: above this point, below it, or round about it */
    MARK_BELOW,
    MARK_BETWEEN,
    MARK_POINTS,
    MARK_TEXT /* the layer's name, at its first vertex */
};

/* Colours are numbered from 0, and come round again. */
enum { COLOURS = 8, COLOUR_GREY = -1, COLOUR_BLACK = -2, COLOUR_WHITE = -3, COLOUR_PALE = -4 };

struct style {
    enum mark mark;
    int colour;
    int pattern; /* of dashes, or a point's shape; a text is to the left of its place if -1, or right if 1 */
};

/* One that is NaN is a break in the line. */
struct vertex {
    double x, y;
    double shade; /* of a cell, from -1 to 1; or the units that a mark stands for */
};

struct layer {
    struct style style;
    const char *name;  /* in the legend; may be NULL */
    bool may_overflow; /* the axes need not reach all of it */
    bool is_scatter;   /* points in no order, of which a crowd is thinned */
    struct vertex *vertex;
    size_t count, capacity;
    struct arena *arena;
    struct layer *next;
};

struct tick {
    double at;
    const char *text; /* NULL for a minor one */
};

enum axis_kind {
    AXIS_LINEAR,
    AXIS_WHOLE, /* ticks at whole numbers only */
    AXIS_LOG,
    AXIS_OWN_TICKS, /* given by the kind, the most wanted first */
    AXIS_NAMED      /* the same, but they name rows or columns, and all are shown */
};

struct axis {
    enum axis_kind kind;
    const char *label;
    double low, high; /* NaN to fit the layers */
    struct tick *tick;
    size_t ticks;
};

struct panel {
    const char *title; /* may be NULL */
    struct axis x, y;
    struct layer *layers, **end;
    struct arena *arena;
};

struct figure {
    const char *title, *caption; /* either may be NULL */
    struct panel panel[MAX_PANELS];
    size_t panels;
    bool stacked; /* the panels go one under another */
    struct arena *arena;
};

struct panel *figure_panel(struct figure *figure, const char *x_label, const char *y_label);

/* Adds a clause to the caption, unless it is there. */
void figure_explain(struct figure *figure, const char *format, ...) PRINTF_LIKE(2, 3);

struct layer *panel_layer(struct panel *panel, struct style style, const char *name);

void layer_add(struct layer *layer, double x, double y);
void layer_add_turned(struct layer *layer, double x, double y, bool swap); /* with y across, if `swap` */
void layer_break(struct layer *layer);
void layer_segment(struct layer *layer, double x0, double y0, double x1, double y1);
void layer_box(struct layer *layer, double left, double right, double height);

struct extent {
    double low, high;
};

/* Of the values within the limits, across or upright, in a layer and those after it. Inside out if none. */
struct extent layers_extent(const struct layer *layer, bool upright, struct extent limits);

/* Gives the axis a finite range. */
void axis_settle(struct axis *axis, const struct layer *layers, bool upright);

/* Rows or columns at 0, 1, ..., whose names the caller fills in. */
void axis_of_names(struct axis *axis, size_t count, struct arena *arena);

/* Where a value lies along a settled axis: 0 at its low end and 1 at its high end. */
double axis_share(const struct axis *axis, double value);
double axis_value(const struct axis *axis, double share);

/* The space along an axis, in characters or in lines. */
struct tick_space {
    double length;
    bool across; /* the labels lie end to end, not one under another */
    double gap;  /* to leave between them */
};

/* Leaves a settled axis with ticks that are in its range and whose labels do not touch. */
void ticks_choose(struct axis *axis, struct tick_space space, struct arena *arena);

/* The characters in the longest of their labels. */
double ticks_width(const struct axis *axis);

/* The least of 1, 2 and 5 times a power of ten that is no less than `least`. */
double round_step(double least);

#endif
