#include "plot/layout/page.h"

#include "num/logspace.h"
#include "plot/layout/text.h"

const char *const medium_name[MEDIA] = {"txt", "svg", "png", "pdf"};

/* Of 10-point sans-serif type, on average. */
static const double CHARACTER_POINTS = 5.8, LINE_POINTS = 14;

static size_t columns_for(const struct page *page)
{
    const size_t panels = page->figure->panels;
    if (page->is_text || page->figure->stacked)
        return page->is_text || panels <= 6 ? 1 : 2;
    return panels <= 3 ? panels : panels == 4 ? 2 : panels <= 9 ? 3 : 4;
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
            if (!layer->name || layer->count == 0 || layer->style.mark == MARK_TEXT ||
                is_listed(legend, layer))
                continue;
            if (legend->entries == MAX_LEGEND) {
                *legend = (struct legend){.too_long = true};
                return;
            }
            legend->entry[legend->entries++] = layer;
        }
}

/* Returns its height. */
static double arrange_legend(struct page *page)
{
    enum { SAMPLE_AND_GAP = 8 };
    struct legend *legend = &page->legend;
    if (legend->entries == 0)
        return 0;
    for (size_t i = 0; i < legend->entries; i++) {
        legend->name[i] =
            text_shortened(legend->entry[i]->name, (size_t)page->width - SAMPLE_AND_GAP, page->figure->arena);
        legend->column_width =
            larger(legend->column_width, (double)(text_width(legend->name[i]) + SAMPLE_AND_GAP));
    }
    const double rows = ceil((double)legend->entries / larger(1, floor(page->width / legend->column_width)));
    legend->columns = (size_t)ceil((double)legend->entries / rows);
    legend->left = floor((page->width - (double)legend->columns * legend->column_width) / 2) + 1;
    return rows + page->line_gap;
}

/* The lines that a panel takes above and below its frame. */
static struct box margins_of(const struct figure *figure, const struct page *page)
{
    struct box margin = {.right = 3};
    for (const struct panel *panel = figure->panel; panel < figure->panel + figure->panels; panel++) {
        margin.top = larger(margin.top, (double)text_lines(panel->title) + 1.5 * page->line_gap);
        margin.bottom = larger(margin.bottom, 2 + (double)text_lines(panel->x.label));
        for (const struct layer *layer = panel->layers; layer && !page->is_text; layer = layer->next)
            margin.right = layer->style.mark == MARK_CELLS ? 12 : margin.right;
        /* Text cannot be turned, so there the upright axis has its label above it. */
        if (page->is_text && panel->y.label)
            margin.top = larger(margin.top, (double)(text_lines(panel->title) + text_lines(panel->y.label)));
    }
    return margin;
}

static double natural_frame_height(const struct figure *figure, const struct page *page)
{
    double height = page->is_text         ? (figure->panels == 1 ? 18 : 11)
                    : figure->panels == 1 ? 21
                    : figure->stacked     ? 8
                                          : 13;
    size_t names = 0;
    for (size_t i = 0; i < figure->panels; i++)
        if (figure->panel[i].y.kind == AXIS_NAMED && figure->panel[i].y.ticks > names)
            names = figure->panel[i].y.ticks;
    if (names > 0 && (page->is_text || figure->stacked))
        return page->is_text ? 2 * (double)names : 1.5 * (double)names + 1;
    if (page->rows == 1 && page->columns > 1)
        height = 16;
    return larger(height, 1.5 * (double)names);
}

/* Chooses the upright ticks, and returns the width that they and the label need. */
static double left_margin(const struct page *page, struct axis *axis, double frame_height)
{
    const double gap = axis->kind == AXIS_OWN_TICKS ? 0 : page->is_text ? 1 : 0.4;
    ticks_choose(axis, (struct tick_space){frame_height, false, gap}, page->figure->arena);
    return page->is_text ? 2 + larger(1, ticks_width(axis))
                         : 2.5 + 3 * (double)text_lines(axis->label) + larger(1, 1.1 * ticks_width(axis));
}

static bool place_panels(struct page *page, struct box margin, double top, double cell_height)
{
    struct figure *figure = page->figure;
    const double frame_height = cell_height - margin.top - margin.bottom,
                 cell_width = page->width / (double)page->columns;
    if (frame_height < 2)
        return false;
    for (size_t i = 0; i < figure->panels; i++)
        margin.left = larger(margin.left, left_margin(page, &figure->panel[i].y, frame_height));
    const double frame_width = cell_width - margin.left - margin.right;
    if (frame_width < 6)
        return false;
    for (size_t i = 0; i < figure->panels; i++) {
        const size_t row = i / page->columns, column = i % page->columns;
        const double x = (double)column * cell_width + margin.left,
                     y = top + (double)row * cell_height + margin.top;
        page->frame[i] = (struct box){x, x + frame_width, y, y + frame_height};
        ticks_choose(&figure->panel[i].x, (struct tick_space){frame_width, true, 2}, figure->arena);
    }
    return true;
}

/* Returns their height. */
static double wrap_headings(struct page *page, const struct figure *figure)
{
    const double width = page->width - 2;
    page->title = text_wrapped(figure->title ? figure->title : "",
                               (size_t)(width / (page->is_text ? 1 : 1.35)), figure->arena);
    page->caption = text_wrapped(figure->caption ? figure->caption : "",
                                 (size_t)(width / (page->is_text ? 1 : 0.85)), figure->arena);
    return (1 + page->line_gap / 2) * (double)text_lines(page->title) + (double)text_lines(page->caption) +
           page->line_gap;
}

bool page_arrange(struct page *page, struct figure *figure, struct canvas canvas, struct error *error)
{
    const bool is_text = canvas.medium == MEDIUM_TEXT;
    const double character = is_text ? 1 : CHARACTER_POINTS, line = is_text ? 1 : LINE_POINTS;
    *page = (struct page){figure, canvas, is_text, .line_gap = is_text ? 0 : 0.5};
    page->columns = columns_for(page);
    page->rows = (figure->panels + page->columns - 1) / page->columns;
    if (canvas.width == 0)
        page->canvas.width =
            is_text ? 80 : larger(540, 180 + 200 * (double)page->columns * (page->columns > 1));
    page->width = page->canvas.width / character;
    for (struct panel *panel = figure->panel; panel < figure->panel + figure->panels; panel++) {
        axis_settle(&panel->x, panel->layers, false);
        axis_settle(&panel->y, panel->layers, true);
    }
    gather_legend(&page->legend, figure);
    const struct box margin = margins_of(figure, page);
    const double top = wrap_headings(page, figure), foot = arrange_legend(page);
    const double natural_cell = natural_frame_height(figure, page) + margin.top + margin.bottom;
    if (canvas.height == 0)
        page->canvas.height = ceil(line * (top + foot + (double)page->rows * natural_cell));
    page->height = page->canvas.height / line;
    page->legend.top = page->height - foot;
    const double cell_height = (page->legend.top - top) / (double)page->rows;
    return place_panels(page, margin, top, is_text ? floor(cell_height) : cell_height) ||
           bad_usage(error, "the plot does not fit in %.0f by %.0f %s; give a larger --size",
                     page->canvas.width, page->canvas.height, is_text ? "characters" : "points");
}
