#include "fit/start/hazard_plane.h"

#include "num/logspace.h"

#include <string.h>

enum { MOST_POINTS = 20000 }; /* of each kind; a larger sample is thinned */

/* Keeps the fit finite where the data do not. */
#define RIDGE 1e-3

/* ln H is linear in 1, the place and the regressors, so without late entry the likelihood is concave. */
struct plane {
    const struct model *model;
    struct equation
        equation; /* the free terms that set the length of life, and then the fixed ones that stretch it */
    size_t entry[MAX_COEFFICIENTS]; /* of each such free term */
    double typical[MAX_COEFFICIENTS], unit[MAX_COEFFICIENTS];
    struct hazard_line pooled;
    size_t size, count, room;
    double *variable;              /* a run of `room` for each of `size` */
    double *weight, *scratch;      /* on H */
    double failures, *at_failures; /* the sum of each variable over them */
};

static void add_point(struct plane *plane, size_t stage, double place, double weight, bool is_failure)
{
    const struct equation *equation = &plane->equation;
    double *variable = plane->variable + plane->count;
    for (size_t a = 0; a < equation->terms; a++) {
        const struct equation_term *term = &equation->term[a];
        const double x = equation_x(term, stage) - plane->typical[a];
        if (a < equation->free_terms)
            variable[(2 + a) * plane->room] = x * plane->unit[a];
        else
            place -= equation->law->parameter[term->parameter].lengthens * term->value * x;
    }
    variable[0] = 1;
    variable[plane->room] = (place - plane->pooled.x) * plane->pooled.slope;
    plane->weight[plane->count++] = weight;
    plane->failures += is_failure ? weight : 0;
    for (size_t j = 0; is_failure && j < plane->size; j++)
        plane->at_failures[j] += weight * variable[j * plane->room];
}

/* Steps are taken to multiply the hazard. */
static void add_life(struct plane *plane, uint32_t condition, double t, double place, double weight,
                     bool is_failure)
{
    const struct covariates *covariates = plane->model->covariates;
    const size_t last = stage_at(covariates, condition, t);
    add_point(plane, last, place, weight, is_failure);
    for (size_t stage = first_stage(covariates, condition); stage < last; stage++) {
        const double change = law_axis(plane->model->law, covariates->from[stage + 1]);
        add_point(plane, stage, change, weight, false);
        add_point(plane, stage + 1, change, -weight, false);
    }
}

/* A failure known only to an interval stands at its middle. */
static void add_vague(struct plane *plane, uint32_t condition, double from, double to, double weight)
{
    const struct law *law = plane->model->law;
    const double t = from > -INFINITY ? from / 2 + to / 2 : law->whole_line ? to : to / 2;
    add_life(plane, condition, t, law_axis(law, t), weight, true);
}

static void add_stratum(struct plane *plane, const struct stratum *stratum, struct arena *arena)
{
    const struct covariates *covariates = plane->model->covariates;
    const struct points *const set[] = {&stratum->fail, &stratum->right, &stratum->left, &stratum->entry};
    size_t most_steps = 1, stride[COUNT_OF(set) + 1];
    for (size_t c = 0; covariates->steps && c < covariates->conditions.count; c++)
        most_steps = (size_t)larger((double)most_steps,
                                    (double)(covariates->first_stage[c + 1] - covariates->first_stage[c]));
    const size_t most = MOST_POINTS / (1 + most_steps / 10);
    for (size_t s = 0; s <= COUNT_OF(set); s++) {
        const size_t count = s < COUNT_OF(set) ? set[s]->count : stratum->gaps;
        stride[s] = count / most | 1; /* odd, for rows that take turns */
        plane->room += (count / stride[s] + 1) * (2 * most_steps - 1);
    }
    plane->room = padded(plane->room);
    plane->variable = arena_doubles(arena, (plane->size + 3) * plane->room);
    plane->weight = plane->variable + plane->size * plane->room;
    plane->scratch = plane->weight + plane->room;
    for (size_t s = 0; s < COUNT_OF(set); s++)
        for (size_t i = stride[s] / 2; i < set[s]->count; i += stride[s]) {
            const double weight = set[s]->weight[i] * (double)stride[s];
            if (set[s] == &stratum->left)
                add_vague(plane, set[s]->condition[i], -INFINITY, set[s]->t[i], weight);
            else
                add_life(plane, set[s]->condition[i], set[s]->t[i], set[s]->x[i], weight,
                         set[s] == &stratum->fail);
        }
    for (size_t step = stride[COUNT_OF(set)], i = step / 2; i < stratum->gaps; i += step)
        add_vague(plane, stratum->gap[i].condition, stratum->gap[i].from, stratum->gap[i].to,
                  stratum->gap[i].weight * (double)step);
}

static double evaluate(const void *context, const double *point, double *gradient, double *hessian)
{
    const struct plane *plane = context;
    const size_t size = plane->size, count = plane->count;
    double *cumhaz = memset(plane->scratch, 0, padded(count) * sizeof(double)),
           *weighted = cumhaz + plane->room;
    for (size_t j = 0; j < size; j++)
        for (size_t i = 0; i < count; i++)
            cumhaz[i] += point[j] * plane->variable[j * plane->room + i];
    vector_exp(cumhaz, cumhaz, count);
    double value = plane->failures * log(point[1]) - vector_dot(cumhaz, plane->weight, count);
    for (size_t j = 0; j < size; j++) {
        const double ridge = j > 1 ? RIDGE : 0;
        for (size_t i = 0; i < count; i++)
            weighted[i] = plane->weight[i] * cumhaz[i] * plane->variable[j * plane->room + i];
        value += point[j] * (plane->at_failures[j] - ridge * point[j] / 2);
        gradient[j] = plane->at_failures[j] - vector_sum(weighted, count) - ridge * point[j];
        for (size_t k = 0; k <= j; k++)
            hessian[j * size + k] = hessian[k * size + j] =
                -vector_dot(weighted, plane->variable + k * plane->room, count) - (j == k ? ridge : 0);
    }
    gradient[1] += plane->failures / point[1];
    hessian[size + 1] -= plane->failures / square(point[1]);
    return value;
}

/* What a formula's parameter does is not known, so it may set the length of life. */
static void choose_terms(struct plane *plane, size_t row, struct arena *arena)
{
    const struct model *model = plane->model;
    struct equation *equation = &plane->equation;
    model_equation(model, arena_zeroed(arena, model->size, sizeof(double)), row, equation);
    size_t kept = 0, free_kept = 0;
    for (size_t a = 0, slope = 0; a < equation->terms; a++) {
        const struct equation_term term = equation->term[a];
        const struct parameter *target = &model->law->parameter[term.parameter];
        const bool is_free = a < equation->free_terms;
        while (!is_free && !slope_is_fixed(model->specification, slope))
            slope++;
        const size_t own = is_free ? model_column(model, term.column)->slope : slope++;
        if (!term.x || !(is_free ? target->is_monotone : target->stretches || target->is_place))
            continue;
        plane->typical[kept] = model->centring->typical[model_centring_index(model, row, own)];
        plane->unit[kept] = model->centring->unit[model_centring_index(model, row, own)];
        plane->entry[kept] = a;
        equation->term[kept++] = term;
        free_kept += is_free;
    }
    equation->terms = kept;
    equation->free_terms = free_kept;
    plane->size = 2 + free_kept;
}

void hazard_plane_fit(const struct model *model, size_t row, struct hazard_line *line, double *shift,
                      struct arena *arena)
{
    const struct arena_mark mark = arena_mark(arena);
    struct plane *plane = arena_take(arena, 1, sizeof *plane);
    plane->model = model;
    plane->pooled = *line;
    plane->count = plane->room = 0;
    plane->failures = 0;
    choose_terms(plane, row, arena);
    plane->at_failures = arena_zeroed(arena, plane->size, sizeof(double));
    add_stratum(plane, &model->stratum[row], arena);
    struct optimum top = optimum_new(plane->size, arena);
    double *unit = arena_doubles(arena, plane->size);
    for (size_t j = 0; j < plane->size; j++) {
        top.point[j] = j == 0 ? line->log_cumhaz : j == 1;
        unit[j] = 1;
    }
    newton_climb(&(struct objective){plane->size, evaluate, plane, unit, larger(1, plane->failures), NULL},
                 &(struct newton_options){NULL, 1, NULL}, &top, arena);
    if (top.ascent == ASCENT_PEAK) {
        line->log_cumhaz = top.point[0];
        line->slope *= top.point[1];
        for (size_t a = 0; a < plane->equation.free_terms; a++)
            shift[plane->entry[a]] = -top.point[2 + a] * plane->unit[a] / line->slope;
    }
    arena_release(arena, mark);
}
