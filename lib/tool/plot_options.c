#include "tool/plot.h"

bool option_plot_kind(const struct option_use *use, struct error *error)
{
    for (size_t i = 0; plot_kinds[i]; i++)
        if (strcmp(use->text, plot_kinds[i]->name) == 0) {
            *(const struct plot_kind **)use->field = plot_kinds[i];
            return true;
        }
    error_set(error, EXIT_USAGE, "unknown kind '%.60s'; use one of:", use->text);
    for (size_t i = 0; plot_kinds[i]; i++)
        error_offer(error, plot_kinds[i]->name);
    return false;
}

static bool read_end(struct span text, double *end)
{
    *end = NAN;
    text = span_trim(text);
    return text.length == 0 || (number_read(text, end) && fabs(*end) <= 1e300);
}

bool option_axis_range(const struct option_use *use, struct error *error)
{
    struct axis_request *axis = use->field;
    struct span rest = span_of(use->text);
    const struct span low = span_cut(&rest, ',');
    return (rest.text && read_end(low, &axis->low) && read_end(rest, &axis->high) &&
            !(axis->low >= axis->high)) ||
           bad_usage(error, "'%.60s' is not two rising numbers; write as in 0,100, or ,100 to set one end",
                     use->text);
}

bool option_canvas_size(const struct option_use *use, struct error *error)
{
    enum { LARGEST = 3000 };
    struct canvas *canvas = use->field;
    struct span rest = span_of(use->text);
    uint64_t width = 0, height = 0;
    const bool is_read =
        number_read_whole(span_cut(&rest, 'x'), &width) && (!rest.text || number_read_whole(rest, &height));
    canvas->width = (double)width;
    canvas->height = (double)height;
    return (is_read && width >= 20 && width <= LARGEST && (height > 0 || !rest.text) && height <= LARGEST) ||
           bad_usage(error, "'%.60s' is not a width from 20 to %d, or a width and a height as in 540x400",
                     use->text, LARGEST);
}

bool option_rep(const struct option_use *use, struct error *error)
{
    struct rep_choice *choice = use->field;
    choice->is_made = true;
    return option_whole(&(struct option_use){use->spec, use->text, &choice->rep, use->arena}, error);
}
