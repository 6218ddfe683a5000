#include "bayes/quadrature/trapezoid_peak.h"

#include "num/logspace.h"

static struct sounding sound(const struct line *line, double x)
{
    return (struct sounding){x, line->function(line->context, x, line->precision / 2).log};
}

static struct sounding find_support(const struct line *line, const struct guess *guess)
{
    struct sounding found = sound(line, guess->centre);
    for (int i = 0; i < 24 && found.log == -INFINITY; i++)
        found = sound(line, guess->centre + guess->step * (i % 2 ? -1 : 1) * pow(3, i / 2.0));
    return found;
}

/* Goes uphill, and widens a bracket that is too flat to show the peak's width. */
static void bracket(const struct line *line, struct sounding *top, struct sounding side[2])
{
    for (int i = 0; i < 60; i++) {
        const int up = side[1].log > side[0].log;
        const double reach = 3 * (side[up].x - top->x);
        if (side[up].log > top->log) {
            side[!up] = *top;
            *top = side[up];
        } else if (top->log - side[!up].log < BEND / 8) {
            side[!up] = sound(line, top->x + 3 * (side[!up].x - top->x));
            if (side[!up].log > top->log)
                continue;
        } else {
            return;
        }
        side[up] = sound(line, top->x + reach);
    }
}

/* Draws in the lower side until both are near the top's height. A side that is still 0 after it has come
 * far in is beyond an edge. */
enum peak_search line_search_peak(const struct line *line, struct guess *guess, double *outside)
{
    struct sounding top = find_support(line, guess);
    if (top.log == -INFINITY)
        return PEAK_NONE;
    struct sounding side[2] = {sound(line, top.x - guess->step), sound(line, top.x + guess->step)};
    bracket(line, &top, side);
    for (int i = 0; i < 100 && top.log - smaller(side[0].log, side[1].log) > BEND; i++) {
        const int low = side[1].log < side[0].log;
        if (i >= 12 && side[low].log == -INFINITY && top.log - side[!low].log < BEND) {
            guess->centre = top.x;
            *outside = side[low].x;
            return PEAK_AT_EDGE;
        }
        const struct sounding next = sound(line, top.x + 0.4 * (side[low].x - top.x));
        if (next.x == top.x)
            break;
        side[next.log > top.log ? !low : low] = next.log > top.log ? top : next;
        top = next.log > top.log ? next : top;
    }
    *guess = (struct guess){top.x, fabs(side[side[1].log < side[0].log].x - top.x)};
    return guess->step > 0 && guess->step < INFINITY ? PEAK_FOUND : PEAK_NONE;
}

double line_find_edge(const struct line *line, double inside, double outside)
{
    for (int i = 0; i < (int)(1.5 * line->precision); i++) {
        const double middle = inside + (outside - inside) / 2;
        *(sound(line, middle).log > -INFINITY ? &inside : &outside) = middle;
    }
    return inside;
}
