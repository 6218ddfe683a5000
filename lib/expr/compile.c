#include "expr/instructions.h"

#include <stdlib.h>

enum { UNUSED = 0, UNTIL_THE_END = INT32_MAX };

struct compiler {
    const struct graph *graph;
    struct program *program;
    expr *last_use; /* for each node, its last user */
    struct storage *place;
    uint32_t *spare_row;
    size_t spare_rows;
    bool *varies; /* from point to point */
};

/* An integrand is run by a program of its own, which reads the coordinates where this one keeps them. */
static void keep_coordinates(struct compiler *compiler, expr integrand)
{
    bool *needed = graph_needed(compiler->graph, &integrand, 1);
    for (expr e = 0; e <= integrand; e++)
        if (needed[e] && compiler->graph->node[e].op == OP_COORDINATE)
            compiler->last_use[e] = UNTIL_THE_END;
    free(needed);
}

static void find_last_uses(struct compiler *compiler, const expr *output, size_t outputs)
{
    for (size_t i = 0; i < outputs; i++)
        compiler->last_use[output[i]] = UNTIL_THE_END;
    for (size_t e = graph_size(compiler->graph); e-- > 0;) {
        const struct node *node = &compiler->graph->node[e];
        if (compiler->last_use[e] != UNUSED && op_is_integral(node->op))
            keep_coordinates(compiler, node->operand[0]);
        for (int i = 0; compiler->last_use[e] != UNUSED && i < 3 && node->operand[i] != NO_EXPR; i++)
            if (compiler->last_use[node->operand[i]] == UNUSED && (i == 1 || !op_is_integral(node->op)))
                compiler->last_use[node->operand[i]] = (expr)e;
    }
}

static uint32_t take_workspace(struct program *program, size_t length)
{
    program->workspace += length;
    return (uint32_t)(program->workspace - length);
}

static void find_what_varies(struct compiler *compiler, unsigned varying)
{
    for (size_t e = 0; e < graph_size(compiler->graph); e++) {
        const struct node *node = &compiler->graph->node[e];
        compiler->varies[e] = node->op == OP_COORDINATE && varying >> (unsigned)node->value & 1;
        for (int i = 0; i < 3 && node->operand[i] != NO_EXPR; i++)
            compiler->varies[e] = compiler->varies[e] || compiler->varies[node->operand[i]];
    }
    for (size_t e = 0; e < graph_size(compiler->graph); e++)
        compiler->varies[e] = compiler->varies[e] || compiler->graph->node[e].varies;
}

static void place_leaf(struct compiler *compiler, expr e)
{
    struct program *program = compiler->program;
    const struct node node = graph_node(compiler->graph, e);
    if (node.op == OP_TIME || node.op == OP_AXIS || node.op == OP_DUMMY) {
        const uint32_t slot = node.op == OP_TIME ? SLOT_TIME : SLOT_AXIS;
        compiler->place[e] = (struct storage){slot, slot * BLOCK, 1};
    } else if (node.op == OP_COORDINATE) {
        const uint32_t offset = compiler->varies[e] ? take_workspace(program, BLOCK) : 0;
        compiler->place[e] =
            (struct storage){SLOT_COORDINATES + (uint32_t)node.value, offset, compiler->varies[e]};
        program->coordinate_row[(size_t)node.value] = offset;
        program->reads |= 1u << (unsigned)node.value;
        if ((size_t)node.value >= program->coordinates)
            program->coordinates = (size_t)node.value + 1;
    } else {
        program->constant[program->constants++] = node.value;
        compiler->place[e].slot = (uint32_t)program->slots++;
    }
}

static struct storage vector_place(struct compiler *compiler, expr e)
{
    struct storage *place = &compiler->place[e];
    if (place->stride == 0 && place->offset == 0) {
        place->offset = take_workspace(compiler->program, LANES);
        compiler->program->spread[compiler->program->spreads++] = *place;
    }
    return *place;
}

static struct storage new_place(struct compiler *compiler, bool varies)
{
    struct storage place = {.slot = (uint32_t)compiler->program->slots++, .stride = varies};
    if (varies)
        place.offset = compiler->spare_rows ? compiler->spare_row[--compiler->spare_rows]
                                            : take_workspace(compiler->program, BLOCK);
    return place;
}

/* It serves the later nodes of the same integral too, which then need no step. */
static void add_integral(struct compiler *compiler, expr e)
{
    const struct graph *graph = compiler->graph;
    const struct node node = graph_node(graph, e);
    const expr limit = node.operand[1];
    struct integral *integral = memory_zeroed(1, sizeof *integral);
    expr output[1 + MOST_WEIGHTS] = {node.operand[0]};
    size_t outputs = 1;
    integral->result[0] = new_place(compiler, compiler->varies[e]);
    for (size_t other = (size_t)e; other < graph_size(graph) && outputs <= MOST_WEIGHTS; other++) {
        const struct node *own = &graph->node[other];
        if (compiler->last_use[other] == UNUSED || !op_is_integral(own->op) || own->value != node.value ||
            own->operand[0] != node.operand[0] || own->operand[1] != limit)
            continue;
        if (own->op == OP_AVERAGE) {
            output[outputs] = own->operand[2];
            integral->result[outputs++] = new_place(compiler, compiler->varies[e]);
        }
        compiler->place[other] = integral->result[own->op == OP_AVERAGE ? outputs - 1 : 0];
    }
    integral->integrand = program_compile(graph, output, outputs);
    integral->rules = panel_rules_new();
    compiler->program->step[compiler->program->steps++] = (struct instruction){
        OP_LOG_INTEGRAL, node.value, .integral = integral,
        .operand = {compiler->varies[e] ? vector_place(compiler, limit) : compiler->place[limit]}};
}

static void add_step(struct compiler *compiler, expr e)
{
    struct program *program = compiler->program;
    const struct node node = graph_node(compiler->graph, e);
    if (op_is_integral(node.op)) {
        if (compiler->place[e].slot == 0)
            add_integral(compiler, e);
        return;
    }
    struct instruction step = {node.op, node.value, .result = new_place(compiler, compiler->varies[e])};
    for (int i = 0; i < 3; i++) {
        const expr operand = node.operand[node.operand[i] == NO_EXPR ? 0 : i];
        step.operand[i] = compiler->varies[e] ? vector_place(compiler, operand) : compiler->place[operand];
        if (step.operand[i].stride && compiler->last_use[operand] == e) {
            compiler->spare_row[compiler->spare_rows++] = step.operand[i].offset;
            compiler->last_use[operand] = UNUSED;
        }
    }
    compiler->place[e] = step.result;
    program->step[program->steps++] = step;
}

struct program *program_compile(const struct graph *graph, const expr *output, size_t outputs)
{
    return program_compile_varying(graph, output, outputs, 0);
}

struct program *program_compile_varying(const struct graph *graph, const expr *output, size_t outputs,
                                        unsigned varying)
{
    const size_t size = graph_size(graph);
    struct program *program = memory_zeroed(1, sizeof *program);
    struct compiler compiler = {graph,
                                program,
                                memory_zeroed(size, sizeof(expr)),
                                memory_zeroed(size, sizeof(struct storage)),
                                memory_zeroed(size, sizeof(uint32_t)),
                                0,
                                memory_zeroed(size, sizeof(bool))};
    find_what_varies(&compiler, varying);
    find_last_uses(&compiler, output, outputs);
    size_t used = 0;
    for (size_t e = 0; e < size; e++)
        used += compiler.last_use[e] != UNUSED;
    *program = (struct program){.outputs = outputs,
                                .slots = SLOT_CONSTANTS,
                                .workspace = (size_t)2 * BLOCK,
                                .constant = memory_zeroed(used, sizeof *program->constant),
                                .step = memory_zeroed(used, sizeof *program->step),
                                .spread = memory_zeroed(used, sizeof *program->spread),
                                .output = memory_zeroed(outputs, sizeof *program->output)};
    for (size_t e = 0; e < size; e++)
        if (compiler.last_use[e] != UNUSED && graph->node[e].operand[0] == NO_EXPR)
            place_leaf(&compiler, (expr)e);
    for (int varies = 0; varies <= 1; varies++) {
        program->fixed_steps = program->steps;
        for (size_t e = 0; e < size; e++)
            if (compiler.last_use[e] != UNUSED && graph->node[e].operand[0] != NO_EXPR &&
                compiler.varies[e] == varies)
                add_step(&compiler, (expr)e);
    }
    for (size_t i = 0; i < outputs; i++)
        program->output[i] = vector_place(&compiler, output[i]);
    free(compiler.last_use);
    free(compiler.place);
    free(compiler.spare_row);
    free(compiler.varies);
    return program;
}

void program_free(struct program *program)
{
    if (!program)
        return;
    for (size_t i = 0; i < program->steps; i++)
        if (program->step[i].integral) {
            program_free(program->step[i].integral->integrand);
            free(program->step[i].integral);
        }
    free(program->constant);
    free(program->step);
    free(program->spread);
    free(program->output);
    free(program);
}
