/* Where an axis has its ticks, and what they say. */
#ifndef CENSOR_PLOT_LAYOUT_TICKS_H
#define CENSOR_PLOT_LAYOUT_TICKS_H

#include "plot/layout/figure.h"

/* The space along an axis, in characters or in lines. */
struct room {
    double length;
    bool across; /* the labels lie end to end, not one under another */
    double gap;  /* to leave between them */
};

/* Leaves a settled axis with ticks that are in its range and whose labels do not touch. */
void ticks_choose(struct axis *axis, struct room room, struct arena *arena);

/* The least of 1, 2 and 5 times a power of ten that is no less than `least`. */
double round_step(double least);

/* For people to read: 25000 and 2.5e-7, never 2.5e+04. */
const char *short_number(double value, int digits, struct arena *arena);

#endif
