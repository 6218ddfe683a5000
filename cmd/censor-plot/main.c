/* censor-plot: a picture of any stream, or of a model. */
#include "plotting.h"

static bool option_plot_kind(const struct option_use *use, struct error *error)
{
    return (*(const struct plot_kind **)use->field = plot_kind_named(use->text, error));
}

static bool read_end(struct span text, double *end)
{
    *end = NAN;
    text = span_trim(text);
    return text.length == 0 || (number_read(text, end) && fabs(*end) <= 1e300);
}

static bool option_axis_range(const struct option_use *use, struct error *error)
{
    struct axis_request *axis = use->field;
    struct span rest = span_of(use->text);
    const struct span low = span_cut(&rest, ',');
    return (rest.text && read_end(low, &axis->low) && read_end(rest, &axis->high) &&
            !(axis->low >= axis->high)) ||
           bad_usage(error, "'%.60s' is not two rising numbers; write as in 0,100, or ,100 to set one end",
                     use->text);
}

static bool option_canvas_size(const struct option_use *use, struct error *error)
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

static bool option_rep(const struct option_use *use, struct error *error)
{
    struct rep_choice *choice = use->field;
    choice->is_made = true;
    return option_whole(&(struct option_use){use->spec, use->text, &choice->rep, use->arena, NULL}, error);
}

static const struct tool tool = {
    "censor-plot", "[FILE]...",
    "Draw samples, results, draws, iterations, a matrix or a model, through gnuplot.",
    "censor-plot -d weibull --xlabel Hours -o fans.svg fans.txt"};

#define AT(member) .offset = offsetof(struct plotting, member)

static const struct option_spec specs[] = {
    {"kind", 'k', "KIND",
     "for samples: survival, probability, hazard,\n"
     "  density, contour, life-stress, residuals\n"
     "for draws: histogram, trace, violin\n"
     "for results: intervals\n"
     "for --trace: convergence; for --matrix: heatmap",
     option_plot_kind, AT(kind)},
    {"output", 'o', "FILE", "an .svg, .png, .pdf or .txt (text on stdout)", option_text, AT(output)},
    {"script", 0, NULL, "print the gnuplot program instead, data and all", option_flag, AT(script)},
    {"quantities", 'Q', "LIST", "draw only these", option_joined, AT(fit.quantities)},
    {"rep", 0, "N", "draw only this replicate", option_rep, AT(rep), 0, 0x1p64},
    {"level", 'l', "P", "of bands, contours and HPD intervals (0.95)", option_level,
     AT(request.confidence.level)},
    {0},
};

static const struct option_spec fit_specs[] = {
    {"dist", 'd', "LIST", "names, formulas or CAUSE=NAME to fit; may repeat", option_texts, AT(family_names)},
    {"params", 'p', "KEY=VALUE,...",
     "draw this law in place of a fit; may repeat;\nwith no FILE, no data are read", option_texts,
     AT(parameters)},
    {"method", 'm', "METHOD",
     "of the band: profile, wald, log-wald, boot-p,\nboot-t, boot-lr, exact, chi2, none", option_text,
     AT(method)},
    {"resamples", 'B', "N", "for a bootstrap band (2000)", option_whole, AT(request.resamples), 1, 1e6},
    {0},
};

static bool option_caption(const struct option_use *use, struct error *error)
{
    enum { LONGEST = 500 };
    *(const char **)use->field = use->text;
    return strlen(use->text) <= LONGEST || bad_usage(error, "the text is over %d bytes long", LONGEST);
}

static const struct option_spec look_specs[] = {
    {"title", 0, "TEXT", "above the plot", option_caption, AT(request.title)},
    {"xlabel", 0, "TEXT", "under it", option_caption, AT(request.x.label)},
    {"ylabel", 0, "TEXT", "beside it", option_caption, AT(request.y.label)},
    {"xrange", 0, "LO,HI", "either may be left empty", option_axis_range, AT(request.x)},
    {"yrange", 0, "LO,HI", "the same; percent on probability paper", option_axis_range, AT(request.y)},
    {"size", 0, "WxH", "in points, or in characters for text", option_canvas_size, AT(canvas)},
    {"panels", 0, NULL, "a panel for each of a sample's groups", option_flag, AT(request.panels)},
    {"bins", 0, "N", "of a histogram, or of the data's hazard", option_whole, AT(request.bins), 1, 1000},
    {0},
};

int main(int argc, char **argv)
{
    struct run run;
    struct plotting plotting = {
        &run,
        {.confidence.level = 0.95, .resamples = 2000, .x = {NULL, NAN, NAN}, .y = {NULL, NAN, NAN}},
        .fit.seed = DEFAULT_SEED};
    const struct option_group groups[] = {{specs, &plotting, NULL},
                                          {look_specs, &plotting, "Appearance"},
                                          {fit_specs, &plotting, "Laws to draw with a sample"},
                                          {range_specs, &plotting.fit.family, NULL},
                                          {model_specs, &plotting.fit, NULL},
                                          {covariate_specs, &plotting.fit.reading, NULL},
                                          {at_specs, &plotting.fit, NULL},
                                          SCHEME_GROUPS(&plotting.fit.scheme),
                                          {seed_specs, &plotting.fit.seed, NULL},
                                          READING_GROUP(&plotting.fit.reading),
                                          {0}};
    const bool good = run_start(&run, &tool, OUTPUT_OTHER, groups, argc, argv) &&
                      picture_prepare(&plotting) && read_and_draw(&plotting);
    family_list_free(&plotting.families);
    return run_finish(&run, good);
}
