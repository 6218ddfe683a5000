/* Special functions against mpmath at 60 digits or more, and the vector functions against libc. */
#include "support/check.h"

#include "num/hypoexponential.h"
#include "num/logspace.h"
#include "num/order_statistics.h"
#include "num/random.h"
#include "num/special.h"
#include "num/vector.h"

#include <float.h>

/* Each side of the switch from series to continued fraction, and of that to differences. */
static const struct {
    double shape, log_x, tail[2][3]; /* lower and upper: the logarithm and its derivatives in the shape */
} gamma_tail[] = {
    {0.001,
     -800,
     {{-0.799423606401717, -799.42442806819, -1.64253319586898},
      {-0.597088243163093, 652.986621015321, -948403.641610833}}},
    {0.001,
     -2,
     {{-0.00155437265628296, -1.55507003280053, -1.39418768835793},
      {-6.46746033688569, 999.671321061841, -1000001.06039783}}},
    {0.1,
     0.1,
     {{-0.0206471955813495, -0.228573374953517, -0.442995538197022},
      {-3.89048161107152, 10.95653860653, -101.315364555411}}},
    {0.5,
     -30,
     {{-14.8792177623648, -30.0364899739786, -0.934802200544624},
      {-3.45173865192916e-7, 1.03678131304954e-5, -0.000311090153293317}}},
    {0.5,
     3,
     {{-2.32667972451361e-10, -1.16567116092765e-9, -4.6923279554491e-9},
      {-22.1814086897112, 5.01001985151059, -4.9328134434017}}},
    {1,
     0.5,
     {{-0.213559185373434, -0.35599721109369, -0.291624297142748},
      {-1.64872127070013, 1.4953042579502, -1.54334192048333}}},
    {2.5,
     1.25,
     {{-0.251132473249307, -0.241702572835726, -0.138552750054464},
      {-1.50471450023606, 0.846652178667555, -0.436125943805017}}},
    {2.5,
     1.26,
     {{-0.244477551911494, -0.236439176142072, -0.136737156824084},
      {-1.52838141529909, 0.853712814896731, -0.436958784625828}}},
    {2.5, 6.7, {{0, 0, 0}, {-802.638662239038, 5.99807502557174, -0.490356242828538}}},
    {30,
     2,
     {{-21.7779470191754, -1.42753629911054, -0.0320802574173008},
      {-3.48303454998265e-10, 4.9721582520223e-10, -6.98619974717983e-10}}},
    {30,
     3.5,
     {{-0.315704353160388, -0.0819017735336978, -0.0148149616367924},
      {-1.30665183008074, 0.220625815150309, -0.0268370660814524}}},
    {1000,
     6.9,
     {{-0.8980937532855, -0.030174486263149, -0.000676466043642309},
      {-0.523143547138614, 0.0207396335822452, -0.000590989179368573}}},
    {1000,
     7,
     {{-0.0014754284272127, -0.000149805653692451, -1.38423615418681e-5},
      {-6.51954449574808, 0.101458779258507, -0.000934075639682033}}},
    {90000,
     11.41,
     {{-0.264106023526567, -0.00132429534713094, -4.97848743428406e-6},
      {-1.46055301845357, 0.00438122120483458, -8.52659370516462e-6}}},
    {200000,
     12.2,
     {{-5.7014474446042, -0.00675318389098405, -4.59578359397449e-6},
      {-0.00334671988590546, 2.26388766799006e-5, -1.37990449345311e-7}}},
    {10000000.0,
     16.1185,
     {{-0.105887286103093, -6.19054598298258e-5, -2.88636995223067e-8},
      {-2.29785660440281, 0.000554228855566337, -8.30677158550288e-8}}},
};

static const struct {
    double shape, peak[3];
} gamma_peak[] = {
    {0.01, {-4.6555315799019, 95.9557152718806, -9901.62121352831}},
    {1, {-1.0, 0.577215664901533, -0.644934066848226}},
    {15.9, {0.458980621527664, 0.031776039050412, -0.00201919983805383}},
    {16, {0.462148171995608, 0.0315753939123209, -0.00199378340323936}},
    {10000.0, {3.68622331945009, 5.00008333333325e-5, -5.00016666666633e-9}},
    {1000000000000.0, {12.8965720247595, 5.00000000000083e-13, -5.00000000000167e-25}},
};

static void test_gamma(void)
{
    for (int order = 0; order < 3; order++) {
        for (size_t i = 0; i < COUNT_OF(gamma_tail); i++)
            for (enum tail tail = TAIL_LOWER; tail <= TAIL_UPPER; tail++) {
                checks_about("gamma tail %d, order %d, row %zu", tail, order, i);
                CHECK_RELATIVE(gamma_log_tail(tail, order, gamma_tail[i].shape, gamma_tail[i].log_x),
                               gamma_tail[i].tail[tail][order], 1e-9);
            }
        for (size_t i = 0; i < COUNT_OF(gamma_peak); i++) {
            checks_about("gamma peak, order %d, row %zu", order, i);
            CHECK_RELATIVE(gamma_log_peak(order, gamma_peak[i].shape), gamma_peak[i].peak[order], 1e-13);
        }
    }
}

static void test_normal(void)
{
    static const double log_cdf[][2] = {
        {-10000.0, -50000010.1292789}, {-38.5, -745.695270290411},   {-1, -1.84102164500926},
        {6, -9.86587645524376e-10},    {30, -4.90671392714819e-198},
    };
    for (size_t i = 0; i < COUNT_OF(log_cdf); i++) {
        checks_about("the normal at %g", log_cdf[i][0]);
        CHECK_RELATIVE(normal_log_cdf(log_cdf[i][0]), log_cdf[i][1], 1e-13);
        CHECK_RELATIVE(normal_quantile_of_log(log_cdf[i][1]), log_cdf[i][0], 1e-12);
    }
}

static void test_quantiles(void)
{
    checks_about("quantiles with closed forms or inverses");
    CHECK_RELATIVE(gamma_quantile(0.975, 1), -log(0.025), 1e-13);
    CHECK_RELATIVE(gamma_log_tail(TAIL_LOWER, 0, 1e6, log(gamma_quantile(0.025, 1e6))), log(0.025), 1e-10);
    CHECK_RELATIVE(beta_quantile(0.025, 1, 1e5), -expm1(log(0.975) / 1e5), 1e-12);
    CHECK_RELATIVE(beta_quantile(0.025, 1e6, 1e6), 0.5 - 1.959963984540054 / sqrt(8e6), 1e-9);
}

static void test_hypoexponential(void)
{
    /* Partial fractions at 400 digits, for the rates below. */
    static const double log_density[][2] = {
        {1e-06, -520.917890869982},
        {0.1, 3.33948538099088},
        {30, -11909.0527795241},
    };
    double rate[51], equal[51];
    for (int i = 0; i < 51; i++) {
        rate[i] = (400 - i) * (1 + i / 64.0);
        equal[i] = 3;
    }
    for (size_t i = 0; i < COUNT_OF(log_density); i++) {
        const double x = log_density[i][0];
        checks_about("a sum of 51 exponentials at %g", x);
        CHECK_CLOSE(hypoexponential_log_density(rate, 51, log(x)), log_density[i][1], 1e-12);
        CHECK_CLOSE(hypoexponential_log_density(equal, 51, log(x)),
                    log(3) + 50 * log(3 * x) - 3 * x - lgamma(51), 1e-12);
    }
}

enum { LONGEST = 150 };

static void check_map(void (*vector)(double *, const double *, size_t), double (*plain)(double),
                      const double *in, size_t count)
{
    double out[LONGEST + LANES];
    vector(out, in, count);
    for (size_t i = 0; i < count; i++)
        if (isnan(plain(in[i])))
            CHECK(isnan(out[i]));
        else
            check_near_at(__FILE__, __LINE__, out[i], plain(in[i]), 16 * DBL_EPSILON, DBL_MIN, "a lane");
}

static void check_reductions(const double *values, size_t count, struct arena *arena)
{
    double sum = 0, squares = 0, *sorted = arena_copy(arena, values, count);
    for (size_t i = 0; i < count; i++) {
        sum += values[i];
        squares += square(values[i]);
    }
    CHECK_RELATIVE(vector_sum(values, count), sum, 1e-13);
    CHECK_RELATIVE(vector_dot(values, values, count), squares, 1e-13);
    order_sort(sorted, NULL, count, arena);
    CHECK(vector_min(values, count) == sorted[0] && vector_max(values, count) == sorted[count - 1]);
    CHECK(vector_rises(sorted, count));
    sorted[count / 2] = sorted[0];
    CHECK(vector_rises(sorted, count) == (count == 1));
}

static void test_vectors(void)
{
    static const double awkward[] = {0, INFINITY, NAN, DBL_MIN, 0.125, M_LN2, 709, 740, 800};
    struct random random = random_start(1);
    struct arena arena = {0};
    for (size_t count = 1; count <= LONGEST; count++) {
        checks_about("vectors of %zu", count);
        double positive[LONGEST + LANES], negative[LONGEST + LANES];
        for (size_t i = 0; i < padded(count); i++)
            positive[i] = count % 2 ? exp(6 * random_normal(&random)) : 0.2 + 5 * random_uniform(&random);
        check_reductions(positive, count, &arena);
        positive[count / 2] = awkward[count % COUNT_OF(awkward)];
        for (size_t i = 0; i < padded(count); i++)
            negative[i] = -positive[i];
        for (int sign = 0; sign < 2; sign++) {
            const double *in = sign ? negative : positive;
            check_map(vector_exp, exp, in, count);
            check_map(vector_log, log, in, count);
            check_map(vector_expm1, expm1, in, count);
            check_map(vector_log1p, log1p, in, count);
            check_map(vector_log_one_minus_exp, log_one_minus_exp, in, count);
            check_map(vector_log_one_plus_exp, log_one_plus_exp, in, count);
        }
    }
    arena_free(&arena);
}

/* Each with its derivatives, from mpmath at 60 digits. */
static void test_prentice(void)
{
    static const double known[][5] = {
        {1e-07, -1, -1.8410215687525, 0.762567618057933, -0.200225576214692},
        {-0.001, -30, -458.870235009503, 4583.18660717599, -68802.233766946},
        {0.02, 8, -9.70102429747582e-17, 9.37196398248808e-15, -8.68422002667302e-13},
        {0.249, 0, -0.629004946261044, 0.249635334560056, -0.0612192409916938},
        {0.251, -0.3, -0.876921082725551, 0.331362262022359, -0.0619292100864019},
        {-0.251, 2, -0.0400947363636197, 0.0816832722296172, -0.114662496020472},
        {-0.24, -15, -561.449713242192, 4652.28161835713, -46333.8911300787},
        {0.24, -200, -818.323076580727, 3331.67297621311, -27144.2636131912},
        {1, -50, -50.0, 48.8455686701969, -95.1164422779837},
        {1, 4, -1.9423376049564e-24, 2.29946968599561e-22, -2.66118890472631e-20},
        {-2, -2.5, -41.1211054516718, 58.7183808680574, -101.295457822733},
        {-2, 1.5, -0.458218224144724, 0.245809366717785, 0.00313173708475672},
        {30, 0.1, -0.0036091793244611, 0.000276898286081576, -2.6518282326302e-5},
        {-30, 5, -1.83662760025196, 0.0313499775359035, 0.000962953600319053},
    };
    for (size_t i = 0; i < COUNT_OF(known); i++) {
        checks_about("Prentice's CDF at q = %g, w = %g", known[i][0], known[i][1]);
        for (int order = 0; order < 3; order++)
            CHECK_RELATIVE(prentice_log_cdf(order, known[i][0], known[i][1]), known[i][2 + order],
                           order ? 1e-9 : 1e-12);
    }
}

static void test_beta_tail(void)
{
    static const double known[][8] = {
        /* log odds, a and b; then the value, and two derivatives in each */
        {-1.0, 2, 3, -1.22399719225111, -0.804788680769676, -0.127084391285482, 0.394717834862297,
         -0.167509196523488},
        {1.0, 2, 3, -0.0641278500805414, -0.0569664595633073, -0.0244708379543617, 0.0718129557630861,
         -0.0795537526274647},
        {-800.0, 0.5, 4, -399.21724066075, -798.647619047619, -0.686077097505669, 0.132753257927728,
         -0.035097852698105},
        {60.0, 3, 0.7, -1.31951535965538e-18, -3.22448918451849e-19, 3.32252663695774e-20,
         7.79060266811779e-17, -4.59904285920843e-15},
        {0.0, 0.01, 0.02, -0.405385919681742, -33.3334316663219, 1109.52759675487, 16.6744864779107,
         -1388.90850079119},
        {-0.6, 300, 500, -2.17894028417086, -0.0790369750710909, -0.0016689962847353, 0.045348621290274,
         -0.000638598246661686},
        {9.0, 10000.0, 1, -1.23402189723259, -0.000123402189723259, 0, 1.30312793740689, -1.50358436949129},
    };
    for (size_t i = 0; i < COUNT_OF(known); i++) {
        const double *row = known[i];
        checks_about("the beta tail at %g, %g, %g", row[0], row[1], row[2]);
        for (int j = 0; j < 5; j++)
            if (row[3 + j] != 0)
                CHECK_RELATIVE(beta_log_tail(j < 3 ? j : 0, j < 3 ? 0 : j - 2, row[0], row[1], row[2]),
                               row[3 + j], 1e-9);
    }
}

static void test_mills(void)
{
    static const double known[][5] = {
        {-5, 13.4189382465531, -5.00000148671994, 0.999992566398085, -3.5681311736767e-5},
        {0, 0.225791352644727, -0.797884560802865, 0.363380227632419, -0.21801361414499},
        {2.99, -1.18595316854402, -0.283805823492689, 0.070874842308498, -0.0316606590177243},
        {3.01, -1.19161515213288, -0.282394633446783, 0.0702454243256399, -0.0312820445191013},
        {12, -2.49173446836412, -0.0822141752542843, 0.00667072633584586, -0.00106860269603675},
        {100000.0, -11.5129254650702, -9.999999998e-6, 9.999999994e-11, -1.9999999976e-15},
    };
    for (size_t i = 0; i < COUNT_OF(known); i++) {
        checks_about("Mills' ratio at %g", known[i][0]);
        for (int order = 0; order < 4; order++)
            CHECK_RELATIVE(normal_log_mills(order, known[i][0]), known[i][1 + order],
                           order < 2 ? 1e-13 : 1e-8);
    }
}

int main(void)
{
    checks_begin();
    test_gamma();
    test_normal();
    test_quantiles();
    test_hypoexponential();
    test_vectors();
    test_prentice();
    test_beta_tail();
    test_mills();
    return checks_end();
}
