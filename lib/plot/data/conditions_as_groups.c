/* With covariates, each condition of each group is drawn as if it were a group of its own. */
#include "plot/data/curves.h"
#include "plot/layout/text.h"

/* The conditions that units were tested under, as far as the model tells them apart. */
struct tested {
    struct conditions key; /* the columns that matter */
    size_t count;          /* 0 if there are too many */
    size_t condition[MOST_CONDITIONS];
};

/* Where it is, or belongs, in their order. */
static size_t rank_of(const struct tested *tested, size_t condition)
{
    size_t rank = 0;
    while (rank < tested->count && conditions_compare(&tested->key, tested->condition[rank], condition) < 0)
        rank++;
    return rank;
}

static void find_tested(struct tested *tested, const struct sample *sample, struct arena *arena)
{
    tested->key = covariates_in_use(sample->frame.covariates, arena);
    for (size_t i = 0; i < sample->rows; i++) {
        const size_t condition = sample_condition(sample, i), rank = rank_of(tested, condition);
        size_t *place = &tested->condition[rank];
        if (rank < tested->count && conditions_compare(&tested->key, *place, condition) == 0)
            continue;
        if (tested->count == MOST_CONDITIONS) {
            tested->count = 0;
            return;
        }
        memmove(place + 1, place, (tested->count++ - rank) * sizeof *place);
        *place = condition;
    }
}

const char *condition_name(const struct conditions *table, size_t condition, struct arena *arena)
{
    const char *name = "";
    for (const struct covariate *own = table->column; own < table->column + table->columns; own++)
        name = arena_printf(arena, "%s%s%.*s=%s", name, *name ? ", " : "", SPAN_SHOWN(own->name),
                            own->label ? text_of_label(own->label[(size_t)own->value[condition]], arena)
                                       : short_number(own->value[condition], 10, arena));
    return name;
}

struct conditions wanted_table(const struct chart *chart)
{
    const struct conditions *read = &chart->request->covariates->stages, *at = chart->request->at_table;
    struct covariate *column = arena_take(chart->arena, read->columns, sizeof *column);
    for (size_t i = 0; i < read->columns; i++)
        column[i] = at->column[conditions_find(at, read->column[i].name)];
    return (struct conditions){at->count, read->columns, column};
}

static bool are_equal(const double *first, const double *second, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (first[i] != second[i])
            return false;
    return true;
}

/* Those tested, and then any others that --at asks for. Returns their number. */
static size_t list_conditions(const struct chart *chart, const struct tested *tested, struct subgroup *list)
{
    const struct covariates *covariates = chart->request->covariates;
    const struct wanted_conditions *at = &chart->request->at;
    size_t count = 0;
    for (; count < tested->count; count++) {
        const size_t condition = tested->condition[count];
        list[count] = (struct subgroup){
            .condition = condition,
            .x = covariates->steps ? NULL : stage_regressors(covariates, condition, chart->arena),
            .name =
                tested->key.columns ? condition_name(&tested->key, condition, chart->arena) : "step stress"};
    }
    for (size_t c = 0; c < at->count; c++) {
        const struct conditions table = wanted_table(chart);
        const double *x = at->x + c * covariates->regressors;
        const char *name = condition_name(&table, c, chart->arena);
        size_t i = 0;
        while (i < tested->count && !(list[i].x && are_equal(list[i].x, x, covariates->regressors)))
            i++;
        if (i == tested->count)
            list[i = count++] = (struct subgroup){.condition = NO_CONDITION, .x = x, .name = name};
        list[i].is_wanted = true;
    }
    return count;
}

/* `number` gives the subgroup of each group's tested conditions, in runs of `stride`. */
static void regroup(struct chart *chart, const struct tested *tested, const size_t *number, size_t stride)
{
    const struct sample *whole = chart->whole;
    struct sample *sample = arena_take(chart->arena, 1, sizeof *sample);

    chart->sample = sample;
    *sample = *whole;
    sample->rows = tested->count ? whole->rows : 0;
    sample->frame.groups = chart->groups;
    sample->frame.group_label = NULL;
    sample->detailed = true;
    sample->detail = arena_take(chart->arena, sample->rows, sizeof *sample->detail);
    for (size_t i = 0; i < sample->rows; i++) {
        const struct row row = sample_row(whole, i);
        const size_t own = number[row.group * stride + rank_of(tested, row.condition)];
        sample->detail[i] =
            (struct row_detail){row.upper, row.entry, row.horizon, (uint32_t)own, row.system, row.causes};
    }
}

static bool check_counts(struct chart *chart, const struct tested *tested)
{
    const struct plot_request *request = chart->request;
    if (request->at.count > MOST_CONDITIONS)
        return bad_usage(chart->error, "--at gives %zu conditions, but a plot can tell only %d apart",
                         request->at.count, MOST_CONDITIONS);
    if (tested->count > 0 || !chart->whole)
        return true;
    if (request->at.count == 0)
        return bad_usage(chart->error,
                         "the sample has over %d conditions, too many to draw each; %schoose some with --at, "
                         "or use -k residuals or -k life-stress",
                         MOST_CONDITIONS, request->families ? "" : "name a family with -d and ");
    figure_explain(&chart->figure, "the data are left out, as they have over %d conditions", MOST_CONDITIONS);
    return true;
}

bool conditions_as_groups(struct chart *chart)
{
    const struct sample *whole = chart->whole;
    struct tested tested = {.count = 0};
    struct subgroup list[2 * MOST_CONDITIONS];
    if (!chart->request->covariates)
        return true;
    if (whole)
        find_tested(&tested, whole, chart->arena);
    if (!check_counts(chart, &tested))
        return false;
    const size_t count = list_conditions(chart, &tested, list), groups = chart->groups;
    size_t *number = arena_take(chart->arena, groups * count, sizeof *number);
    bool *has_units = arena_zeroed(chart->arena, groups * count, sizeof *has_units);
    for (size_t i = 0; whole && tested.count > 0 && i < whole->rows; i++)
        has_units[sample_row(whole, i).group * count + rank_of(&tested, sample_condition(whole, i))] = true;
    struct subgroup *subgroup = arena_take(chart->arena, groups * count, sizeof *subgroup);
    chart->subgroup = subgroup;
    chart->panel_per_group = groups > 1 && (tested.count > 0 || groups * count > MOST_CONDITIONS);
    chart->groups = 0;
    for (size_t i = 0; i < groups * count; i++) {
        if (!has_units[i] && !list[i % count].is_wanted)
            continue;
        struct subgroup *own = &subgroup[number[i] = chart->groups++];
        *own = list[i % count];
        own->group = i / count;
        own->has_units = has_units[i];
        own->colour = (int)(chart->panel_per_group ? i % count : i);
    }
    if (whole)
        regroup(chart, &tested, number, count);
    return true;
}
