#include "predict/lives.h"

#include "num/logspace.h"

#define NARROW 1e-5 /* a relative rise below which the mean of two hazards is truer than a difference */

/* That which goes on from the end of the wait. */
static const struct life_step *step_after(const struct lives *lives, size_t i, double wait)
{
    const struct life *life = &lives->life[i];
    const struct life_step *step = life->step;
    while (step + 1 < life->step + life->steps && step[1].from - lives->cohorts.of[i].age <= wait)
        step++;
    return step;
}

static void evaluate_block(const struct lives *lives, size_t first, double log_wait, double *cumhaz,
                           double *log_hazard)
{
    const struct member *base = &lives->life[first].step->member;
    const struct law *law = base->law;
    const size_t length = block_length(first, lives->cohorts.count);
    const double wait = exp(log_wait);
    double coordinate[MAX_PARAMETERS][BLOCK], t[BLOCK] = {0}, x[BLOCK], extra[BLOCK] = {0}, term[2][BLOCK];
    for (size_t i = 0; i < padded(length); i++) {
        const size_t own = first + (i < length ? i : length - 1);
        const struct life_step *step = step_after(lives, own, wait);
        for (size_t j = 0; j < law->parameters; j++)
            coordinate[j][i] = step->member.coordinate[j];
        x[i] = t[i] = lives->cohorts.of[own].age + step->head_start + wait;
        extra[i] = step->extra_cumhaz;
    }
    if (!law->whole_line)
        vector_log(x, t, length);
    for (size_t i = 0; !law->whole_line && wait == INFINITY && i < padded(length); i++)
        x[i] = log_wait;
    const struct points points = {length, t, x, .weight = NULL};
    member_map_varying(base, LOG_SURVIVAL, VALUE_ONLY, (const double(*)[BLOCK])coordinate, &points, term);
    if (log_hazard)
        member_map_varying(base, LOG_DENSITY, VALUE_ONLY, (const double(*)[BLOCK])coordinate, &points,
                           term + 1);
    for (size_t i = 0; i < length; i++) {
        const bool has_begun = law->whole_line || t[i] > 0;
        cumhaz[first + i] = extra[i] - (has_begun ? term[0][i] : 0);
        if (log_hazard)
            log_hazard[first + i] = larger(-INFINITY, has_begun ? term[1][i] - term[0][i] : NAN);
    }
}

/* Under steps each cause has an age of its own, so the unit's law is no one member's. */
static void evaluate_by_causes(const struct lives *lives, size_t i, double log_wait, double *cumhaz,
                               double *log_hazard)
{
    const double t = smaller(lives->cohorts.of[i].age + exp(log_wait), LAST_TIME);
    cumhaz[i] = life_cumhaz(&lives->life[i], t);
    if (log_hazard)
        log_hazard[i] = larger(-INFINITY, life_log_hazard(&lives->life[i], nextafter(t, INFINITY)));
}

static void evaluate(const struct lives *lives, double log_wait, double *cumhaz, double *log_hazard)
{
    for (size_t first = 0; first < lives->cohorts.count; first += BLOCK)
        evaluate_block(lives, first, log_wait, cumhaz, log_hazard);
    for (size_t i = 0; i < lives->cohorts.count; i++)
        if (lives->life[i].cause)
            evaluate_by_causes(lives, i, log_wait, cumhaz, log_hazard);
}

struct lives lives_new(const struct equation *equation, struct age_cohorts cohorts, enum foresight foresight,
                       struct arena *arena)
{
    const size_t count = cohorts.count;
    const struct lives lives = {cohorts,
                                arena_take(arena, count, sizeof(struct life)),
                                arena_doubles(arena, count),
                                foresight == TIMED ? arena_doubles(arena, count) : NULL,
                                arena_doubles(arena, count),
                                foresight == TIMED ? arena_doubles(arena, count) : NULL};
    for (size_t i = 0; i < count; i++)
        lives.life[i] = life_of(equation, cohorts.of[i].condition, arena);
    evaluate(&lives, -INFINITY, lives.cumhaz_now, lives.log_hazard_now);
    return lives;
}

void lives_advance(const struct lives *lives, double log_wait)
{
    evaluate(lives, log_wait, lives->rise, lives->log_hazard);
    for (size_t i = 0; i < lives->cohorts.count; i++) {
        const double rise = lives->rise[i] - lives->cumhaz_now[i];
        lives->rise[i] = isnan(rise) ? INFINITY : larger(0, rise);
        if (lives->log_hazard && rise < NARROW * lives->cumhaz_now[i] &&
            fabs(lives->log_hazard[i] - lives->log_hazard_now[i]) < 100 * NARROW &&
            step_after(lives, i, 0) == step_after(lives, i, exp(log_wait)))
            lives->rise[i] = exp(log_wait + (lives->log_hazard[i] + lives->log_hazard_now[i]) / 2);
    }
}
