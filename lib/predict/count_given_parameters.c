#include "predict/count_given_parameters.h"

#include "model/stratum.h"
#include "num/logspace.h"
#include "num/special.h"

#define LARGE_VARIANCE 100.0 /* beyond it, Edgeworth's series errs by under 10^-5 */
#define NOTHING 1e-16        /* a probability that is dropped */

enum { MANY_AGES = 2000 };
enum { WINDOW = 512 }; /* ample for every count that has mass, up to that variance */

struct at_risk at_risk_new(const struct law *law, const struct survivors *survivors,
                           struct age_cohorts cohorts, double horizon, struct arena *arena)
{
    const size_t ages = cohorts.count;
    struct at_risk at_risk = {law,
                              survivors,
                              points_new(ages, arena),
                              points_new(ages, arena),
                              arena_doubles(arena, ages),
                              arena_doubles(arena, ages),
                              survivors->load ? arena_doubles(arena, 2 * (size_t)survivors->total + 2) : NULL,
                              2e9};
    for (size_t i = 0; i < ages; i++) {
        points_add(&at_risk.now, cohorts.of[i].age, cohorts.of[i].count);
        points_add(&at_risk.then, cohorts.of[i].age + horizon, cohorts.of[i].count);
    }
    points_finish(&at_risk.now, law->whole_line);
    points_finish(&at_risk.then, law->whole_line);
    return at_risk;
}

static bool is_near(const double *log_cumhaz, size_t first, size_t i)
{
    return log_cumhaz[i] - log_cumhaz[first] < 2e-3; /* the error is about a tenth of its square */
}

void at_risk_pool(struct at_risk *at_risk, const struct member *typical)
{
    struct points *now = &at_risk->now, *then = &at_risk->then;
    const size_t ages = now->count;
    if (ages < MANY_AGES)
        return;
    member_map(typical, LOG_CUMHAZ, VALUE_ONLY, now, at_risk->chance);
    member_map(typical, LOG_CUMHAZ, VALUE_ONLY, then, at_risk->spared);
    now->count = then->count = 0;
    for (size_t first = 0, end = 0; first < ages; first = end) {
        double count = 0, lead = 0;
        for (; end < ages && (end == first ||
                              (is_near(at_risk->chance, first, end) && is_near(at_risk->spared, first, end)));
             end++) {
            count += now->weight[end];
            lead += now->weight[end] * (now->t[end] - now->t[first]);
        }
        points_add(now, now->t[first] + lead / count, count);
        points_add(then, then->t[first] + lead / count, count);
    }
    points_finish(now, at_risk->law->whole_line);
    points_finish(then, at_risk->law->whole_line);
}

/* Each leaves the rise of each age's cumulative hazard in `spared`. */
void at_risk_under_member(const struct at_risk *at_risk, const struct member *member)
{
    member_map(member, LOG_SURVIVAL, VALUE_ONLY, &at_risk->now, at_risk->chance);
    member_map(member, LOG_SURVIVAL, VALUE_ONLY, &at_risk->then, at_risk->spared);
    for (size_t i = 0; i < at_risk->now.count; i++) {
        const double before = at_risk->now.x[i] > -INFINITY ? at_risk->chance[i] : 0;
        const double rise = before - at_risk->spared[i];
        at_risk->spared[i] = isnan(rise) ? INFINITY : larger(0, rise);
    }
}

void at_risk_under_lives(const struct at_risk *at_risk, const struct lives *lives)
{
    memcpy(at_risk->spared, lives->rise, at_risk->now.count * sizeof *lives->rise);
}

struct count_law count_cumulants(const struct at_risk *at_risk)
{
    struct count_law law = {0};
    for (size_t i = 0; i < at_risk->now.count; i++) {
        const double rise = at_risk->spared[i], count = at_risk->now.weight[i];
        const double small = rise < M_LN2 ? -expm1(-rise) : exp(-rise);
        const double p = at_risk->chance[i] = rise < M_LN2 ? small : 1 - small;
        const double q = at_risk->spared[i] = rise < M_LN2 ? 1 - small : small;
        law.mean += count * p;
        law.variance += count * p * q;
        law.third += count * p * q * (q - p);
        law.fourth += count * p * q * (1 - 6 * p * q);
    }
    return law;
}

/* Probabilities of consecutive numbers. */
struct masses {
    double first;
    size_t length;
    double *of;
};

static void trim(struct masses *masses)
{
    while (masses->length > 1 && masses->of[masses->length - 1] < NOTHING)
        masses->length--;
    while (masses->length > 1 && masses->of[0] < NOTHING) {
        masses->of++;
        masses->first++;
        masses->length--;
    }
}

/* Outwards from the mode by the ratios of neighbours. */
static struct masses binomial(double count, double p, double q, double room[WINDOW])
{
    const double mode = smaller(count, p < q ? floor((count + 1) * p) : count - floor((count + 1) * q));
    size_t low = WINDOW / 2, high = WINDOW / 2;
    double sum = room[low] = 1;
    for (; high + 1 < WINDOW && room[high] > NOTHING; high++) {
        const double k = mode + (double)high - WINDOW / 2.0;
        sum += room[high + 1] = k < count ? room[high] * (count - k) * p / ((k + 1) * q) : 0;
    }
    for (; low > 0 && room[low] > NOTHING; low--) {
        const double k = mode + (double)low - WINDOW / 2.0;
        sum += room[low - 1] = k > 0 ? room[low] * k * q / ((count - k + 1) * p) : 0;
    }
    for (size_t i = low; i <= high; i++)
        room[i] /= sum;
    struct masses masses = {mode + (double)low - WINDOW / 2.0, high - low + 1, room + low};
    trim(&masses);
    return masses;
}

static struct masses convolve(struct masses a, struct masses b, double room[2 * WINDOW])
{
    struct masses sum = {a.first + b.first, a.length + b.length - 1, room};
    memset(room, 0, sum.length * sizeof *room);
    for (size_t j = 0; j < b.length; j++)
        for (size_t i = 0; i < a.length; i++)
            room[i + j] += a.of[i] * b.of[j];
    trim(&sum);
    sum.length = sum.length < WINDOW ? sum.length : WINDOW;
    return sum;
}

/* Among many ages, neighbours whose chances are all but equal count as one binomial. */
static struct masses sum_of_binomials(const struct at_risk *at_risk, double room[2][2 * WINDOW])
{
    const size_t ages = at_risk->now.count;
    const double *chance = at_risk->chance, nearness = ages > 100 ? 1e-4 : 0;
    struct masses sum = {0, 1, room[0]};
    room[0][0] = 1;
    for (size_t first = 0, end = 0, turn = 1; first < ages; first = end, turn = !turn) {
        double count = 0, failing = 0, spared = 0, own[WINDOW];
        const double allowed = nearness * chance[first] * at_risk->spared[first];
        for (; end < ages && (end == first || square(chance[end] - chance[first]) <= allowed); end++) {
            count += at_risk->now.weight[end];
            failing += at_risk->now.weight[end] * chance[end];
            spared += at_risk->now.weight[end] * at_risk->spared[end];
        }
        sum = convolve(sum, binomial(count, failing / count, spared / count, own), room[turn]);
    }
    return sum;
}

/* One tick of a clock that runs at the top rate. */
static void tick(const struct survivors *survivors, double top_rate, struct masses *state)
{
    state->length += state->first + (double)state->length <= survivors->total;
    for (size_t i = state->length - 1; i > 0; i--) {
        const double moving =
            state->of[i - 1] * (survivors_rate(survivors, state->first + (double)i - 1) / top_rate);
        state->of[i] += moving;
        state->of[i - 1] -= moving;
    }
}

/* Uniformisation: the failures after a Poisson number of ticks. */
static struct masses under_load(struct at_risk *at_risk, double rise)
{
    const struct survivors *survivors = at_risk->survivors;
    const size_t states = (size_t)survivors->total + 1;
    double top_rate = 0, weight_left = 1;
    for (size_t i = 0; i + 1 < states; i++)
        top_rate = larger(top_rate, survivors_rate(survivors, (double)i));
    memset(at_risk->room, 0, 2 * states * sizeof(double));
    struct masses state = {0, 1, at_risk->room}, sum = {0, states, at_risk->room + states};
    const double ticks = clamp(top_rate * rise, 1e-300, 1e300), log_ticks = log(ticks);
    state.of[0] = 1;
    for (size_t k = 0; state.first < survivors->total && at_risk->work > 0; k++) {
        const double weight = exp((double)k * log_ticks - ticks - log_gamma_derivative(0, (double)k + 1));
        if ((double)k > ticks && weight < NOTHING)
            weight_left = 0;
        if (weight_left == 0)
            break;
        for (size_t i = 0; i < state.length; i++)
            sum.of[(size_t)state.first + i] += weight * state.of[i];
        weight_left -= weight;
        tick(survivors, top_rate, &state);
        trim(&state);
        at_risk->work -= (double)state.length + 20;
    }
    sum.of[states - 1] += larger(0, weight_left);
    trim(&sum);
    return sum;
}

static struct count_law law_of_masses(struct masses masses, struct arena *arena)
{
    struct count_law law = {
        .first = masses.first, .below = arena_doubles(arena, masses.length), .length = masses.length};
    double sum = 0, mean = 0;
    for (size_t i = 0; i < masses.length; i++) {
        law.below[i] = sum += masses.of[i];
        mean += masses.of[i] * (double)i;
    }
    for (size_t i = 0; i < masses.length; i++)
        law.variance += masses.of[i] * square((double)i - mean);
    law.mean = masses.first + mean;
    return law;
}

struct count_law count_law_of(struct at_risk *at_risk, struct arena *arena)
{
    if (at_risk->survivors->load)
        return law_of_masses(under_load(at_risk, at_risk->spared[0]), arena);
    const struct count_law exact = count_cumulants(at_risk);
    if (exact.variance > LARGE_VARIANCE)
        return exact;
    double room[2][2 * WINDOW];
    struct count_law law = law_of_masses(sum_of_binomials(at_risk, room), arena);
    law.mean = exact.mean;
    law.variance = exact.variance;
    return law;
}

/* Edgeworth's series at the half, with Sheppard's correction for the lattice (Kolassa and McCullagh 1990). */
double count_at_most(const struct count_law *law, double number)
{
    if (law->below) {
        const double place = number - law->first;
        return place < 0 ? 0 : place < (double)law->length ? law->below[(size_t)place] : 1;
    }
    const double variance = law->variance - 1.0 / 12, sd = sqrt(variance),
                 z = (number + 0.5 - law->mean) / sd;
    if (fabs(z) > 9)
        return z > 0;
    const double skew = law->third / (variance * sd), excess = law->fourth / square(variance), zz = z * z;
    const double correction =
        skew * (zz - 1) / 6 + z * (excess * (zz - 3) / 24 + square(skew) * (zz * (zz - 10) + 15) / 72);
    return clamp(erfc(-z * M_SQRT1_2) / 2 - correction * exp(-zz / 2) * M_2_SQRTPI * M_SQRT1_2 / 2, 0, 1);
}
