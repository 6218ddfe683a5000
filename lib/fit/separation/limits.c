/* What becomes of a target under separation. */
#include "fit/separation/separation.h"

double *separation_point(const struct separation *separation, const double *point, double distance,
                         struct arena *arena)
{
    double *moved = arena_copy(arena, point, separation->whole->size);
    for (size_t c = 0; c < separation->whole->size; c++)
        moved[c] += distance * separation->outwards[c];
    return moved;
}

/* A form goes one way, however the limit is reached, if it is a sum of gains (Farkas's lemma). */
static double limit_of_form(const struct separation *separation, const struct linear_form *form,
                            struct arena *arena)
{
    const struct arena_mark mark = arena_mark(arena);
    const size_t count = separation->free.count;
    double *slope = arena_doubles(arena, count), *goal = arena_doubles(arena, count),
           *weight = arena_doubles(arena, separation->gains.count);
    double limit = free_directions_project(&separation->free, form, slope) ? NAN : 0;
    for (int sign = -1; sign <= 1 && isnan(limit) && separation->keeps_intercepts && !separation->has_choice;
         sign += 2) {
        for (size_t d = 0; d < count; d++)
            goal[d] = sign * slope[d];
        if (cone_nearest(&separation->gains, goal, weight, arena) < 1e-7)
            limit = copysign(INFINITY, sign);
    }
    arena_release(arena, mark);
    return limit;
}

/* Of a parameter's coordinate on one side, or with both, of the first's less the second's. */
static double limit_of_parameter(const struct separation *separation, const struct target *target,
                                 size_t parameter, const double sign[2], struct arena *arena)
{
    struct linear_form form;
    form.count = 0;
    for (size_t side = 0; side < 2; side++)
        if (sign[side] != 0)
            linear_form_add(&form, separation->whole, target_predictor(target, separation->whole, side),
                            parameter, sign[side]);
    return limit_of_form(separation, &form, arena);
}

/* Whether it is the difference of two coordinates, which may have a limit where neither has. */
static bool is_linear_contrast(const struct quantity *quantity)
{
    return quantity_is_parameter(quantity) &&
           quantity->contrast ==
               (quantity->own_range.link == LINK_IDENTITY ? CONTRAST_DIFFERENCE : CONTRAST_RATIO) &&
           (quantity->own_range.link == LINK_IDENTITY || range_is_positive(&quantity->own_range));
}

double separation_limit_of(const struct separation *separation, const struct target *target,
                           const double *point, struct arena *arena)
{
    static const double one_side[2][2] = {{1, 0}, {0, 1}};
    const struct quantity *quantity = target->quantity;
    const struct law *law = separation->whole->law;
    if (is_linear_contrast(quantity))
        return limit_of_parameter(separation, target, quantity->parameter,
                                  (double[]){quantity->sign, -quantity->sign}, arena);
    const bool is_contrast = quantity->contrast != CONTRAST_NONE;
    size_t infinite = 0;
    for (size_t i = 0; i < law->parameters && !quantity_is_loglik(quantity); i++)
        for (size_t side = 0; side <= (size_t)is_contrast && law_varies(law, i) &&
                              (!quantity_is_parameter(quantity) || i == quantity->parameter);
             side++) {
            const double limit = limit_of_parameter(separation, target, i, one_side[side], arena);
            if (isnan(limit))
                return NAN;
            infinite += limit != 0;
        }
    if (infinite == 0)
        return 0;

    if (quantity_is_parameter(quantity) && !is_contrast)
        return quantity->sign *
               limit_of_parameter(separation, target, quantity->parameter, one_side[0], arena);
    /* One side's infinity must be the whole's, which a probability's or a divisor's need not be. */
    if (infinite > 1 ||
        (is_contrast && !(quantity->kind->values == VALUES_TIME && quantity->range.link == LINK_ABOVE)))
        return NAN;
    const struct arena_mark mark = arena_mark(arena);
    double at[3];
    for (size_t i = 0; i < COUNT_OF(at); i++)
        at[i] =
            target_at(target, separation->whole, separation_point(separation, point, 100 * (double)i, arena));
    arena_release(arena, mark);
    /* As lives shrink to nothing, a quantile may stop at a threshold, and a hazard may level off. */
    return isinf(at[2])                                       ? at[2]
           : fabs(at[2] - at[1]) > 1e-3 * fabs(at[1] - at[0]) ? copysign(INFINITY, at[2] - at[1])
                                                              : NAN;
}
