/* The gnuplot program that draws a page. */
#include "plot/gnuplot/gnuplot.h"
#include "plot/gnuplot/syntax.h"
#include "plot/layout/text.h"

/* Each terminal has its own units, so these are set to give the same picture. */
static void write_terminal(struct buffer *out, const struct canvas *canvas)
{
    const double width = canvas->width, height = canvas->height;
    buffer_puts(out, "set encoding utf8\nset terminal ");
    if (canvas->medium == MEDIUM_TEXT)
        buffer_printf(out, "dumb nofeed size %.0f,%.0f", width, height);
    else if (canvas->medium == MEDIUM_SVG)
        buffer_printf(out, "svg size %.0f,%.0f font \"sans-serif,10\" background \"white\"", width, height);
    else if (canvas->medium == MEDIUM_PNG)
        buffer_printf(
            out,
            "pngcairo size %.0f,%.0f font \"sans,10\" fontscale 2.25 linewidth 3 pointscale 3 dashlength 1.5",
            3 * width, 3 * height);
    else
        buffer_printf(out, "pdfcairo size %.4fin,%.4fin font \"sans,10\" fontscale 0.75 linewidth 2",
                      width / 72, height / 72);
    buffer_puts(out, " noenhanced\n");
}

/* In text, a place must round to its own character. */
static double across(const struct page *page, double characters)
{
    return page->is_text ? (floor(characters) + 0.01) / (page->width - 1) : characters / page->width;
}

static double down(const struct page *page, double lines)
{
    return page->is_text ? (page->height - 1 - floor(lines) + 0.01) / (page->height - 1)
                         : 1 - lines / page->height;
}

static void write_label(struct buffer *out, const struct page *page, const char *text, double x, double y,
                        const char *manner)
{
    if (!text || !*text)
        return;
    buffer_puts(out, "set label ");
    quote_text(out, text, false);
    buffer_printf(out, " at screen %.5f,%.5f %s\n", across(page, x), down(page, y), manner);
}

static void write_headings(struct buffer *out, const struct page *page)
{
    const double title_height = (1 + page->line_gap / 2) * (double)text_lines(page->title);
    write_label(out, page, page->title, page->width / 2, 2 * page->line_gap, "center font \"sans Bold,12\"");
    write_label(out, page, page->caption, page->width / 2, title_height + 2 * page->line_gap,
                "center font \",8.5\" textcolor rgb \"#505050\"");
}

static void write_axis(struct buffer *out, const struct page *page, const struct axis *axis, char name)
{
    buffer_printf(out, "unset logscale %c\nset %crange [%.15g:%.15g]\n", name, name, axis->low, axis->high);
    if (axis->kind == AXIS_LOG)
        buffer_printf(out, "set logscale %c\n", name);
    buffer_printf(out, "unset %ctics\n", name);
    size_t written = 0;
    for (const struct tick *tick = axis->tick; tick < axis->tick + axis->ticks; tick++) {
        if (page->is_text && !tick->text)
            continue;
        if (written++ == 0)
            buffer_printf(out, "set %ctics nomirror %s (", name,
                          page->is_text || axis->kind == AXIS_NAMED ? "scale 0" : "out scale 0.6,0.3");
        else
            buffer_puts(out, ", ");
        quote_text(out, tick->text, true);
        buffer_printf(out, " %.15g%s", tick->at, tick->text ? "" : " 1");
    }
    if (written > 0)
        buffer_printf(out, ")%s\n", page->is_text ? "" : name == 'x' ? " offset 0,0.3" : " offset 0.3,0");
    if (!page->is_text && axis->kind != AXIS_NAMED)
        buffer_printf(out, "set grid %ctics m%ctics back linestyle 1, linestyle 2\n", name, name);
}

static void write_labels(struct buffer *out, const struct page *page, const struct panel *panel,
                         struct box box)
{
    static const char *const side[] = {"right offset -1,0", "center", "left offset 1,0"};
    const double middle = (box.left + box.right) / 2, y_lines = (double)text_lines(panel->y.label);
    const double above = box.top - (double)text_lines(panel->title) - (page->is_text ? y_lines : -0.2);
    write_label(out, page, panel->title, middle, above, "center");
    write_label(out, page, panel->x.label, middle, box.bottom + 2 + page->line_gap / 2, "center");
    if (page->is_text)
        write_label(out, page, panel->y.label, 1, box.top - y_lines, "left");
    else
        write_label(out, page, panel->y.label, box.left - 1.1 * ticks_width(&panel->y) - 1 - 2.6 * y_lines,
                    (box.top + box.bottom) / 2, "center rotate by 90");
    for (const struct layer *layer = panel->layers; layer; layer = layer->next)
        if (layer->style.mark == MARK_TEXT) {
            buffer_puts(out, "set label ");
            quote_text(out, layer->name, false);
            buffer_printf(out, " at %.15g,%.15g %s front textcolor rgb \"%s\"\n", layer->vertex->x,
                          layer->vertex->y, side[1 + layer->style.pattern],
                          gnuplot_colour(layer->style.colour));
        }
}

/* Layers go on in the order of their marks, so that no area hides a line and no line a point. */
static void write_layers(struct buffer *out, const struct page *page, const struct panel *panel,
                         size_t *blocks)
{
    struct buffer command = {0};
    for (enum mark mark = 0; mark < MARK_TEXT; mark++)
        for (const struct layer *layer = panel->layers; layer; layer = layer->next) {
            if (layer->style.mark != mark)
                continue;
            const size_t start = out->length;
            buffer_printf(out, "$data%zu << END\n", *blocks + 1);
            const size_t data = out->length;
            gnuplot_vertices(out, layer, panel, page->is_text);
            if (out->length == data) {
                out->length = start;
                continue;
            }
            buffer_puts(out, "END\n");
            buffer_printf(&command, "%s$data%zu using 1:2%s ", command.length ? ", \\\n     " : "", ++*blocks,
                          mark == MARK_CELLS && !page->is_text ? ":(0.5):(0.5):3" : "");
            gnuplot_style(&command, layer->style, page->is_text);
        }
    buffer_printf(out, "plot %s\nunset label\nunset grid\n", command.length ? buffer_text(&command) : "NaN");
    buffer_free(&command);
}

static void write_frame(struct buffer *out, const struct page *page, struct box box)
{
    buffer_printf(out,
                  "\nset lmargin at screen %.5f\nset rmargin at screen %.5f\nset tmargin at screen %.5f\nset "
                  "bmargin at screen %.5f\n",
                  across(page, box.left), across(page, box.right), down(page, box.top),
                  down(page, box.bottom));
}

/* The legend is a panel with no frame, which lays its entries out in the same way on every terminal. */
static void write_legend(struct buffer *out, const struct page *page, size_t *blocks)
{
    const struct legend *legend = &page->legend;
    const double last = page->is_text ? 1 : 0, half = page->is_text ? 0 : 0.5;
    struct panel panel = {.x = {.high = page->width - last},
                          .y = {.high = page->height - last},
                          .end = &panel.layers,
                          .arena = page->figure->arena};
    write_frame(out, page, (struct box){0, panel.x.high, 0, panel.y.high});
    for (size_t i = 0; i < legend->entries; i++) {
        const size_t row = i / legend->columns;
        const double x = legend->left + (double)(i % legend->columns) * legend->column_width;
        const double line = legend->top + (double)row + half, y = panel.y.high - line;
        struct layer *sample = panel_layer(&panel, legend->entry[i]->style, NULL);
        const double depth = sample->style.mark <= MARK_AREA ? 0.6 * half : 0;
        if (sample->style.mark >= MARK_CROSSES)
            layer_add(sample, x + 2, y);
        for (int corner = 0; corner < (depth > 0 ? 4 : 2) && sample->style.mark < MARK_CROSSES; corner++)
            layer_add(sample, corner % 3 ? x + 4 : x, corner < 2 ? y - depth : y + depth);
        write_label(out, page, legend->name[i], x + 5 + last, line, "left");
    }
    buffer_puts(out, "unset border\n");
    write_axis(out, page, &panel.x, 'x');
    write_axis(out, page, &panel.y, 'y');
    buffer_puts(out, "unset grid\n");
    write_layers(out, page, &panel, blocks);
}

void gnuplot_script(struct buffer *out, const struct page *page, const char *path)
{
    size_t blocks = 0; /* of data, so far */
    write_terminal(out, &page->canvas);
    if (path) {
        buffer_puts(out, "set output ");
        quote_path(out, path);
        buffer_put(out, '\n');
    }
    buffer_puts(out, "unset key\nset clip two\n");
    if (!page->is_text)
        buffer_puts(out, "set border linewidth 0.7 linecolor rgb \"#404040\"\n"
                         "set style line 1 linewidth 0.5 linecolor rgb \"#d8d8d8\"\n"
                         "set style line 2 linewidth 0.4 linecolor rgb \"#eeeeee\"\n"
                         "set palette defined (-1 \"#b2182b\", 0 \"#f7f7f7\", 1 \"#2166ac\")\n"
                         "set cbrange [-1:1]\nset cbtics 0.5 scale 0\n");
    buffer_puts(out, "set multiplot\n");
    write_headings(out, page);
    for (size_t i = 0; i < page->figure->panels; i++) {
        const struct panel *panel = &page->figure->panel[i];
        write_frame(out, page, page->frame[i]);
        write_axis(out, page, &panel->x, 'x');
        write_axis(out, page, &panel->y, 'y');
        write_labels(out, page, panel, page->frame[i]);
        write_layers(out, page, panel, &blocks);
    }
    if (page->legend.entries > 0)
        write_legend(out, page, &blocks);
    buffer_puts(out, "unset multiplot\n");
}
