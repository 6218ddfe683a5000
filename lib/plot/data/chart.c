#include "plot/data/chart.h"

#include "plot/layout/text.h"

bool chart_can_add(const struct chart *chart, size_t panels, const char *remedy)
{
    return chart->figure.panels + panels <= MAX_PANELS ||
           bad_usage(chart->error, "the plot would have over %d panels; %s", MAX_PANELS, remedy);
}

const char *group_title(const struct chart *chart, size_t group)
{
    const struct span *label = chart->sample && group != ALL_GROUPS ? chart->sample->frame.group_label : NULL;
    return label ? text_of_label(label[group], chart->arena) : NULL;
}

const char *group_prefix(const struct chart *chart, size_t group)
{
    const char *title = group_title(chart, group);
    return title ? arena_printf(chart->arena, "%s: ", title) : "";
}
