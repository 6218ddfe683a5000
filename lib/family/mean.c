/* The mean is the integral of Q(h) exp(-h) over h > 0. With h = exp(s - exp(-s)) the integrand dies
 * doubly exponentially at both ends, so the trapezoid rule in s converges fast (Mori 1985). */
#include "family/mean.h"

#include "family/inverse.h"
#include "num/logspace.h"
#include "num/vector.h"

enum { BATCH = 64, MOST_HALVINGS = 7 };

#define FIRST_S (-3.75)
#define FIRST_STEP 0.1875 /* a batch of these reaches h = 3000 */

struct integral {
    struct jet sum; /* of the integrand over `exp(shift)`, for a step of 1 */
    double size;    /* the same, of its absolute value */
    double shift;
    double last; /* the term at the largest h that a double could follow */
};

static void add_batch(const struct inverse *inverse, double first, double step, struct integral *integral)
{
    const struct law *law = inverse->law;
    double x[BATCH], log_weight[BATCH];
    for (int i = 0; i < BATCH; i++) {
        const double s = first + step * i, log_cumhaz = s - exp(-s);
        x[i] = exp(log_cumhaz);
        log_weight[i] = log_cumhaz - x[i] + log1p(exp(-s));
    }
    inverse_places(inverse, x, BATCH);
    for (int i = 0; i < BATCH && x[i] < INFINITY; i++) {
        const double term =
            law->whole_line ? x[i] * exp(log_weight[i]) : exp(x[i] + log_weight[i] - integral->shift);
        struct jet ratio; /* the density over its value here: 1, with the derivatives that the mean needs */
        jet_constant(&ratio, 0, 0);
        if (integral->sum.variables && fabs(term) > 1e-25 * integral->size)
            law_jet(law, LOG_DENSITY, inverse->coordinate, x[i], WITH_DERIVATIVES, &ratio);
        if (!isfinite(jet_value(&ratio)) || ratio.variables == 0)
            jet_constant(&ratio, integral->sum.variables, 0);
        jet_chain(&ratio, (struct taylor){1, 1, 1});
        jet_add(&integral->sum, term, &ratio);
        integral->size += fabs(term);
        if (law->whole_line || x[i] < LARGEST_LOG)
            integral->last = fabs(term);
    }
}

void law_mean_jet(const struct law *law, const double *coordinate, enum order order, struct jet *place)
{
    place->variables = law_variables(law, order);
    if (law->mean[order]) {
        program_run(law->mean[order], coordinate, 1, 0, place->part);
        return;
    }
    const struct inverse inverse = inverse_of(law, coordinate);
    struct integral integral = {.shift = law->whole_line ? 0 : law_place(law, coordinate, 1)};
    jet_constant(&integral.sum, place->variables, 0);
    add_batch(&inverse, FIRST_S, FIRST_STEP, &integral);
    if (!(integral.last < 1e-9 * integral.size)) {
        jet_constant(place, place->variables, INFINITY);
        return;
    }
    double step = FIRST_STEP;
    for (int level = 0; level < MOST_HALVINGS; level++) {
        const double coarse = jet_value(&integral.sum);
        for (int batch = 0; batch < 1 << level; batch++)
            add_batch(&inverse, FIRST_S + step * (0.5 + BATCH * batch), step, &integral);
        step /= 2;
        if (fabs(jet_value(&integral.sum) - 2 * coarse) < 1e-8 * integral.size)
            break;
    }
    jet_constant(place, place->variables, 0);
    jet_add(place, step, &integral.sum);
    if (!law->whole_line) {
        jet_log(place);
        place->part[0] += integral.shift;
    }
}
