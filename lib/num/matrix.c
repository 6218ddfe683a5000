#include "num/matrix.h"

#include "num/logspace.h"

#include <string.h>

bool matrix_factor(size_t size, const double *matrix, double ridge, double *factor)
{
    for (size_t i = 0; i < size; i++) {
        double *row = factor + i * size;
        size_t first = 0;
        while (first < i && matrix[i * size + first] == 0) /* leading zeros stay zeros, at no cost */
            row[first++] = 0;
        for (size_t j = first; j < i; j++) {
            double sum = matrix[i * size + j];
            for (size_t k = first; k < j; k++)
                sum -= row[k] * factor[j * size + k];
            row[j] = sum;
        }
        double pivot = matrix[i * size + i] + ridge;
        for (size_t j = first; j < i; j++) {
            const double multiplier = row[j] / factor[j * size + j];
            pivot -= multiplier * row[j];
            row[j] = multiplier;
        }
        if (!(pivot > 0 && pivot < INFINITY))
            return false;
        row[i] = pivot;
    }
    return true;
}

void matrix_hold(size_t size, double sign, const double *matrix, const bool *held, double *out)
{
    for (size_t i = 0; i < size; i++)
        for (size_t j = 0; j < size; j++)
            out[i * size + j] = held[i] || held[j] ? i == j : sign * matrix[i * size + j];
}

void matrix_solve(size_t size, const double *factor, double *vector)
{
    for (size_t i = 0; i < size; i++)
        for (size_t j = 0; j < i; j++)
            vector[i] -= factor[i * size + j] * vector[j];
    for (size_t i = 0; i < size; i++)
        vector[i] /= factor[i * size + i];
    for (size_t i = size; i-- > 0;)
        for (size_t j = 0; j < i; j++)
            vector[j] -= factor[i * size + j] * vector[i];
}

double matrix_log_determinant(size_t size, const double *factor)
{
    double sum = 0;
    for (size_t i = 0; i < size; i++)
        sum += log(factor[i * size + i]);
    return sum;
}

double matrix_independence(size_t size, const double *matrix, const double *factor)
{
    double least = 1;
    for (size_t i = 0; i < size; i++)
        least = smaller(least, factor[i * size + i] / matrix[i * size + i]);
    return least;
}

bool matrix_invert(size_t size, const double *matrix, double *inverse, struct arena *arena)
{
    const struct arena_mark mark = arena_mark(arena);
    double *factor = arena_doubles(arena, size * size);
    const bool definite = matrix_factor(size, matrix, 0, factor);
    for (size_t i = 0; definite && i < size; i++) {
        for (size_t j = 0; j < size; j++)
            inverse[i * size + j] = i == j;
        matrix_solve(size, factor, inverse + i * size);
    }
    arena_release(arena, mark);
    return definite;
}

bool matrix_root(size_t size, const double *matrix, double *root)
{
    if (!matrix_factor(size, matrix, 0, root))
        return false;
    for (size_t j = 0; j < size; j++) {
        const double pivot = root[j * size + j] = sqrt(root[j * size + j]);
        for (size_t i = j + 1; i < size; i++) {
            root[i * size + j] *= pivot;
            root[j * size + i] = 0;
        }
    }
    return true;
}

double matrix_form(size_t size, const double *matrix, const double *a, const double *b)
{
    double sum = 0;
    for (size_t i = 0; i < size; i++)
        for (size_t j = 0; a[i] != 0 && j < size; j++)
            sum += a[i] * matrix[i * size + j] * b[j];
    return sum;
}
