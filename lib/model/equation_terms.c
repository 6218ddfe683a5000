/* The log-likelihood where each point has its own covariates, taken a block of points at a time. */

#include "model/stratum_loglik.h"
#include "model/term_sums.h"
#include "num/simd.h"

#include <stdalign.h>
#include <string.h>

enum { AHEAD = 2 * BLOCK }; /* conditions mostly come in order, and are fetched this far ahead */

struct block_of_points {
    struct points points;
    size_t length; /* with the padding */
    alignas(64) double coordinate[MAX_PARAMETERS][BLOCK];
    double jet[JET_ROOM][BLOCK];
    double x[MAX_COEFFICIENTS][BLOCK]; /* what each term multiplies */
};

VECTORISED static void place_block(const struct equation *equation, const struct member *base,
                                   struct block_of_points *block)
{
    const size_t length = block->length;
    const uint32_t *stage = block->points.condition;
    for (size_t j = 0; j < equation->law->parameters; j++)
        for (size_t i = 0; law_varies(equation->law, j) && i < length; i += LANES)
            EACH_LANE (lane)
                block->coordinate[j][i + lane] = base->coordinate[j];
    for (size_t a = 0; a < equation->terms; a++) {
        const struct equation_term term = equation->term[a];
        double *restrict x = block->x[a], *restrict coordinate = block->coordinate[term.parameter];
        for (size_t i = 0; !term.x && i < length; i += LANES)
            EACH_LANE (lane)
                x[i + lane] = 1;
        for (size_t i = 0; term.x && i < length; i += LANES) {
            __builtin_prefetch(term.x + stage[i] + AHEAD);
            EACH_LANE (lane) {
                x[i + lane] = term.x[(int32_t)stage[i + lane]] - term.centre;
                coordinate[i + lane] += term.value * x[i + lane];
            }
        }
    }
}

/* The terms are in order of parameter, so each run of them shares a weighted second derivative. */
VECTORISED static void add_block(const struct equation *equation, const struct block_of_points *block,
                                 struct term_sums *sums)
{
    const size_t length = block->length, variables = equation->law->parameters;
    const double *weight = block->points.weight;
    alignas(64) double weighted[BLOCK], curved[BLOCK];
    sums->value += vector_dot(weight, block->jet[0], length);
    for (size_t a = 0; a < sums->size; a++) {
        const size_t parameter = equation->term[a].parameter;
        for (size_t i = 0; i < length; i += LANES)
            EACH_LANE (lane)
                weighted[i + lane] = weight[i + lane] * block->x[a][i + lane];
        sums->gradient[a] += vector_dot(weighted, block->jet[1 + parameter], length);
        for (size_t b = 0; sums->hessian && b <= a; b++) {
            const double *second =
                block->jet[jet_second_index(variables, parameter, equation->term[b].parameter)];
            if (b == 0 || equation->term[b].parameter != equation->term[b - 1].parameter)
                for (size_t i = 0; i < length; i += LANES)
                    EACH_LANE (lane)
                        curved[i + lane] = weighted[i + lane] * second[i + lane];
            sums->hessian[a * sums->size + b] += vector_dot(curved, block->x[b], length);
        }
    }
}

static void add_points(const struct equation *equation, const struct stratum *stratum, enum term term,
                       const struct points *points, struct term_sums *sums)
{
    if (points->count == 0)
        return;
    if (equation->covariates->steps) {
        steps_add_points(equation, stratum->spared, term, points, sums);
        return;
    }
    struct member base = member_of(equation->law, equation->offset);
    for (const struct equation_term *own = equation->term; own < equation->term + equation->terms; own++)
        base.coordinate[own->parameter] += own->x ? 0 : own->value;
    struct block_of_points block;
    for (size_t first = 0; first < points->count; first += BLOCK) {
        block.points =
            (struct points){block_length(first, points->count), points->t + first, points->x + first,
                            points->weight + first, .condition = points->condition + first};
        block.length = padded(block.points.count);
        place_block(equation, &base, &block);
        member_map_varying(&base, term, sums->size ? WITH_DERIVATIVES : VALUE_ONLY,
                           (const double(*)[BLOCK])block.coordinate, &block.points, block.jet);
        add_block(equation, &block, sums);
    }
}

static void add_jet(const struct equation *equation, size_t stage, double factor, const struct jet *jet,
                    struct term_sums *sums)
{
    double x[MAX_COEFFICIENTS];
    for (size_t a = 0; a < sums->size; a++)
        x[a] = equation_x(&equation->term[a], stage);
    term_sums_add(sums, equation, factor, jet, x);
}

static enum order order_of(const struct term_sums *sums)
{
    return sums->size ? WITH_DERIVATIVES : VALUE_ONLY;
}

void equation_add_term(const struct equation *equation, size_t condition, enum term term, double t,
                       double factor, struct term_sums *sums)
{
    if (!equation->law->whole_line && t <= 0 && term == LOG_SURVIVAL)
        return;
    if (equation->covariates && equation->covariates->steps) {
        steps_add_points(
            equation, NULL, term,
            &(struct points){1, &t, .weight = &factor, .condition = &(uint32_t){(uint32_t)condition}}, sums);
        return;
    }
    const struct member member = equation_member(equation, condition);
    struct jet jet;
    member_jet(&member, term, law_axis(member.law, t), order_of(sums), &jet);
    add_jet(equation, condition, factor, &jet, sums);
}

static void add_gaps(const struct equation *equation, const struct stratum *stratum, const struct gap *gap,
                     size_t gaps, struct term_sums *sums)
{
    if (equation->covariates->steps) {
        steps_add_gaps(equation, stratum->spared, gap, gaps, sums);
        return;
    }
    for (size_t i = 0; i < gaps; i++) {
        const struct member member = equation_member(equation, gap[i].condition);
        struct jet jet;
        jet_constant(&jet, law_variables(member.law, order_of(sums)), 0);
        gap_add_loglik(&member, &gap[i], order_of(sums), &jet);
        add_jet(equation, gap[i].condition, 1, &jet, sums);
    }
}

void equation_add_loglik(const struct equation *equation, const struct stratum *stratum,
                         struct term_sums *sums)
{
    if (!equation->covariates) {
        const struct member member = equation_member(equation, 0);
        struct jet jet;
        stratum_loglik(stratum, &member, order_of(sums), &jet);
        add_jet(equation, 0, 1, &jet, sums);
        return;
    }
    sums->value += stratum->constant;
    add_points(equation, stratum, LOG_DENSITY, &stratum->fail, sums);
    add_points(equation, stratum, LOG_SURVIVAL, &stratum->right, sums);
    add_points(equation, stratum, LOG_CDF, &stratum->left, sums);
    add_gaps(equation, stratum, stratum->gap, stratum->gaps, sums);
    const double before = sums->value;
    add_points(equation, stratum, LOG_SURVIVAL, &stratum->entry, sums);
    add_points(equation, stratum, LOG_CDF, &stratum->horizon, sums);
    add_gaps(equation, stratum, stratum->window, stratum->windows, sums);
    sums->value = loglik_after_truncation(stratum, before, sums->value);
}
