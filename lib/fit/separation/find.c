/* Finds the units that separation takes out of the likelihood. */
#include "fit/separation/separation.h"
#include "model/hazard_line_fit.h"
#include "num/logspace.h"

/* How the units that lived in a stage bind a predictor that lengthens life. */
enum { MAY_LENGTHEN = 1, MAY_SHORTEN = 2, STAYS = MAY_LENGTHEN | MAY_SHORTEN };

/* A stage, with a parameter that its units push one way. */
struct push {
    size_t row, stage, parameter;
    int sign;
};

struct finding {
    const struct model *model;
    struct free_directions free;
    struct linear_form form;
    double *slope;
    size_t stages;
    struct push *push;
    size_t pushes;
    struct arena *arena;
};

static void hold(struct finding *finding, size_t row, size_t stage, size_t parameter)
{
    linear_form_of_stage(&finding->form, finding->model, row, stage, parameter);
    free_directions_hold(&finding->free, &finding->form, finding->slope);
}

static void hold_all(struct finding *finding, size_t row, size_t stage)
{
    for (size_t i = 0; i < finding->model->law->parameters && finding->free.count > 0; i++)
        if (law_varies(finding->model->law, i))
            hold(finding, row, stage, i);
}

/* Most samples are settled by their first few failures. */
static bool failures_leave_freedom(struct finding *finding)
{
    const struct model *model = finding->model;
    for (size_t row = 0; row < model->strata; row++) {
        const struct points *fail = &model->stratum[row].fail;
        for (size_t i = 0; i < fail->count && finding->free.count > 0; i++)
            if (i == 0 || model->covariates->steps || fail->condition[i] != fail->condition[i - 1])
                hold_all(finding, row, stage_at(model->covariates, fail->condition[i], fail->t[i]));
    }
    return finding->free.count > 0;
}

static void bind_life(const struct covariates *covariates, uint8_t *binding, uint32_t condition, double t,
                      unsigned earlier, unsigned last)
{
    const size_t end = stage_at(covariates, condition, t);
    for (size_t stage = first_stage(covariates, condition); stage <= end; stage++)
        binding[stage] = (uint8_t)(binding[stage] | (stage < end ? earlier : last));
}

/* Exposure before a failure or an entry may help or harm it, unless the law has no memory of it. */
static uint8_t *bindings_of(const struct finding *finding, const struct stratum *stratum)
{
    const struct covariates *covariates = finding->model->covariates;
    const struct law *law = finding->model->law;
    uint8_t *binding = arena_zeroed(finding->arena, finding->stages, 1);
    unsigned earlier = MAY_LENGTHEN;
    for (size_t i = 0; i < law->parameters; i++)
        earlier = law_varies(law, i) && stretch_sign(&law->parameter[i]) ? STAYS : earlier;
    for (size_t i = 0; i < stratum->fail.count; i++)
        bind_life(covariates, binding, stratum->fail.condition[i], stratum->fail.t[i], earlier, STAYS);
    for (size_t i = 0; i < stratum->right.count; i++)
        bind_life(covariates, binding, stratum->right.condition[i], stratum->right.t[i], MAY_LENGTHEN,
                  MAY_LENGTHEN);
    for (size_t i = 0; i < stratum->left.count; i++)
        bind_life(covariates, binding, stratum->left.condition[i], stratum->left.t[i], STAYS,
                  covariates->steps || law->may_be_defective ? STAYS : MAY_SHORTEN);
    for (size_t i = 0; i < stratum->gaps; i++)
        bind_life(covariates, binding, stratum->gap[i].condition, stratum->gap[i].to, STAYS, STAYS);
    for (size_t i = 0; covariates->steps && i < stratum->entry.count; i++)
        bind_life(covariates, binding, stratum->entry.condition[i], stratum->entry.t[i], earlier, earlier);
    return binding;
}

static void list_pushes(struct finding *finding, uint8_t *const *binding)
{
    const struct model *model = finding->model;
    size_t room = 0;
    for (size_t row = 0; row < model->strata; row++)
        for (size_t stage = 0; stage < finding->stages; stage++) {
            if (binding[row][stage] == STAYS)
                hold_all(finding, row, stage);
            room += binding[row][stage] % STAYS != 0;
        }
    finding->push = arena_take(finding->arena, room * (size_t)__builtin_popcount(model->law->varying),
                               sizeof *finding->push);
    for (size_t row = 0; row < model->strata; row++)
        for (size_t stage = 0; stage < finding->stages; stage++)
            for (size_t i = 0; binding[row][stage] % STAYS != 0 && i < model->law->parameters; i++)
                if (law_varies(model->law, i) && model->law->parameter[i].lengthens)
                    finding->push[finding->pushes++] = (struct push){
                        row, stage, i,
                        model->law->parameter[i].lengthens * (binding[row][stage] == MAY_LENGTHEN ? 1 : -1)};
}

/* The slopes of the pushes along the free directions, each followed by `extra` ones. Drops those that have
 * none. */
static struct cone cone_of_pushes(struct finding *finding, size_t extra)
{
    const size_t dimension = finding->free.count + extra;
    double *vector = arena_doubles(finding->arena, finding->pushes * dimension);
    size_t kept = 0;
    for (const struct push *push = finding->push; push < finding->push + finding->pushes; push++) {
        double *own = vector + kept * dimension;
        linear_form_of_stage(&finding->form, finding->model, push->row, push->stage, push->parameter);
        if (!free_directions_project(&finding->free, &finding->form, own))
            continue;
        for (size_t d = 0; d < dimension; d++)
            own[d] = d < finding->free.count ? push->sign * own[d] : 1;
        finding->push[kept++] = *push;
    }
    finding->pushes = kept;
    return (struct cone){dimension, kept, vector};
}

/* Either some of the pushes cancel, and then their predictors must stay, or one direction serves them all
 * (Gordan's theorem). Sets that, and returns whether there is one. */
static bool settle_pushes(struct finding *finding, double *outwards)
{
    const struct cone cone = cone_of_pushes(finding, 1);
    const size_t last = cone.dimension - 1;
    double *miss = arena_zeroed(finding->arena, cone.dimension, sizeof *miss),
           *weight = arena_doubles(finding->arena, cone.count);
    miss[last] = 1;
    if (cone_nearest(&cone, miss, weight, finding->arena) > 1e-7) {
        for (size_t d = 0; d < last; d++)
            for (size_t c = 0; c < finding->model->size; c++)
                outwards[c] -= miss[d] * finding->free.of[d][c];
        return true;
    }
    for (size_t i = 0; i < cone.count; i++)
        if (weight[i] > 1e-7)
            hold(finding, finding->push[i].row, finding->push[i].stage, finding->push[i].parameter);
    return false;
}

/* To the coefficients' own units, and so that the least push gains 1. A place on the whole line moves by the
 * data's spread instead. */
static void scale_outwards(struct finding *finding, double *outwards)
{
    const struct model *model = finding->model;
    double least = INFINITY;
    for (const struct push *push = finding->push; push < finding->push + finding->pushes; push++) {
        double gain = 0;
        linear_form_of_stage(&finding->form, model, push->row, push->stage, push->parameter);
        for (size_t i = 0; i < finding->form.count; i++)
            gain += finding->form.x[i] * outwards[finding->form.column[i]];
        least = smaller(least, fabs(gain));
    }
    const double spread = model->law->whole_line
                              ? 1 / hazard_line_of(model->stratum, HAZARD_LINE_ROUGH, finding->arena).slope
                              : 1;
    for (size_t c = 0; c < model->size; c++)
        outwards[c] *=
            coefficient_scale(model, c) * (model_parameter(model, c)->is_place ? spread : 1) / least;
}

/* Those of units that lived in some stage that is not spared. */
static struct points points_left(const struct finding *finding, const struct points *points,
                                 const uint32_t *spared)
{
    const struct covariates *covariates = finding->model->covariates;
    struct points left = points_with_conditions(points->count, finding->arena);
    for (size_t i = 0; i < points->count; i++) {
        const size_t last = stage_at(covariates, points->condition[i], points->t[i]);
        size_t stage = first_stage(covariates, points->condition[i]);
        while (stage <= last && spared[stage])
            stage++;
        if (stage <= last)
            points_add_in(&left, points->t[i], points->weight[i], points->condition[i]);
    }
    points_finish(&left, finding->model->law->whole_line);
    return left;
}

/* Also finds the free directions afresh, from what those strata say of every parameter. */
static const struct stratum *strata_left(struct finding *finding, uint8_t *const *binding)
{
    const struct model *model = finding->model;
    struct stratum *stratum = arena_take(finding->arena, model->strata, sizeof *stratum);
    const struct push *push = finding->push;
    finding->free = free_directions_new(model, finding->arena);
    for (size_t row = 0; row < model->strata; row++) {
        uint32_t *spared = arena_zeroed(finding->arena, finding->stages, sizeof *spared);
        for (; push < finding->push + finding->pushes && push->row == row; push++)
            spared[push->stage] |= 1u << push->parameter;
        for (size_t stage = 0; stage < finding->stages; stage++)
            if (binding[row][stage] && !spared[stage])
                hold_all(finding, row, stage);
        struct stratum *own = &stratum[row];
        *own = model->stratum[row];
        own->spared = spared;
        own->right = points_left(finding, &own->right, spared);
        own->left = points_left(finding, &own->left, spared);
        own->entry = points_left(finding, &own->entry, spared);
        own->failures -= model->stratum[row].left.total - own->left.total;
    }
    return stratum;
}

static bool keeps_intercepts(struct finding *finding)
{
    const struct model *model = finding->model;
    for (size_t row = 0; row < model->strata; row++)
        for (size_t i = 0; i < model->law->parameters; i++) {
            finding->form.count = 0;
            if (law_varies(model->law, i) && model->law->parameter[i].lengthens)
                linear_form_add(&finding->form, model, model_predictor(model, row, NULL, finding->arena), i,
                                1);
            if (free_directions_project(&finding->free, &finding->form, finding->slope))
                return false;
        }
    return true;
}

static bool frees_two_parameters(const struct free_directions *free)
{
    for (size_t d = 1; d < free->count; d++)
        if (model_column(free->model, free->own[d])->parameter !=
            model_column(free->model, free->own[0])->parameter)
            return true;
    return false;
}

const struct separation *separation_find(const struct model *model, struct arena *arena)
{
    const struct arena_mark mark = arena_mark(arena);
    struct finding finding;
    finding.model = model;
    finding.free = free_directions_new(model, arena);
    finding.slope = arena_doubles(arena, model->size);
    finding.stages = model->covariates->stages.count;
    finding.pushes = 0;
    finding.arena = arena;
    if (!failures_leave_freedom(&finding)) {
        arena_release(arena, mark);
        return NULL;
    }
    uint8_t **binding = arena_take(arena, model->strata, sizeof *binding);
    for (size_t row = 0; row < model->strata; row++)
        binding[row] = bindings_of(&finding, &model->stratum[row]);
    list_pushes(&finding, binding);
    double *outwards = arena_zeroed(arena, model->size, sizeof *outwards);
    for (size_t before = SIZE_MAX; finding.free.count < before;) {
        before = finding.free.count;
        if (!settle_pushes(&finding, outwards) && finding.free.count == before)
            finding.pushes = 0; /* rounding hides whether they cancel, so the search must tell */
    }
    scale_outwards(&finding, outwards);
    const struct stratum *left = strata_left(&finding, binding);
    if (finding.free.count == 0) {
        arena_release(arena, mark);
        return NULL;
    }
    struct separation *separation = arena_take(arena, 1, sizeof *separation);
    const struct cone gains = cone_of_pushes(&finding, 0);
    *separation = (struct separation){model,
                                      model_with_strata(model, left),
                                      finding.free,
                                      gains,
                                      outwards,
                                      keeps_intercepts(&finding),
                                      frees_two_parameters(&finding.free)};
    bool *pinned = arena_zeroed(arena, model->size, sizeof *pinned);
    for (size_t d = 0; d < finding.free.count; d++)
        pinned[finding.free.own[d]] = true;
    separation->limit.pinned = pinned;
    return separation;
}
