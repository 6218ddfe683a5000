/* Where the title, the panels and the legend go. Lengths are in characters across and lines down. */
#ifndef CENSOR_PLOT_LAYOUT_PAGE_H
#define CENSOR_PLOT_LAYOUT_PAGE_H

#include "plot/layout/figure.h"

enum medium { MEDIUM_TEXT, MEDIUM_SVG, MEDIUM_PNG, MEDIUM_PDF, MEDIA };

/* Also the endings of files' names. */
extern const char *const medium_name[MEDIA];

enum { MAX_LEGEND = 24 };

struct canvas {
    enum medium medium;
    double width, height; /* characters for text, else points; 0 to suit the figure */
};

struct box {
    double left, right, top, bottom;
};

struct legend {
    const struct layer *entry[MAX_LEGEND];
    const char *name[MAX_LEGEND];
    size_t entries, columns;
    double left, top, column_width;
    bool too_long; /* so it is left out */
};

struct page {
    struct figure *figure;
    struct canvas canvas;
    bool is_text;
    double width, height, line_gap;
    const char *title, *caption;
    size_t rows, columns; /* of panels */

    struct box frame[MAX_PANELS];
    struct legend legend;
};

/* Also settles the figure's axes and ticks. A canvas too small for the figure is a usage error. */
bool page_arrange(struct page *page, struct figure *figure, struct canvas canvas, struct error *error);

#endif
