/* Three steps take turns. A proportional one mends a poor start. The iterative convex minorant's finds
 * which cells have any hazard, and is sure to converge. Newton's on those cells gets the last digits. In
 * the cumulative hazard at the nodes between cells, the curvature is a Laplacian with an edge for each run.
 */
#include "nonparametric/turnbull_maximum.h"

#include "nonparametric/graph_laplacian.h"
#include "num/logspace.h"

#include <string.h>

enum { MOST_ROUNDS = 1000, MOST_HALVINGS = 30, MOST_PASSES = 8 };

struct turnbull_state {
    const struct hazard_problem *problem;
    double *hazard, *slope, *step; /* by cell */
    double *stiffness;             /* the curvature at the node that ends each cell */
    double *odds;                  /* of surviving each run */
    long double *sum;              /* by node */
    double units;
    struct arena *arena;
};

static void accumulate(const struct turnbull_state *state, const double *by_cell)
{
    state->sum[0] = 0;
    for (size_t j = 0; j < state->problem->cells; j++)
        state->sum[j + 1] = state->sum[j] + by_cell[j];
}

/* Needs `by_cell` accumulated. */
static double over_run(const struct turnbull_state *state, const double *by_cell, const struct cell_run *run)
{
    return run->end == run->first + 1 ? by_cell[run->first]
                                      : (double)(state->sum[run->end] - state->sum[run->first]);
}

/* Sets `sum` to each cell's total, over the runs that hold it, of count * factor. */
static void sum_over_runs(const struct turnbull_state *state, const double *factor)
{
    const struct hazard_problem *problem = state->problem;
    memset(state->sum, 0, (problem->cells + 1) * sizeof *state->sum);
    for (size_t i = 0; i < problem->runs; i++) {
        const double term = problem->run[i].count * factor[i];
        state->sum[problem->run[i].first] += term;
        state->sum[problem->run[i].end] -= term;
    }
    for (size_t j = 1; j < problem->cells; j++)
        state->sum[j] += state->sum[j - 1];
}

static double run_curvature(const struct turnbull_state *state, size_t i)
{
    return state->problem->run[i].count * state->odds[i] * (1 + state->odds[i]);
}

/* Finds the derivatives, and returns how far they are from those of a maximum, as a share of the survivors.
 */
static double differentiate(const struct turnbull_state *state)
{
    const struct hazard_problem *problem = state->problem;
    accumulate(state, state->hazard);
    for (size_t j = 0; j < problem->cells; j++) /* with late entry a node may have no edge */
        state->stiffness[j] = 1e-9 * (1 + problem->survivors[j]);
    for (size_t i = 0; i < problem->runs; i++) {
        const struct cell_run *run = &problem->run[i];
        state->odds[i] = 1 / expm1(over_run(state, state->hazard, run));
        state->stiffness[run->end - 1] += run_curvature(state, i);
        if (run->first > 0)
            state->stiffness[run->first - 1] += run_curvature(state, i);
    }
    sum_over_runs(state, state->odds);
    double worst = 0;
    for (size_t j = 0; j < problem->cells; j++) {
        const double slope = state->slope[j] =
            problem->survivors[j] > 0 ? (double)(state->sum[j] - problem->survivors[j]) : 0;
        worst = larger(worst, (state->hazard[j] > 0 ? fabs(slope) : slope) /
                                  (problem->survivors[j] + 1e-3 * state->units));
    }
    return worst;
}

/* What the log-likelihood gains by a share of the step, without the cancellation of a difference. */
static double gain(const struct turnbull_state *state, double share)
{
    const struct hazard_problem *problem = state->problem;
    long double total = 0;
    for (size_t j = 0; j < problem->cells; j++)
        total -= problem->survivors[j] * share * state->step[j];
    for (size_t i = 0; i < problem->runs; i++) {
        const double change =
            -expm1(-share * over_run(state, state->step, &problem->run[i])) * state->odds[i];
        if (!(change > -0.99))
            return -INFINITY;
        total += problem->run[i].count * log1p(change);
    }
    return (double)total;
}

/* Takes as much of the step as pays, and returns that share. */
static double advance(const struct turnbull_state *state)
{
    const struct hazard_problem *problem = state->problem;
    double promise = 0, noise = 0;
    for (size_t j = 0; j < problem->cells; j++) {
        promise += state->slope[j] * state->step[j];
        noise += 1e-15 * problem->survivors[j] * fabs(state->step[j]);
    }
    accumulate(state, state->step);
    for (int halvings = 0; halvings < MOST_HALVINGS && promise > 0; halvings++) {
        const double share = ldexp(1, -halvings);
        if (gain(state, share) >= share * (0.1 * promise - noise)) {
            for (size_t j = 0; j < problem->cells; j++)
                state->hazard[j] = larger(0, state->hazard[j] + share * state->step[j]);
            return share;
        }
    }
    return 0;
}

/* Cells whose nodes have been pooled: all but the first are to have no hazard. */
struct pooled_cells {
    size_t first;
    double weight;
    long double rise, lead; /* of its level over the last pool's, and of its last node over its level */
};

/* Changes the step to the nearest that leaves no hazard negative, by pooling adjacent violators. */
static void keep_rising(const struct turnbull_state *state)
{
    const size_t cells = state->problem->cells;
    const struct arena_mark mark = arena_mark(state->arena);
    struct pooled_cells *pool = arena_take(state->arena, cells + 1, sizeof *pool);
    size_t top = 0;
    pool[0] = (struct pooled_cells){0, INFINITY, 0, 0};
    for (size_t j = 0; j < cells; j++) {
        struct pooled_cells next = {j, state->stiffness[j],
                                    pool[top].lead + state->hazard[j] + state->step[j], 0};
        pool[++top] = next;
        for (; top > 0 && pool[top].rise <= 0; top--) {
            struct pooled_cells *before = &pool[top - 1];
            before->weight += pool[top].weight;
            const long double shift = pool[top].rise * (pool[top].weight / before->weight);
            before->rise += shift;
            before->lead = pool[top].rise + pool[top].lead - shift;
        }
        state->step[j] = -state->hazard[j];
    }
    for (size_t k = 1; k <= top; k++)
        state->step[pool[k].first] = (double)(pool[k].rise - state->hazard[pool[k].first]);
    arena_release(state->arena, mark);
}

static double minorant_step(const struct turnbull_state *state)
{
    const size_t cells = state->problem->cells;
    double last_move = 0;
    for (size_t j = 0; j < cells; j++) {
        const double move =
            (state->slope[j] - (j + 1 < cells ? state->slope[j + 1] : 0)) / state->stiffness[j];
        state->step[j] = move - last_move;
        last_move = move;
    }
    keep_rising(state);
    return advance(state);
}

static bool is_free_cell(const struct turnbull_state *state, size_t cell)
{
    return state->hazard[cell] > 0 && state->problem->survivors[cell] > 0;
}

/* Scales each hazard by the failures that it accounts for over those that it predicts. */
static double proportional_step(const struct turnbull_state *state)
{
    for (size_t j = 0; j < state->problem->cells; j++)
        state->step[j] =
            is_free_cell(state, j) ? state->hazard[j] * state->slope[j] / state->problem->survivors[j] : 0;
    return advance(state);
}

/* Sets the step to the top of the quadratic model over the free cells, while the others are emptied. */
static void solve_on(const struct turnbull_state *state, const bool *is_free)
{
    const struct hazard_problem *problem = state->problem;
    struct arena *arena = state->arena;
    const struct arena_mark mark = arena_mark(arena);
    uint32_t *node = arena_zeroed(arena, problem->cells + 1, sizeof *node);
    for (size_t j = 0; j < problem->cells; j++) {
        node[j + 1] = node[j] + is_free[j];
        state->step[j] = is_free[j] ? 0 : -state->hazard[j];
    }
    accumulate(state, state->step);
    struct laplacian graph = laplacian_new(node[problem->cells], problem->runs, arena);
    double *move = arena_zeroed(arena, graph.nodes + 1, sizeof *move);
    for (size_t i = 0; i < problem->runs; i++) {
        const uint32_t low = node[problem->run[i].first], high = node[problem->run[i].end];
        const double curvature = run_curvature(state, i),
                     pull = curvature * over_run(state, state->step, &problem->run[i]);
        if (low == high)
            continue;
        laplacian_join(&graph, low, high, curvature);
        move[low] += pull;
        move[high] -= pull;
    }
    for (size_t j = 0; j < problem->cells; j++)
        if (is_free[j]) {
            move[node[j]] -= state->slope[j];
            move[node[j + 1]] += state->slope[j];
            laplacian_join(&graph, node[j], node[j + 1], 1e-9 * problem->survivors[j]);
        }
    laplacian_solve(&graph, move, arena);
    for (size_t j = 0; j < problem->cells; j++)
        state->step[j] += move[node[j + 1]] - move[node[j]];
    arena_release(arena, mark);
}

/* Cells that the step would leave with a negative hazard are emptied, and the step is found again. */
static void newton_step(const struct turnbull_state *state)
{
    const size_t cells = state->problem->cells;
    const struct arena_mark mark = arena_mark(state->arena);
    bool *is_free = arena_take(state->arena, cells, sizeof *is_free), overshot = true;
    for (size_t j = 0; j < cells; j++)
        is_free[j] = is_free_cell(state, j);
    for (int pass = 0; pass < MOST_PASSES && overshot; pass++) {
        solve_on(state, is_free);
        overshot = false;
        for (size_t j = 0; j < cells; j++)
            if (state->step[j] < -state->hazard[j]) {
                state->step[j] = -state->hazard[j];
                is_free[j] = false;
                overshot = true;
            }
    }
    arena_release(state->arena, mark);
    advance(state);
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
static void start(struct turnbull_state *state)
{
    const struct hazard_problem *problem = state->problem;
    for (size_t i = 0; i < problem->runs; i++)
        state->odds[i] = 1.0 / (problem->run[i].end - problem->run[i].first);
    sum_over_runs(state, state->odds);
    for (size_t j = 0; j < problem->cells; j++) {
        state->units = larger(state->units, problem->survivors[j]);
        state->hazard[j] =
            problem->survivors[j] > 0 ? log1p(larger(0, (double)state->sum[j]) / problem->survivors[j]) : 0;
    }
}

static bool converge(const struct turnbull_state *state)
{
    const double enough = 1e-13 + 1e-17 * (double)state->problem->runs;
    double least = INFINITY;
    for (int round = 0, idle = 0; round < MOST_ROUNDS; round++) {
        const double fault = differentiate(state);
        idle = fault < least / 2 ? 0 : idle + 1;
        least = smaller(least, fault);
        /* Counts that differ by many powers of ten raise the floor that rounding sets. */
        if (fault < enough || (idle > 0 && fault < 1e-11) || (idle > 50 && fault < 1e-7))
            return true;
        if (fault > 1e-3 && proportional_step(state) > 0)
            differentiate(state);
        const double share = minorant_step(state);
        /* Newton's step is dear until a whole one of the minorant's has emptied most cells. */
        if (share < 1 && round < 4 && fault > 0.1)
            continue;
        differentiate(state);
        newton_step(state);
    }
    return false;
}

bool turnbull_maximise(struct hazard_problem *problem, double *hazard, struct arena *arena)
{
    const struct arena_mark mark = arena_mark(arena);
    const size_t cells = problem->cells;
    drop_certain_runs(problem, arena);
    struct turnbull_state state = {problem,
                                   hazard,
                                   arena_doubles(arena, cells),
                                   arena_doubles(arena, cells),
                                   arena_doubles(arena, cells),
                                   arena_doubles(arena, problem->runs),
                                   arena_take(arena, cells + 1, sizeof(long double)),
                                   1,
                                   arena};
    start(&state);
    const bool converged = converge(&state);
    for (size_t j = 0; j < cells; j++)
        if (problem->survivors[j] <= 0)
            hazard[j] = INFINITY;
    arena_release(arena, mark);
    return converged;
}
