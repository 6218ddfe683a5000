#include "model/design.h"

#include <string.h>

struct design design_new(size_t rows, const double *offset, size_t offset_stride,
                         const struct design_column *column, size_t columns, struct arena *arena)
{
    size_t *next = arena_zeroed(arena, rows + 2, sizeof *next), parameters = 0;
    for (const struct design_column *own = column; own < column + columns; own++) {
        while ((1u << own->parameter | own->tied) >> parameters)
            parameters++;
        for (size_t row = own->first_row; row < own->end_row; row++)
            next[row + 2] += 1 + (size_t)__builtin_popcount(own->tied);
    }
    for (size_t row = 0; row < rows; row++)
        next[row + 2] += next[row + 1];
    /* Filling a row moves its place on to the next row's first entry. */
    struct design_entry *entry = arena_take(arena, next[rows + 1], sizeof *entry);
    for (size_t i = 0; i < parameters; i++)
        for (size_t c = 0; c < columns; c++)
            for (size_t row = column[c].first_row;
                 design_column_feeds(&column[c], i) && row < column[c].end_row; row++)
                entry[next[row + 1]++] =
                    (struct design_entry){c, i, column[c].x ? column[c].x[row - column[c].first_row] : 1};
    return (struct design){rows, columns, offset, offset_stride, column, entry, next};
}

struct design design_part(const struct design *design, size_t first_row, size_t first_column,
                          struct arena *arena)
{
    const struct design_column *first = design->column + first_column, *end = first;
    size_t end_row = first_row + 1;
    for (; end < design->column + design->columns && end->first_row < end_row; end++)
        end_row = end->end_row > end_row ? end->end_row : end_row;
    if (end_row - first_row == design->rows)
        return *design;
    const size_t columns = (size_t)(end - first);
    struct design_column *column = arena_take(arena, columns, sizeof *column);
    for (size_t c = 0; c < columns; c++) {
        column[c] = first[c];
        column[c].first_row -= first_row;
        column[c].end_row -= first_row;
    }
    return design_new(end_row - first_row, design->offset + first_row * design->offset_stride,
                      design->offset_stride, column, columns, arena);
}

struct derivatives derivatives_zeroed(size_t first, size_t size, double *gradient, double *hessian)
{
    if (gradient)
        memset(gradient, 0, size * sizeof *gradient);
    if (hessian)
        memset(hessian, 0, size * size * sizeof *hessian);
    return (struct derivatives){first, size, gradient, hessian};
}

/* A column before the run wraps round to a huge index. */
void predictor_add_jet(struct predictor predictor, double factor, const struct jet *jet,
                       const struct derivatives *sum)
{
    const struct design_entry *first = predictor.first, *end = predictor.end;
    for (const struct design_entry *a = first; a < end; a++) {
        const size_t i = a->column - sum->first;
        if (i >= sum->size)
            continue;
        sum->gradient[i] += factor * a->x * jet_first(jet, a->parameter);
        for (const struct design_entry *b = first; sum->hessian && b < end; b++)
            if (b->column - sum->first < sum->size)
                sum->hessian[i * sum->size + b->column - sum->first] +=
                    factor * a->x * b->x * jet_second(jet, a->parameter, b->parameter);
    }
}
