#include "draw.h"
#include "num/logspace.h"
#include "plot/gnuplot/gnuplot.h"

#include <errno.h>
#include <stdio.h>
#include <sys/ioctl.h>

bool plot_canvas(const struct run *run, const struct plot_options *options, struct canvas *canvas,
                 struct error *error)
{
    *canvas = options->canvas;
    struct winsize window;
    if (!options->output) {
        if (canvas->width == 0 && run->to_terminal &&
            ioctl(run->writer.descriptor, TIOCGWINSZ, &window) == 0 && window.ws_col > 0)
            canvas->width = clamp(window.ws_col - 1, 40, 120);
        return true;
    }
    const char *dot = strrchr(options->output, '.');
    for (canvas->medium = 0; dot && canvas->medium < MEDIA; canvas->medium++)
        if (span_is_any_case(span_of(dot + 1), medium_name[canvas->medium]))
            return true;
    return bad_usage(error, "-o: '%.200s' does not say what to make; end it in .svg, .png, .pdf or .txt",
                     options->output);
}

static void trim_lines(struct buffer *text)
{
    size_t kept = 0;
    for (size_t i = 0; i < text->length; i++) {
        while (text->bytes[i] == '\n' && kept > 0 && text->bytes[kept - 1] == ' ')
            kept--;
        text->bytes[kept++] = text->bytes[i];
    }
    while (kept > 0 && (text->bytes[kept - 1] == ' ' || text->bytes[kept - 1] == '\n'))
        kept--;
    text->length = kept;
    buffer_put(text, '\n');
}

/* The file is written here, once the picture is whole, so gnuplot never sees its name. */
static bool save(const char *path, struct span picture, struct error *error)
{
    FILE *file = fopen(path, "wb");
    const bool written = file && fwrite(picture.text, 1, picture.length, file) == picture.length;
    const int fault = errno;
    const bool closed = file && fclose(file) == 0;
    return (written && closed) ||
           bad_data(error, "%.200s: cannot write: %s", path, strerror(written ? errno : fault));
}

static bool draw(struct run *run, const char *path, struct span program, enum medium medium)
{
    struct buffer picture = {0};
    bool good = gnuplot_run(program, &picture, &run->error);
    if (medium == MEDIUM_TEXT)
        trim_lines(&picture);
    good = good && (path ? save(path, buffer_span(&picture), &run->error)
                         : writer_write_raw(&run->writer, buffer_span(&picture), &run->error));
    buffer_free(&picture);
    return good;
}

bool plot_deliver(struct run *run, const struct plot_options *options, struct figure *figure,
                  struct canvas canvas)
{
    struct page page;
    if (!page_arrange(&page, figure, canvas, &run->error))
        return false;
    if (page.legend.too_long)
        notes_add(&run->notes, NOTE, "the legend is left out, as it would have over %d entries", MAX_LEGEND);
    struct buffer program = {0};
    gnuplot_script(&program, &page, options->script ? options->output : NULL);
    const bool good = options->script ? writer_write_raw(&run->writer, buffer_span(&program), &run->error)
                                      : draw(run, options->output, buffer_span(&program), canvas.medium);
    buffer_free(&program);
    return good;
}
