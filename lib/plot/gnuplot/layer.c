#include "plot/gnuplot/layer.h"

#include "base/number_text.h"
#include "num/logspace.h"

#include <gsl/gsl_sort_double.h>

/* Okabe and Ito's colours, which colour-blind readers can tell apart, with a darker yellow. */
static const char *const palette[] = {"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                                      "#e69f00", "#56b4e9", "#7a5195", "#8c8000"};

const char *pen_colour(int colour)
{
    return colour == COLOUR_GREY    ? "#707070"
           : colour == COLOUR_BLACK ? "#202020"
           : colour == COLOUR_WHITE ? "#ffffff"
                                    : palette[(size_t)colour % COUNT_OF(palette)];
}

static bool is_dotted(struct style style, enum medium medium)
{
    return medium == MEDIUM_TEXT &&
           (style.mark == MARK_BAND || (style.colour == COLOUR_GREY && style.pattern > 0));
}

/* In text a line's type is its character, and -1 is a dash or a bar. */
static void text_style(struct buffer *out, struct style style)
{
    static const char shapes[] = "ox+^v~sc";
    const int series = (style.colour < 0 ? 0 : style.colour) + style.pattern;
    if (style.mark == MARK_POINTS)
        buffer_printf(out, "with points pointtype \"%c\"",
                      shapes[(size_t)(style.colour < 0 ? style.pattern : style.colour) % strlen(shapes)]);
    else if (style.mark == MARK_CROSSES)
        buffer_puts(out, "with points pointtype \"'\"");
    else if (style.mark == MARK_CELLS || is_dotted(style, MEDIUM_TEXT))
        buffer_puts(out, "with dots");
    else
        buffer_printf(out, "with lines linetype %d",
                      style.mark == MARK_BAR ? 7
                      : style.colour < 0     ? -1
                                             : 1 + series % 7);
}

void pen_style(struct buffer *out, struct style style, enum medium medium)
{
    static const char *const clause[MARKS] = {
        [MARK_BAND] = "filledcurves closed fillstyle transparent solid 0.16 noborder",
        [MARK_AREA] = "filledcurves closed fillstyle transparent solid 0.3 border linewidth 0.6",
        [MARK_CELLS] = "boxxyerror fillstyle solid border linecolor rgb \"white\" fillcolor palette",
        [MARK_WISP] = "lines linewidth 0.7",
        [MARK_THREAD] = "lines linewidth 0.8",
        [MARK_LINE] = "lines linewidth 1.7",
        [MARK_BAR] = "lines linewidth 5",
        [MARK_CROSSES] = "points pointtype 1 pointsize 0.7",
        [MARK_POINTS] = "points pointsize 0.6"};
    static const int shape[] = {7, 5, 9, 13, 11, 6, 4, 8};
    if (medium == MEDIUM_TEXT) {
        text_style(out, style);
        return;
    }
    buffer_printf(out, "with %s", clause[style.mark]);
    if (style.mark == MARK_POINTS)
        buffer_printf(out, " pointtype %d", shape[(size_t)style.pattern % COUNT_OF(shape)]);
    if (style.mark == MARK_THREAD || style.mark == MARK_LINE)
        buffer_printf(out, " dashtype %d",
                      1 + (style.pattern + (style.colour < 0 ? 0 : style.colour / (int)COUNT_OF(palette))) %
                              5);
    if (style.mark != MARK_CELLS)
        buffer_printf(out, " linecolor rgb \"#%s%s\"", style.mark == MARK_WISP ? "60" : "",
                      pen_colour(style.colour) + 1);
}

/* Works in shares of the frame. */
struct pen {
    struct buffer *out;
    const struct panel *panel;
    enum mark mark;
    double reach; /* how far beyond the frame a point may be left, for gnuplot to clip */
    size_t written;
};

static bool lifts(struct point point)
{
    return isnan(point.x) || isnan(point.y);
}

static struct point in_frame(const struct panel *panel, struct point point)
{
    return (struct point){clamp(axis_share(&panel->x, point.x), -1e3, 1e3),
                          clamp(axis_share(&panel->y, point.y), -1e3, 1e3), point.shade};
}

/* All that lies beyond one side of the frame is in one place. */
static bool are_apart(struct point a, struct point b, double least)
{
    return fabs(clamp(a.x, -0.1, 1.1) - clamp(b.x, -0.1, 1.1)) > least ||
           fabs(clamp(a.y, -0.1, 1.1) - clamp(b.y, -0.1, 1.1)) > least;
}

/* With six digits, and more on an axis that is narrow for its size. */
static void put_value(const struct pen *pen, const struct axis *axis, double share, char after)
{
    const double width = axis->high - axis->low;
    const int digits = (int)clamp(6 + ceil(log10(larger(fabs(axis->low), fabs(axis->high)) / width)), 6, 17);
    const double value = axis_value(axis, clamp(share, -pen->reach, 1 + pen->reach));
    char *start = buffer_room(pen->out, NUMBER_ROOM);
    pen->out->length +=
        (size_t)(number_write(start, axis->kind != AXIS_LOG && fabs(value) < 1e-12 * width ? 0 : value,
                              digits) -
                 start);
    buffer_put(pen->out, after);
}

static void put_point(struct pen *pen, struct point point)
{
    put_value(pen, &pen->panel->x, point.x, ' ');
    put_value(pen, &pen->panel->y, point.y, pen->mark == MARK_CELLS ? ' ' : '\n');
    if (pen->mark == MARK_CELLS)
        buffer_printf(pen->out, "%.4f\n", point.shade);
    pen->written++;
}

static struct point between(struct point a, struct point b, double share)
{
    return (struct point){a.x + share * (b.x - a.x), a.y + share * (b.y - a.y), 0};
}

/* gnuplot clips polygons wrongly. With these points added, pressing one into the frame clips it. */
static void put_crossings(struct pen *pen, struct point from, struct point to)
{
    double share[] = {-from.x / (to.x - from.x), (1 - from.x) / (to.x - from.x), -from.y / (to.y - from.y),
                      (1 - from.y) / (to.y - from.y)};
    size_t count = 0;
    for (size_t i = 0; i < COUNT_OF(share); i++)
        if (share[i] > 1e-9 && share[i] < 1 - 1e-9)
            share[count++] = share[i];
    gsl_sort(share, 1, count);
    for (size_t i = 0; i < count; i++)
        put_point(pen, between(from, to, share[i]));
}

static void put_dots(struct pen *pen, struct point from, struct point to)
{
    const int steps = (int)smaller(100, 40 * larger(fabs(to.x - from.x), fabs(to.y - from.y)));
    for (int i = 1; i < steps; i++)
        put_point(pen, between(from, to, (double)i / steps));
}

size_t pen_points(struct buffer *out, const struct layer *layer, const struct panel *panel,
                  enum medium medium)
{
    const enum mark mark = layer->style.mark;
    const bool is_filled = mark <= MARK_AREA && medium != MEDIUM_TEXT,
               is_joined = mark < MARK_CROSSES && mark != MARK_CELLS;
    const double least = is_joined ? 4e-4 : 2e-3;
    struct pen pen = {out, panel, mark, is_filled ? 0 : 10, 0};
    struct point last = {NAN, NAN, 0};
    for (const struct point *point = layer->point, *end = point + layer->count; point < end; point++) {
        if (lifts(*point)) {
            buffer_puts(out, lifts(last) ? "" : "\n");
            last.x = NAN;
            continue;
        }
        const struct point here = in_frame(panel, *point);
        const bool ends_stroke = is_joined && (point + 1 == end || lifts(point[1]) ||
                                               are_apart(here, in_frame(panel, point[1]), least));
        if (!lifts(last) && !ends_stroke && !are_apart(here, last, least))
            continue;
        if (!lifts(last) && is_filled)
            put_crossings(&pen, last, here);
        else if (!lifts(last) && is_dotted(layer->style, medium))
            put_dots(&pen, last, here);
        put_point(&pen, here);
        last = here;
    }
    return pen.written;
}
