/* One layer in gnuplot's words: its style, and its data. */
#include "base/number_text.h"
#include "num/logspace.h"
#include "plot/gnuplot/syntax.h"

#include <gsl/gsl_sort_double.h>

/* Okabe and Ito's colours, which colour-blind readers can tell apart, with a darker yellow. */
static const char *const palette[COLOURS] = {"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                                             "#e69f00", "#56b4e9", "#7a5195", "#8c8000"};

const char *gnuplot_colour(int colour)
{
    return colour == COLOUR_GREY    ? "#707070"
           : colour == COLOUR_BLACK ? "#202020"
           : colour == COLOUR_WHITE ? "#ffffff"
           : colour == COLOUR_PALE  ? "#b0b0b0"
                                    : palette[(size_t)colour % COUNT_OF(palette)];
}

/* In text. */
static bool is_dotted(struct style style)
{
    return style.mark == MARK_BAND || (style.colour == COLOUR_GREY && style.pattern > 0);
}

/* In text a line's type is its character, and -1 is a dash or a bar. */
static void text_style(struct buffer *out, struct style style)
{
    static const char shapes[2][9] = {"ox+^v~sc", "abdeghkm"};
    static const char of_mark[] = {
        [MARK_CROSSES] = '\'', [MARK_ABOVE] = '^', [MARK_BELOW] = 'v', [MARK_BETWEEN] = 'I'};
    const int number = (style.colour < 0 ? 0 : style.colour) + style.pattern;
    if (style.mark == MARK_POINTS)
        buffer_printf(out, "with points pointtype \"%c\"",
                      shapes[style.colour >= COLOURS && style.pattern > style.colour]
                            [(style.colour < 0 ? style.pattern : style.colour) % COLOURS]);
    else if (style.mark >= MARK_CROSSES && style.mark < MARK_POINTS)
        buffer_printf(out, "with points pointtype \"%c\"", of_mark[style.mark]);
    else if (style.mark == MARK_CELLS || is_dotted(style))
        buffer_puts(out, "with dots");
    else
        buffer_printf(out, "with lines linetype %d",
                      style.mark == MARK_THICK_LINE ? 7
                      : style.colour < 0            ? -1
                                                    : 1 + number % 7);
}

void gnuplot_style(struct buffer *out, struct style style, bool is_text)
{
    static const char *const clause[] = {
        [MARK_BAND] = "filledcurves closed fillstyle transparent solid 0.16 noborder",
        [MARK_AREA] = "filledcurves closed fillstyle transparent solid 0.3 border linewidth 0.6",
        [MARK_CELLS] = "boxxyerror fillstyle solid border linecolor rgb \"white\" fillcolor palette",
        [MARK_FAINT_LINE] = "lines linewidth 0.7",
        [MARK_THIN_LINE] = "lines linewidth 0.8",
        [MARK_LINE] = "lines linewidth 1.7",
        [MARK_THICK_LINE] = "lines linewidth 5",
        [MARK_CROSSES] = "points pointtype 1 pointsize 0.7",
        [MARK_ABOVE] = "points pointtype 8 pointsize 0.9",
        [MARK_BELOW] = "points pointtype 10 pointsize 0.9",
        [MARK_BETWEEN] = "points pointtype 12 pointsize 0.9",
        [MARK_POINTS] = "points pointsize 0.6"};
    static const int shape[] = {7, 5, 9, 13, 11, 6, 4, 8};
    if (is_text) {
        text_style(out, style);
        return;
    }
    buffer_printf(out, "with %s", clause[style.mark]);
    if (style.mark == MARK_POINTS)
        buffer_printf(out, " pointtype %d", shape[(size_t)style.pattern % COUNT_OF(shape)]);
    if (style.mark == MARK_THIN_LINE || style.mark == MARK_LINE)
        buffer_printf(out, " dashtype %d",
                      1 + (style.pattern + (style.colour < 0 ? 0 : style.colour / (int)COUNT_OF(palette))) %
                              5);
    if (style.mark != MARK_CELLS)
        buffer_printf(out, " linecolor rgb \"#%s%s\"", style.mark == MARK_FAINT_LINE ? "60" : "",
                      gnuplot_colour(style.colour) + 1);
}

/* The lines of data for one layer. Its vertices are in shares of the frame. */
struct data_block {
    struct buffer *out;
    const struct panel *panel;
    enum mark mark;
    double beyond; /* how far beyond the frame a point may be left, for gnuplot to clip */
};

static bool is_break(struct vertex vertex)
{
    return isnan(vertex.x) || isnan(vertex.y);
}

static struct vertex in_frame(const struct panel *panel, struct vertex vertex)
{
    return (struct vertex){clamp(axis_share(&panel->x, vertex.x), -1e3, 1e3),
                           clamp(axis_share(&panel->y, vertex.y), -1e3, 1e3), vertex.shade};
}

/* All that lies beyond one side of the frame is in one place. */
static bool are_apart(struct vertex a, struct vertex b, double least)
{
    return fabs(clamp(a.x, -0.1, 1.1) - clamp(b.x, -0.1, 1.1)) > least ||
           fabs(clamp(a.y, -0.1, 1.1) - clamp(b.y, -0.1, 1.1)) > least;
}

/* With six digits, and more on an axis that is narrow for its size. */
static void put_value(const struct data_block *block, const struct axis *axis, double share, char after)
{
    const double width = axis->high - axis->low;
    const int digits = (int)clamp(6 + ceil(log10(larger(fabs(axis->low), fabs(axis->high)) / width)), 6, 17);
    const double value = axis_value(axis, clamp(share, -block->beyond, 1 + block->beyond));
    char *start = buffer_room(block->out, NUMBER_ROOM);
    block->out->length +=
        (size_t)(number_write(start, axis->kind != AXIS_LOG && fabs(value) < 1e-12 * width ? 0 : value,
                              digits) -
                 start);
    buffer_put(block->out, after);
}

static void put_vertex(struct data_block *block, struct vertex vertex)
{
    put_value(block, &block->panel->x, vertex.x, ' ');
    put_value(block, &block->panel->y, vertex.y, block->mark == MARK_CELLS ? ' ' : '\n');
    if (block->mark == MARK_CELLS)
        buffer_printf(block->out, "%.4f\n", vertex.shade);
}

static struct vertex between(struct vertex a, struct vertex b, double share)
{
    return (struct vertex){a.x + share * (b.x - a.x), a.y + share * (b.y - a.y), 0};
}

/* gnuplot clips polygons wrongly. With these points added, pressing one into the frame clips it. */
static void put_crossings(struct data_block *block, struct vertex from, struct vertex to)
{
    double share[] = {-from.x / (to.x - from.x), (1 - from.x) / (to.x - from.x), -from.y / (to.y - from.y),
                      (1 - from.y) / (to.y - from.y)};
    size_t count = 0;
    for (size_t i = 0; i < COUNT_OF(share); i++)
        if (share[i] > 1e-9 && share[i] < 1 - 1e-9)
            share[count++] = share[i];
    gsl_sort(share, 1, count);
    for (size_t i = 0; i < count; i++)
        put_vertex(block, between(from, to, share[i]));
}

static void put_dots(struct data_block *block, struct vertex from, struct vertex to)
{
    const int dots = (int)smaller(100, 40 * larger(fabs(to.x - from.x), fabs(to.y - from.y)));
    for (int i = 1; i < dots; i++)
        put_vertex(block, between(from, to, (double)i / dots));
}

/* One point to each cell of a grid, whose cells are about as large as a point is. */
static void put_thinned(struct data_block *block, const struct layer *layer)
{
    enum { ACROSS = 90, UP = 60 };
    bool is_taken[ACROSS + 1][UP + 1] = {0};
    for (size_t i = 0; i < layer->count; i++) {
        const struct vertex here = in_frame(block->panel, layer->vertex[i]);
        if (is_break(layer->vertex[i]) || !(here.x >= 0 && here.x <= 1 && here.y >= 0 && here.y <= 1))
            continue;
        bool *cell = &is_taken[(size_t)(here.x * ACROSS)][(size_t)(here.y * UP)];
        if (!*cell)
            put_vertex(block, here);
        *cell = true;
    }
}

void gnuplot_vertices(struct buffer *out, const struct layer *layer, const struct panel *panel, bool is_text)
{
    enum { MOST_SCATTERED = 2000 };
    const enum mark mark = layer->style.mark;
    const bool is_filled = mark <= MARK_AREA && !is_text,
               is_joined = mark < MARK_CROSSES && mark != MARK_CELLS;
    const double least = is_joined ? 4e-4 : 2e-3;
    struct data_block block = {out, panel, mark, is_filled ? 0 : 10};
    struct vertex last = {NAN, NAN, 0};
    if (layer->is_scatter && layer->count > MOST_SCATTERED) {
        put_thinned(&block, layer);
        return;
    }
    for (const struct vertex *vertex = layer->vertex, *end = vertex + layer->count; vertex < end; vertex++) {
        if (is_break(*vertex)) {
            buffer_puts(out, is_break(last) ? "" : "\n");
            last.x = NAN;
            continue;
        }
        const struct vertex here = in_frame(panel, *vertex);
        const bool ends_line = is_joined && (vertex + 1 == end || is_break(vertex[1]) ||
                                             are_apart(here, in_frame(panel, vertex[1]), least));
        if (!is_break(last) && !ends_line && !are_apart(here, last, least))
            continue;
        if (!is_break(last) && is_filled)
            put_crossings(&block, last, here);
        else if (!is_break(last) && is_text && is_dotted(layer->style))
            put_dots(&block, last, here);
        put_vertex(&block, here);
        last = here;
    }
}
