#include "expr/instructions.h"

#include "num/simd.h"

#include <stdalign.h>
#include <stdlib.h>

enum { SLOTS_ON_STACK = 1024, WORKSPACE_ON_STACK = 8192, FEWEST_FOR_VECTORS = 3 };

static double *on_stack_or_heap(double *stack, size_t room, size_t wanted)
{
    return wanted <= room ? stack : memory_resize(NULL, wanted, sizeof *stack);
}

static void release(double *used, const double *stack)
{
    if (used != stack)
        free(used);
}

static void integrate_at_point(const struct instruction *step, double *slot);
static void integrate_at_points(const struct program *program, const struct instruction *step,
                                const double *slot, double *workspace, size_t count);

static void run_scalar_steps(const struct instruction *step, const struct instruction *end, double *slot)
{
    for (; step < end; step++) {
        const double a = slot[step->operand[0].slot], b = slot[step->operand[1].slot];
        double *result = &slot[step->result.slot];
        if (step->op == OP_MULTIPLY)
            *result = a * b;
        else if (step->op == OP_ADD)
            *result = a + b;
        else if (step->op == OP_SUBTRACT)
            *result = a - b;
        else if (step->integral)
            integrate_at_point(step, slot);
        else
            *result = op_apply(step->op, step->value, a, b, slot[step->operand[2].slot]);
    }
}

static void run_fixed_steps(const struct program *program, const double *coordinate, double *slot)
{
    for (size_t i = 0; i < program->coordinates; i++)
        slot[SLOT_COORDINATES + i] = coordinate[i];
    memcpy(slot + SLOT_CONSTANTS, program->constant, program->constants * sizeof *slot);
    run_scalar_steps(program->step, program->step + program->fixed_steps, slot);
}

static void run_at_time(const struct program *program, double t, double x, double *slot)
{
    slot[SLOT_TIME] = t;
    slot[SLOT_AXIS] = x;
    run_scalar_steps(program->step + program->fixed_steps, program->step + program->steps, slot);
}

void program_run(const struct program *program, const double *coordinate, double t, double x, double *out)
{
    double stack[SLOTS_ON_STACK];
    double *slot = on_stack_or_heap(stack, SLOTS_ON_STACK, program->slots);
    run_fixed_steps(program, coordinate, slot);
    run_at_time(program, t, x, slot);
    for (size_t j = 0; j < program->outputs; j++)
        out[j] = slot[program->output[j].slot];
    release(slot, stack);
}

#define EACH_ELEMENT(formula)                                                                                \
    for (size_t i = 0; i < count; i += LANES, a += a_step, b += b_step, c += c_step)                         \
        EACH_LANE (lane)                                                                                     \
    out[i + lane] = (formula)

VECTORISED static void run_vector_steps(const struct program *program, const double *slot, double *workspace,
                                        size_t count)
{
    const struct instruction *end = program->step + program->steps;
    for (const struct instruction *step = program->step + program->fixed_steps; step < end; step++) {
        double *restrict out = workspace + step->result.offset;
        const double *a = workspace + step->operand[0].offset, *b = workspace + step->operand[1].offset,
                     *c = workspace + step->operand[2].offset;
        const size_t a_step = (size_t)step->operand[0].stride * LANES,
                     b_step = (size_t)step->operand[1].stride * LANES,
                     c_step = (size_t)step->operand[2].stride * LANES;
        switch (step->op) {
        case OP_NEGATE:
            EACH_ELEMENT(-a[lane]);
            break;
        case OP_ADD:
            EACH_ELEMENT(a[lane] + b[lane]);
            break;
        case OP_SUBTRACT:
            EACH_ELEMENT(a[lane] - b[lane]);
            break;
        case OP_MULTIPLY:
            EACH_ELEMENT(a[lane] * b[lane]);
            break;
        case OP_DIVIDE:
            EACH_ELEMENT(a[lane] / b[lane]);
            break;
        case OP_SELECT:
            EACH_ELEMENT(lane_select(a[lane], b[lane], c[lane]));
            break;
        case OP_EXP:
            vector_exp(out, a, count);
            break;
        case OP_LOG:
            vector_log(out, a, count);
            break;
        case OP_EXPM1:
            vector_expm1(out, a, count);
            break;
        case OP_LOG1P:
            vector_log1p(out, a, count);
            break;
        case OP_LOG1MEXP:
            vector_log_one_minus_exp(out, a, count);
            break;
        case OP_LOG1PEXP:
            vector_log_one_plus_exp(out, a, count);
            break;
        case OP_LOG_INTEGRAL:
            integrate_at_points(program, step, slot, workspace, count);
            break;
        default:
            for (size_t i = 0; i < count; i++)
                out[i] =
                    op_apply(step->op, step->value, a[a_step ? i : 0], b[b_step ? i : 0], c[c_step ? i : 0]);
            vector_pad(out, count);
        }
    }
}

static void load_row(double *row, const double *values, size_t count)
{
    memcpy(row, values, count * sizeof *row);
    vector_pad(row, count);
}

enum gathering { INTO_COLUMNS, INTO_SUMS };

static void gather_row(const double *row, struct storage place, const double *weight, size_t count,
                       double *out)
{
    if (!weight) {
        for (size_t i = 0; i < count; i++)
            out[i] = row[i * place.stride];
    } else if (place.stride) {
        *out += vector_dot(row, weight, padded(count));
    } else {
        double total = 0;
        for (size_t i = 0; *row != 0 && i < count; i++)
            total += weight[i];
        *out += *row * total;
    }
}

static void spread_fixed_values(const struct program *program, const double *slot, double *workspace)
{
    for (size_t i = 0; i < program->spreads; i++)
        for (size_t lane = 0; lane < LANES; lane++)
            workspace[program->spread[i].offset + lane] = slot[program->spread[i].slot];
}

struct integrand_run {
    const struct program *program;
    double *slot, *workspace;
};

static void run_integrand(void *context, size_t count)
{
    const struct integrand_run *run = context;
    run_vector_steps(run->program, run->slot, run->workspace, count);
}

static void integrate(const struct instruction *step, const double *coordinate, const double *limit,
                      size_t count, double (*out)[BLOCK])
{
    const struct program *program = step->integral->integrand;
    double slot_stack[SLOTS_ON_STACK];
    alignas(64) double stack[WORKSPACE_ON_STACK];
    struct integrand_run run = {program, on_stack_or_heap(slot_stack, SLOTS_ON_STACK, program->slots),
                                on_stack_or_heap(stack, WORKSPACE_ON_STACK, program->workspace)};
    run_fixed_steps(program, coordinate, run.slot);
    spread_fixed_values(program, run.slot, run.workspace);
    struct log_integrand integrand = {&step->integral->rules, run_integrand, &run, run.workspace + BLOCK,
                                      .weights = program->outputs - 1};
    for (size_t j = 0; j < program->outputs; j++)
        integrand.row[j] = run.workspace + program->output[j].offset;
    log_integrals(&integrand, (enum tail)step->value, limit, count, out);
    release(run.workspace, stack);
    release(run.slot, slot_stack);
}

static void integrate_at_point(const struct instruction *step, double *slot)
{
    double found[1 + MOST_WEIGHTS][BLOCK];
    integrate(step, slot + SLOT_COORDINATES, &slot[step->operand[0].slot], 1, found);
    for (size_t j = 0; j < step->integral->integrand->outputs; j++)
        slot[step->integral->result[j].slot] = found[j][0];
}

/* Points that have the same integrand share the work. */
static void integrate_at_points(const struct program *program, const struct instruction *step,
                                const double *slot, double *workspace, size_t count)
{
    const struct program *integrand = step->integral->integrand;
    double coordinate[MAX_PARAMETERS], limit[BLOCK], found[1 + MOST_WEIGHTS][BLOCK];
    const double *row[MAX_PARAMETERS];
    bool is_done[BLOCK] = {false};
    for (size_t first = 0; first < count; first++) {
        if (is_done[first])
            continue;
        size_t point[BLOCK], points = 0, rows = 0;
        for (size_t c = 0; c < integrand->coordinates; c++) {
            const bool varies = program->coordinate_row[c] && integrand->reads >> c & 1;
            if (varies)
                row[rows++] = workspace + program->coordinate_row[c];
            coordinate[c] = varies ? row[rows - 1][first] : slot[SLOT_COORDINATES + c];
        }
        for (size_t i = first; i < count; i++) {
            bool is_alike = true;
            for (size_t r = 0; r < rows && i > first; r++)
                is_alike = is_alike && row[r][i] == row[r][first];
            if (is_alike) {
                is_done[i] = true;
                limit[points] = workspace[step->operand[0].offset + i * step->operand[0].stride];
                point[points++] = i;
            }
        }
        integrate(step, coordinate, limit, points, found);
        for (size_t j = 0; j < integrand->outputs; j++)
            for (size_t i = 0; i < points; i++)
                workspace[step->integral->result[j].offset + point[i]] = found[j][i];
    }
    for (size_t j = 0; j < integrand->outputs; j++)
        vector_pad(workspace + step->integral->result[j].offset, count);
}

static void run_on_vectors(const struct program *program, const double *slot, const struct points *points,
                           enum gathering gathering, double *out)
{
    alignas(64) double stack[WORKSPACE_ON_STACK];
    double *workspace = on_stack_or_heap(stack, WORKSPACE_ON_STACK, program->workspace);
    spread_fixed_values(program, slot, workspace);
    for (size_t first = 0; first < points->count; first += BLOCK) {
        const size_t count = block_length(first, points->count);
        load_row(workspace, points->t + first, count);
        load_row(workspace + BLOCK, points->x + first, count);
        run_vector_steps(program, slot, workspace, count);
        for (size_t j = 0; j < program->outputs; j++) {
            const struct storage place = program->output[j];
            if (gathering == INTO_SUMS)
                gather_row(workspace + place.offset, place, points->weight + first, count, &out[j]);
            else
                gather_row(workspace + place.offset, place, NULL, count, &out[j * points->count + first]);
        }
    }
    release(workspace, stack);
}

static void run_on_points(const struct program *program, const double *coordinate,
                          const struct points *points, enum gathering gathering, double *out)
{
    if (points->count == 0)
        return;
    double stack[SLOTS_ON_STACK];
    double *slot = on_stack_or_heap(stack, SLOTS_ON_STACK, program->slots);
    run_fixed_steps(program, coordinate, slot);
    if (points->count >= FEWEST_FOR_VECTORS)
        run_on_vectors(program, slot, points, gathering, out);
    else
        for (size_t i = 0; i < points->count; i++) {
            run_at_time(program, points->t[i], points->x[i], slot);
            for (size_t j = 0; j < program->outputs; j++)
                if (gathering == INTO_SUMS)
                    out[j] += points->weight[i] * slot[program->output[j].slot];
                else
                    out[j * points->count + i] = slot[program->output[j].slot];
        }
    release(slot, stack);
}

void program_map(const struct program *program, const double *coordinate, const struct points *points,
                 double *out)
{
    run_on_points(program, coordinate, points, INTO_COLUMNS, out);
}

void program_sum(const struct program *program, const double *coordinate, const struct points *points,
                 double *sum)
{
    run_on_points(program, coordinate, points, INTO_SUMS, sum);
}

void program_map_varying(const struct program *program, const double *coordinate,
                         const double (*by_point)[BLOCK], const struct points *points, double (*out)[BLOCK])
{
    double slot_stack[SLOTS_ON_STACK];
    alignas(64) double stack[WORKSPACE_ON_STACK];
    double *slot = on_stack_or_heap(slot_stack, SLOTS_ON_STACK, program->slots),
           *workspace = on_stack_or_heap(stack, WORKSPACE_ON_STACK, program->workspace);
    const size_t count = padded(points->count), bytes = count * sizeof(double);
    run_fixed_steps(program, coordinate, slot);
    spread_fixed_values(program, slot, workspace);
    memcpy(workspace, points->t, bytes);
    memcpy(workspace + BLOCK, points->x, bytes);
    for (size_t i = 0; i < program->coordinates; i++)
        if (program->coordinate_row[i])
            memcpy(workspace + program->coordinate_row[i], by_point[i], bytes);
    run_vector_steps(program, slot, workspace, points->count);
    for (size_t j = 0; j < program->outputs; j++)
        for (size_t i = 0; i < count; i += LANES)
            memcpy(out[j] + i, workspace + program->output[j].offset + i * program->output[j].stride,
                   LANES * sizeof(double));
    release(workspace, stack);
    release(slot, slot_stack);
}
