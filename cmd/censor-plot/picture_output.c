/* Where the picture goes, and in what medium. */
#include "num/logspace.h"
#include "plot/gnuplot/gnuplot.h"
#include "plotting.h"

#include <errno.h>
#include <stdio.h>
#include <sys/ioctl.h>

bool picture_prepare(struct plotting *plotting)
{
    struct run *run = plotting->run;
    struct canvas *canvas = &plotting->canvas;
    struct winsize window;
    if (!plotting->output) {
        if (canvas->width == 0 && run->to_terminal &&
            ioctl(run->writer.descriptor, TIOCGWINSZ, &window) == 0 && window.ws_col > 0)
            canvas->width = clamp(window.ws_col - 1, 40, 120);
        return true;
    }
    const char *dot = strrchr(plotting->output, '.');
    for (canvas->medium = 0; dot && canvas->medium < MEDIA; canvas->medium++)
        if (span_is_any_case(span_of(dot + 1), medium_name[canvas->medium]))
            return true;
    return bad_usage(&run->error,
                     "-o: '%.200s' does not say what to make; end it in .svg, .png, .pdf or .txt",
                     plotting->output);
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

bool picture_write(const struct plotting *plotting, struct figure *figure)
{
    struct run *run = plotting->run;
    struct page page;
    if (!page_arrange(&page, figure, plotting->canvas, &run->error))
        return false;
    if (page.legend.too_long)
        notes_add(&run->notes, NOTE, "the legend is left out, as it would have over %d entries", MAX_LEGEND);
    struct buffer program = {0}, picture = {0};
    gnuplot_script(&program, &page, plotting->script ? plotting->output : NULL);
    bool good = plotting->script || gnuplot_run(buffer_span(&program), &picture, &run->error);
    if (page.is_text)
        trim_lines(&picture);
    const struct span made = buffer_span(plotting->script ? &program : &picture);
    good =
        good && (plotting->output && !plotting->script ? save(plotting->output, made, &run->error)
                                                       : writer_write_raw(&run->writer, made, &run->error));
    buffer_free(&program);
    buffer_free(&picture);
    return good;
}
