#include "plot/layout/arrangement.h"

#include "num/logspace.h"
#include "plot/layout/text.h"
#include "plot/layout/ticks.h"

const char *const medium_name[MEDIA] = {"txt", "svg", "png", "pdf"};

/* Of 10-point sans-serif type, on average. */
static const double CHARACTER_POINTS = 5.8, LINE_POINTS = 14;

struct grid {
    size_t rows, columns;
};

static bool is_text(const struct arrangement *page)
{
    return page->canvas.medium == MEDIUM_TEXT;
}

static struct grid grid_of(const struct figure *figure, const struct arrangement *page)
{
    const size_t panels = figure->panels;
    const size_t columns = is_text(page) || (figure->stacked && panels <= 6) ? 1
                           : figure->stacked || panels == 4                  ? 2
                           : panels <= 3                                     ? panels
                           : panels <= 9                                     ? 3
                                                                             : 4;
    return (struct grid){(panels + columns - 1) / columns, columns};
}

static bool is_listed(const struct legend *legend, const struct layer *layer)
{
    for (size_t i = 0; i < legend->entries; i++)
        if (strcmp(legend->entry[i]->name, layer->name) == 0 &&
            legend->entry[i]->style.colour == layer->style.colour)
            return true;
    return false;
}

static void gather_legend(struct legend *legend, const struct figure *figure)
{
    for (const struct panel *panel = figure->panel; panel < figure->panel + figure->panels; panel++)
        for (const struct layer *layer = panel->layers; layer; layer = layer->next) {
            if (!layer->name || layer->count == 0 || is_listed(legend, layer))
                continue;
            if (legend->entries == MAX_LEGEND) {
                *legend = (struct legend){.too_long = true};
                return;
            }
            legend->entry[legend->entries++] = layer;
        }
}

/* Returns its height. */
static double arrange_legend(struct arrangement *page, struct arena *arena)
{
    enum { SAMPLE_AND_GAP = 8 };
    struct legend *legend = &page->legend;
    if (legend->entries == 0)
        return 0;
    for (size_t i = 0; i < legend->entries; i++) {
        legend->name[i] = text_shortened(legend->entry[i]->name, (size_t)page->width - SAMPLE_AND_GAP, arena);
        legend->column_width =
            larger(legend->column_width, (double)(text_width(legend->name[i]) + SAMPLE_AND_GAP));
    }
    const double rows = ceil((double)legend->entries / larger(1, floor(page->width / legend->column_width)));
    legend->columns = (size_t)ceil((double)legend->entries / rows);
    legend->left = floor((page->width - (double)legend->columns * legend->column_width) / 2) + 1;
    return rows + page->line_gap;
}

/* The lines that a panel takes above and below its frame. */
static struct box margins_of(const struct figure *figure, const struct arrangement *page)
{
    struct box margin = {.right = 3};
    for (const struct panel *panel = figure->panel; panel < figure->panel + figure->panels; panel++) {
        margin.top = larger(margin.top, (double)text_lines(panel->title) + 1.5 * page->line_gap);
        margin.bottom = larger(margin.bottom, 2 + (double)text_lines(panel->x.label));
        for (const struct layer *layer = panel->layers; layer && !is_text(page); layer = layer->next)
            margin.right = layer->style.mark == MARK_CELLS ? 12 : margin.right;
        /* Text cannot be turned, so there the upright axis has its label above it. */
        if (is_text(page) && panel->y.label)
            margin.top = larger(margin.top, (double)(text_lines(panel->title) + text_lines(panel->y.label)));
    }
    return margin;
}

static double natural_frame_height(const struct figure *figure, const struct arrangement *page,
                                   struct grid grid)
{
    double height = is_text(page)         ? (figure->panels == 1 ? 18 : 11)
                    : figure->panels == 1 ? 21
                    : figure->stacked     ? 8
                                          : 13;
    size_t names = 0;
    for (size_t i = 0; i < figure->panels; i++)
        if (figure->panel[i].y.kind == AXIS_NAMED && figure->panel[i].y.ticks > names)
            names = figure->panel[i].y.ticks;
    if (names > 0 && (is_text(page) || figure->stacked))
        return is_text(page) ? 2 * (double)names : 1.5 * (double)names + 1;
    if (grid.rows == 1 && grid.columns > 1)
        height = 16;
    return larger(height, 1.5 * (double)names);
}

/* Chooses the upright ticks, and returns the width that the widest of them needs, with the label. */
static double left_margin(struct figure *figure, const struct arrangement *page, double frame_height)
{
    double margin = 0;
    for (struct panel *panel = figure->panel; panel < figure->panel + figure->panels; panel++) {
        const double gap = panel->y.kind == AXIS_RULED ? 0 : is_text(page) ? 1 : 0.4;
        ticks_choose(&panel->y, (struct room){frame_height, false, gap}, figure->arena);
        const double label = is_text(page) ? 2 : 2.5 + 3 * (double)text_lines(panel->y.label);
        margin = larger(margin, label + 1);
        for (size_t i = 0; i < panel->y.ticks; i++)
            if (panel->y.tick[i].text)
                margin = larger(margin, label + (double)text_width(panel->y.tick[i].text) *
                                                    (is_text(page) ? 1 : 1.1));
    }
    return margin;
}

static bool place_panels(struct arrangement *page, struct figure *figure, struct grid grid, struct box margin,
                         double top, double cell_height)
{
    const double frame_height = cell_height - margin.top - margin.bottom,
                 cell_width = page->width / (double)grid.columns;
    if (frame_height < 2)
        return false;
    margin.left = left_margin(figure, page, frame_height);
    const double frame_width = cell_width - margin.left - margin.right;
    if (frame_width < 6)
        return false;
    for (size_t i = 0; i < figure->panels; i++) {
        const size_t row = i / grid.columns, column = i % grid.columns;
        const double x = (double)column * cell_width + margin.left,
                     y = top + (double)row * cell_height + margin.top;
        page->box[i] = (struct box){x, x + frame_width, y, y + frame_height};
        ticks_choose(&figure->panel[i].x, (struct room){frame_width, true, 2}, figure->arena);
    }
    return true;
}

/* Returns their height. */
static double wrap_headings(struct arrangement *page, const struct figure *figure)
{
    const double width = page->width - 2;
    page->title = text_wrapped(figure->title ? figure->title : "",
                               (size_t)(width / (is_text(page) ? 1 : 1.35)), figure->arena);
    page->caption = text_wrapped(figure->caption ? figure->caption : "",
                                 (size_t)(width / (is_text(page) ? 1 : 0.85)), figure->arena);
    return (1 + page->line_gap / 2) * (double)text_lines(page->title) + (double)text_lines(page->caption) +
           page->line_gap;
}

bool arrange_figure(struct arrangement *page, struct figure *figure, struct canvas canvas,
                    struct error *error)
{
    *page = (struct arrangement){.canvas = canvas, .line_gap = canvas.medium == MEDIUM_TEXT ? 0 : 0.5};
    const double character = is_text(page) ? 1 : CHARACTER_POINTS, line = is_text(page) ? 1 : LINE_POINTS;
    const struct grid grid = grid_of(figure, page);
    if (canvas.width == 0)
        page->canvas.width =
            is_text(page) ? 80 : larger(540, 180 + 200 * (double)grid.columns * (grid.columns > 1));
    page->width = page->canvas.width / character;
    for (size_t i = 0; i < figure->panels; i++)
        panel_settle(&figure->panel[i]);
    gather_legend(&page->legend, figure);
    const struct box margin = margins_of(figure, page);
    const double top = wrap_headings(page, figure), foot = arrange_legend(page, figure->arena);
    if (canvas.height == 0)
        page->canvas.height = ceil(line * (top + foot +
                                           (double)grid.rows * (natural_frame_height(figure, page, grid) +
                                                                margin.top + margin.bottom)));
    page->height = page->canvas.height / line;
    page->legend.top = page->height - foot;
    const double cell_height = (page->legend.top - top) / (double)grid.rows;
    return place_panels(page, figure, grid, margin, top, is_text(page) ? floor(cell_height) : cell_height) ||
           bad_usage(error, "the plot does not fit in %.0f by %.0f %s; give a larger --size",
                     page->canvas.width, page->canvas.height, is_text(page) ? "characters" : "points");
}
