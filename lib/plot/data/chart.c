#include "plot/data/chart.h"

#include "plot/layout/text.h"

bool chart_can_add(const struct chart *chart, size_t panels, const char *remedy)
{
    return chart->figure.panels + panels <= MAX_PANELS ||
           bad_usage(chart->error, "the plot would have over %d panels; %s", MAX_PANELS, remedy);
}

static const char *own_title(const struct chart *chart, size_t group)
{
    const struct span *label = chart->whole ? chart->whole->frame.group_label : NULL;
    return label ? text_of_label(label[whole_group(chart, group)], chart->arena) : NULL;
}

const char *group_title(const struct chart *chart, size_t group)
{
    if (group == ALL_GROUPS)
        return NULL;
    const char *title = own_title(chart, group),
               *condition = chart->subgroup ? chart->subgroup[group].name : NULL;
    return title && condition ? arena_printf(chart->arena, "%s, %s", title, condition)
           : title            ? title
                              : condition;
}

const char *cause_title(const struct chart *chart, size_t cause)
{
    return cause == ALL_CAUSES ? "all causes"
                               : text_of_label(chart->whole ? chart->whole->frame.cause_label[cause]
                                                            : chart->request->family->law->part[cause].label,
                                               chart->arena);
}

static const char *prefix_of(const struct chart *chart, const char *title)
{
    return title ? arena_printf(chart->arena, "%s: ", title) : "";
}

const char *group_prefix(const struct chart *chart, size_t group)
{
    return prefix_of(chart, group_title(chart, group));
}

const char *whole_group_prefix(const struct chart *chart, size_t group)
{
    return prefix_of(chart, own_title(chart, group));
}

size_t panel_end(const struct chart *chart, size_t first, bool apart)
{
    size_t end = first + 1;
    while (!apart && end < chart->groups &&
           (!chart->panel_per_group || whole_group(chart, end) == whole_group(chart, first)))
        end++;
    return end;
}

size_t panel_count(const struct chart *chart, bool apart)
{
    size_t count = 0;
    for (size_t g = 0; g < chart->groups; g = panel_end(chart, g, apart))
        count++;
    return count;
}

const char *panel_title(const struct chart *chart, size_t first, bool apart)
{
    return apart ? group_title(chart, first) : chart->panel_per_group ? own_title(chart, first) : NULL;
}

void panel_name_family(const struct chart *chart, struct panel *panel, const struct law *law)
{
    if (chart->request->families > 1)
        panel->title = arena_printf(chart->arena, "%s%s", prefix_of(chart, panel->title), law->title);
}
