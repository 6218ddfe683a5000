/* Roots of a function of one variable: by GSL's Brent where there is no slope, and else by Newton's method.
 */
#ifndef CENSOR_NUM_ROOT_H
#define CENSOR_NUM_ROOT_H

#include <stdbool.h>

typedef double scalar_function(double x, void *context);

/* Where the function changes sign between `low` and `high`, to within `tolerance`; NaN if it does not.
 * Infinite values and jumps are allowed. */
double root_between(scalar_function *function, void *context, double low, double high, double tolerance);

/* Newton's method on a rising function, inside a bracket that first grows and then shrinks. The caller
 * evaluates the function, so that many searches can share a vector. GSL's has no bracket. */
struct root_search {
    double low, high; /* either may be infinite */
    double farthest;  /* from 0; a root beyond it counts as infinite */
    double tolerance; /* of the miss and the step; 0 if the caller has its own stopping rule */
    double reach;     /* half the first step that widens the bracket */
    double last_step;
    int steps;
    bool done;
    bool seen[2]; /* a value beyond the target, and one short of it */
};

enum { MOST_ROOT_STEPS = 300 };

struct root_search root_search_new(double low, double high, double farthest);

/* Given by how much the function falls short of its target at x, and its slope there: the next place to try,
 * or once the search is done, the root. NaN if the function has no value anywhere. */
double root_search_next(struct root_search *search, double x, double miss, double slope);

#endif
