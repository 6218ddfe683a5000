/* What a vectorised loop needs: glibc's vector maths, and a copy of the function for each vector width.
 * Include it only in files of kernels. Elsewhere than gcc and glibc on x86-64 the loops are plain. */
#ifndef CENSOR_NUM_SIMD_H
#define CENSOR_NUM_SIMD_H

#include "num/vector.h"

#include <math.h>

#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && !defined(__SANITIZE_THREAD__)
#define VECTORISED __attribute__((target_clones("avx512f", "avx2", "default")))
#pragma omp declare simd notinbranch
extern double exp(double);
#pragma omp declare simd notinbranch
extern double log(double);
#if __GLIBC_PREREQ(2, 35)
#pragma omp declare simd notinbranch
extern double expm1(double);
#pragma omp declare simd notinbranch
extern double log1p(double);
#endif
#else
#define VECTORISED
#endif

/* A loop over the lanes of one vector. */
#define EACH_LANE(lane) _Pragma("omp simd") for (size_t lane = 0; (lane) < LANES; (lane)++)

/* Taking both values as arguments loads both, which lets the compiler blend in place of branching. */
static inline double lane_select(double test, double if_negative, double otherwise)
{
    return test < 0 ? if_negative : otherwise;
}

static inline double lanes_total(const double lane[LANES])
{
    return ((lane[0] + lane[4]) + (lane[2] + lane[6])) + ((lane[1] + lane[5]) + (lane[3] + lane[7]));
}

#endif
