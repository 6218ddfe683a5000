/* A mixture of Student's laws, for a posterior with several peaks or with ridges that bend and level off. */
#ifndef CENSOR_BAYES_SAMPLING_STUDENT_MIXTURE_H
#define CENSOR_BAYES_SAMPLING_STUDENT_MIXTURE_H

#include "bayes/posterior.h"
#include "num/random.h"

enum { MOST_STUDENTS = 96 };

struct student {
    double *centre, *root; /* lower triangular, of the precision */
    double height, share;  /* the determinant of that root, and its weight in the mixture */
};

struct student_mixture {
    const struct posterior *posterior;
    size_t count;
    struct student *of;
};

/* Whether the sampling methods take one in place of the posterior's normalising map. */
bool needs_student_mixture(const struct posterior *posterior);

struct student_mixture student_mixture_fit(const struct posterior *posterior, uint64_t key,
                                           struct arena *arena);

/* Up to a constant. Each component's term goes to `term`. */
double student_mixture_density(const struct student_mixture *mixture, const double *point, double *term);
void student_mixture_draw(const struct student_mixture *mixture, struct random *random, double *point);

/* A component, with chances in proportion to these terms. */
size_t student_choose(const struct student_mixture *mixture, const double *term, double total,
                      struct random *random);

/* A normal step from a point, shaped as a component is and this many times as long. */
void student_step(const struct student *student, size_t size, const double *from, double length,
                  struct random *random, double *to);

#endif
