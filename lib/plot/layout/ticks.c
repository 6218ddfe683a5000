/* Where an axis has its ticks, and what they say. */
#include "num/logspace.h"
#include "plot/layout/figure.h"
#include "plot/layout/text.h"

double round_step(double least)
{
    const double power = pow(10, floor(log10(least))), lead = least / power * (1 - 1e-9);
    return power * (lead <= 1 ? 1 : lead <= 2 ? 2 : lead <= 5 ? 5 : 10);
}

double ticks_width(const struct axis *axis)
{
    double widest = 0;
    for (size_t i = 0; i < axis->ticks; i++)
        widest = larger(widest, (double)text_width(axis->tick[i].text));
    return widest;
}

static double label_size(const struct tick *tick, struct tick_space space)
{
    return space.gap + (space.across ? (double)text_width(tick->text) : 1);
}

/* Returns the most space that a label takes. */
static double tick_evenly(struct axis *axis, double step, struct tick_space space, struct arena *arena)
{
    const double first = ceil(axis->low / step - 1e-9), last = floor(axis->high / step + 1e-9);
    const int digits = (int)clamp(ceil(log10(larger(fabs(first), fabs(last)) + 1)) + 1, 1, 15);
    double most = 0;
    axis->ticks = (size_t)larger(0, last - first + 1);
    axis->tick = arena_take(arena, axis->ticks, sizeof *axis->tick);
    for (size_t i = 0; i < axis->ticks; i++) {
        const double at = (first + (double)i) * step;
        axis->tick[i] = (struct tick){at, short_number(at, digits, arena)};
        most = larger(most, label_size(&axis->tick[i], space));
    }
    return most;
}

static void tick_linear(struct axis *axis, struct tick_space space, struct arena *arena)
{
    const double width = axis->high - axis->low;
    double step = round_step(larger(width / 10, axis->kind == AXIS_WHOLE));
    while (tick_evenly(axis, step, space, arena) > space.length * step / width && step < width / 4)
        step = round_step(1.5 * step);
}

static void tick_decades(struct axis *axis, struct arena *arena)
{
    static const double lead[] = {1, 2, 5, 3, 4, 6, 7, 8, 9, 1.5};
    const int first = (int)floor(log10(axis->low)), last = (int)floor(log10(axis->high) + 1e-9);
    const int stride = (int)round_step(larger(1, (last - first) / 9.0));
    const size_t leads = last - first > 7 ? 1 : COUNT_OF(lead) - (axis->high > 12 * axis->low);
    const size_t labelled = axis->high > 2000 * axis->low ? 1 : axis->high > 12 * axis->low ? 3 : leads;
    axis->tick = arena_take(arena, leads * (size_t)(last - first + 1), sizeof *axis->tick);
    axis->ticks = 0;
    for (size_t i = 0; i < leads; i++)
        for (int decade = first; decade <= last; decade++) {
            const double at = lead[i] * pow(10, decade);
            if (decade % stride == 0)
                axis->tick[axis->ticks++] =
                    (struct tick){at, i < labelled ? short_number(at, 2, arena) : NULL};
        }
}

static bool touches_another(const struct axis *axis, size_t others, const struct tick *tick,
                            struct tick_space space)
{
    for (const struct tick *other = axis->tick; other < axis->tick + others; other++)
        if (other->text && fabs(axis_share(axis, other->at) - axis_share(axis, tick->at)) * space.length <
                               (label_size(tick, space) + label_size(other, space)) / 2)
            return true;
    return false;
}

static void drop_unfitting(struct axis *axis, struct tick_space space)
{
    size_t kept = 0;
    for (size_t i = 0; i < axis->ticks; i++) {
        struct tick tick = axis->tick[i];
        if (!(fabs(axis_share(axis, tick.at) - 0.5) <= 0.5 + 1e-9))
            continue;
        if (tick.text && touches_another(axis, kept, &tick, space))
            tick.text = NULL;
        axis->tick[kept++] = tick;
    }
    axis->ticks = kept;
}

void ticks_choose(struct axis *axis, struct tick_space space, struct arena *arena)
{
    if (axis->kind == AXIS_NAMED)
        return;
    if (axis->kind == AXIS_LOG && axis->high > 4 * axis->low)
        tick_decades(axis, arena);
    else if (axis->kind != AXIS_OWN_TICKS)
        tick_linear(axis, space, arena);
    drop_unfitting(axis, space);
}
