/* Three steps take turns. A proportional one mends a poor start. The iterative convex minorant's finds
 * which cells have any hazard, and is sure to converge. Newton's on those cells gets the last digits. In
 * the cumulative hazard at the nodes between cells, the curvature is a Laplacian with an edge for each run.
 */
#include "nonparametric/turnbull_maximum.h"

#include "nonparametric/graph_laplacian.h"
#include "num/logspace.h"

#include <string.h>

enum { MOST_ROUNDS = 1000, MOST_HALVINGS = 30, MOST_PASSES = 8 };

struct climb {
    const struct hazard_problem *problem;
    double *hazard, *slope, *step; /* by cell */
    double *stiffness;             /* the curvature at the node that ends each cell */
    double *odds;                  /* of surviving each run */
    long double *sum;              /* by node */
    double units;
    struct arena *arena;
};

static void accumulate(const struct climb *climb, const double *by_cell)
{
    climb->sum[0] = 0;
    for (size_t j = 0; j < climb->problem->cells; j++)
        climb->sum[j + 1] = climb->sum[j] + by_cell[j];
}

/* Needs `by_cell` accumulated. */
static double over_run(const struct climb *climb, const double *by_cell, const struct cell_run *run)
{
    return run->end == run->first + 1 ? by_cell[run->first]
                                      : (double)(climb->sum[run->end] - climb->sum[run->first]);
}

/* Sets `sum` to each cell's total, over the runs that hold it, of count * factor. */
static void spread(const struct climb *climb, const double *factor)
{
    const struct hazard_problem *problem = climb->problem;
    memset(climb->sum, 0, (problem->cells + 1) * sizeof *climb->sum);
    for (size_t i = 0; i < problem->runs; i++) {
        const double term = problem->run[i].count * factor[i];
        climb->sum[problem->run[i].first] += term;
        climb->sum[problem->run[i].end] -= term;
    }
    for (size_t j = 1; j < problem->cells; j++)
        climb->sum[j] += climb->sum[j - 1];
}

static double run_curvature(const struct climb *climb, size_t i)
{
    return climb->problem->run[i].count * climb->odds[i] * (1 + climb->odds[i]);
}

/* Finds the derivatives, and returns how far they are from those of a maximum, as a share of the survivors.
 */
static double survey(const struct climb *climb)
{
    const struct hazard_problem *problem = climb->problem;
    accumulate(climb, climb->hazard);
    for (size_t j = 0; j < problem->cells; j++) /* with late entry a node may have no edge */
        climb->stiffness[j] = 1e-9 * (1 + problem->survivors[j]);
    for (size_t i = 0; i < problem->runs; i++) {
        const struct cell_run *run = &problem->run[i];
        climb->odds[i] = 1 / expm1(over_run(climb, climb->hazard, run));
        climb->stiffness[run->end - 1] += run_curvature(climb, i);
        if (run->first > 0)
            climb->stiffness[run->first - 1] += run_curvature(climb, i);
    }
    spread(climb, climb->odds);
    double worst = 0;
    for (size_t j = 0; j < problem->cells; j++) {
        const double slope = climb->slope[j] =
            problem->survivors[j] > 0 ? (double)(climb->sum[j] - problem->survivors[j]) : 0;
        worst = larger(worst, (climb->hazard[j] > 0 ? fabs(slope) : slope) /
                                  (problem->survivors[j] + 1e-3 * climb->units));
    }
    return worst;
}

/* What the log-likelihood gains by a share of the step, without the cancellation of a difference. */
static double gain(const struct climb *climb, double share)
{
    const struct hazard_problem *problem = climb->problem;
    long double total = 0;
    for (size_t j = 0; j < problem->cells; j++)
        total -= problem->survivors[j] * share * climb->step[j];
    for (size_t i = 0; i < problem->runs; i++) {
        const double change =
            -expm1(-share * over_run(climb, climb->step, &problem->run[i])) * climb->odds[i];
        if (!(change > -0.99))
            return -INFINITY;
        total += problem->run[i].count * log1p(change);
    }
    return (double)total;
}

/* Takes as much of the step as pays, and returns that share. */
static double advance(const struct climb *climb)
{
    const struct hazard_problem *problem = climb->problem;
    double promise = 0, noise = 0;
    for (size_t j = 0; j < problem->cells; j++) {
        promise += climb->slope[j] * climb->step[j];
        noise += 1e-15 * problem->survivors[j] * fabs(climb->step[j]);
    }
    accumulate(climb, climb->step);
    for (int halvings = 0; halvings < MOST_HALVINGS && promise > 0; halvings++) {
        const double share = ldexp(1, -halvings);
        if (gain(climb, share) >= share * (0.1 * promise - noise)) {
            for (size_t j = 0; j < problem->cells; j++)
                climb->hazard[j] = larger(0, climb->hazard[j] + share * climb->step[j]);
            return share;
        }
    }
    return 0;
}

/* Cells whose nodes have been pooled: all but the first are to have no hazard. */
struct pool {
    size_t first;
    double weight;
    long double rise, lead; /* of its level over the last pool's, and of its last node over its level */
};

/* Changes the step to the nearest that leaves no hazard negative, by pooling adjacent violators. */
static void keep_rising(const struct climb *climb)
{
    const size_t cells = climb->problem->cells;
    const struct arena_mark mark = arena_mark(climb->arena);
    struct pool *pool = arena_take(climb->arena, cells + 1, sizeof *pool);
    size_t top = 0;
    pool[0] = (struct pool){0, INFINITY, 0, 0};
    for (size_t j = 0; j < cells; j++) {
        struct pool next = {j, climb->stiffness[j], pool[top].lead + climb->hazard[j] + climb->step[j], 0};
        pool[++top] = next;
        for (; top > 0 && pool[top].rise <= 0; top--) {
            struct pool *before = &pool[top - 1];
            before->weight += pool[top].weight;
            const long double shift = pool[top].rise * (pool[top].weight / before->weight);
            before->rise += shift;
            before->lead = pool[top].rise + pool[top].lead - shift;
        }
        climb->step[j] = -climb->hazard[j];
    }
    for (size_t k = 1; k <= top; k++)
        climb->step[pool[k].first] = (double)(pool[k].rise - climb->hazard[pool[k].first]);
    arena_release(climb->arena, mark);
}

static double minorant_step(const struct climb *climb)
{
    const size_t cells = climb->problem->cells;
    double last_move = 0;
    for (size_t j = 0; j < cells; j++) {
        const double move =
            (climb->slope[j] - (j + 1 < cells ? climb->slope[j + 1] : 0)) / climb->stiffness[j];
        climb->step[j] = move - last_move;
        last_move = move;
    }
    keep_rising(climb);
    return advance(climb);
}

static bool is_in_play(const struct climb *climb, size_t cell)
{
    return climb->hazard[cell] > 0 && climb->problem->survivors[cell] > 0;
}

/* Scales each hazard by the failures that it accounts for over those that it predicts. */
static double proportional_step(const struct climb *climb)
{
    for (size_t j = 0; j < climb->problem->cells; j++)
        climb->step[j] =
            is_in_play(climb, j) ? climb->hazard[j] * climb->slope[j] / climb->problem->survivors[j] : 0;
    return advance(climb);
}

/* Sets the step to the top of the quadratic model over the free cells, while the others are emptied. */
static void solve_on(const struct climb *climb, const bool *is_free)
{
    const struct hazard_problem *problem = climb->problem;
    struct arena *arena = climb->arena;
    const struct arena_mark mark = arena_mark(arena);
    uint32_t *node = arena_zeroed(arena, problem->cells + 1, sizeof *node);
    for (size_t j = 0; j < problem->cells; j++) {
        node[j + 1] = node[j] + is_free[j];
        climb->step[j] = is_free[j] ? 0 : -climb->hazard[j];
    }
    accumulate(climb, climb->step);
    struct laplacian graph = laplacian_new(node[problem->cells], problem->runs, arena);
    double *move = arena_zeroed(arena, graph.nodes + 1, sizeof *move);
    for (size_t i = 0; i < problem->runs; i++) {
        const uint32_t low = node[problem->run[i].first], high = node[problem->run[i].end];
        const double curvature = run_curvature(climb, i),
                     pull = curvature * over_run(climb, climb->step, &problem->run[i]);
        if (low == high)
            continue;
        laplacian_join(&graph, low, high, curvature);
        move[low] += pull;
        move[high] -= pull;
    }
    for (size_t j = 0; j < problem->cells; j++)
        if (is_free[j]) {
            move[node[j]] -= climb->slope[j];
            move[node[j + 1]] += climb->slope[j];
            laplacian_join(&graph, node[j], node[j + 1], 1e-9 * problem->survivors[j]);
        }
    laplacian_solve(&graph, move, arena);
    for (size_t j = 0; j < problem->cells; j++)
        climb->step[j] += move[node[j + 1]] - move[node[j]];
    arena_release(arena, mark);
}

/* Cells that the step would leave with a negative hazard are emptied, and the step is found again. */
static void newton_step(const struct climb *climb)
{
    const size_t cells = climb->problem->cells;
    const struct arena_mark mark = arena_mark(climb->arena);
    bool *is_free = arena_take(climb->arena, cells, sizeof *is_free), overshot = true;
    for (size_t j = 0; j < cells; j++)
        is_free[j] = is_in_play(climb, j);
    for (int pass = 0; pass < MOST_PASSES && overshot; pass++) {
        solve_on(climb, is_free);
        overshot = false;
        for (size_t j = 0; j < cells; j++)
            if (climb->step[j] < -climb->hazard[j]) {
                climb->step[j] = -climb->hazard[j];
                is_free[j] = false;
                overshot = true;
            }
    }
    arena_release(climb->arena, mark);
    advance(climb);
}

/* A cell that nobody survives takes all who reach it, so a run that holds one says nothing more. */
static void drop_certain_runs(struct hazard_problem *problem, struct arena *arena)
{
    size_t *fatal = arena_zeroed(arena, problem->cells + 1, sizeof *fatal), kept = 0;
    for (size_t j = 0; j < problem->cells; j++)
        fatal[j + 1] = fatal[j] + (problem->survivors[j] <= 0);
    for (size_t i = 0; i < problem->runs; i++)
        if (fatal[problem->run[i].end] == fatal[problem->run[i].first])
            problem->run[kept++] = problem->run[i];
    problem->runs = kept;
}

/* Shares each run's failures equally among its cells, which is the answer if each run is one cell. */
static void start(struct climb *climb)
{
    const struct hazard_problem *problem = climb->problem;
    for (size_t i = 0; i < problem->runs; i++)
        climb->odds[i] = 1.0 / (problem->run[i].end - problem->run[i].first);
    spread(climb, climb->odds);
    for (size_t j = 0; j < problem->cells; j++) {
        climb->units = larger(climb->units, problem->survivors[j]);
        climb->hazard[j] =
            problem->survivors[j] > 0 ? log1p(larger(0, (double)climb->sum[j]) / problem->survivors[j]) : 0;
    }
}

static bool converge(const struct climb *climb)
{
    const double enough = 1e-13 + 1e-17 * (double)climb->problem->runs;
    double least = INFINITY;
    for (int round = 0, idle = 0; round < MOST_ROUNDS; round++) {
        const double fault = survey(climb);
        idle = fault < least / 2 ? 0 : idle + 1;
        least = smaller(least, fault);
        /* Counts that differ by many powers of ten raise the floor that rounding sets. */
        if (fault < enough || (idle > 0 && fault < 1e-11) || (idle > 50 && fault < 1e-7))
            return true;
        if (fault > 1e-3 && proportional_step(climb) > 0)
            survey(climb);
        const double share = minorant_step(climb);
        /* Newton's step is dear until a whole one of the minorant's has emptied most cells. */
        if (share < 1 && round < 4 && fault > 0.1)
            continue;
        survey(climb);
        newton_step(climb);
    }
    return false;
}

bool hazards_maximise(struct hazard_problem *problem, double *hazard, struct arena *arena)
{
    const struct arena_mark mark = arena_mark(arena);
    const size_t cells = problem->cells;
    drop_certain_runs(problem, arena);
    struct climb climb = {problem,
                          hazard,
                          arena_doubles(arena, cells),
                          arena_doubles(arena, cells),
                          arena_doubles(arena, cells),
                          arena_doubles(arena, problem->runs),
                          arena_take(arena, cells + 1, sizeof(long double)),
                          1,
                          arena};
    start(&climb);
    const bool converged = converge(&climb);
    for (size_t j = 0; j < cells; j++)
        if (problem->survivors[j] <= 0)
            hazard[j] = INFINITY;
    arena_release(arena, mark);
    return converged;
}
