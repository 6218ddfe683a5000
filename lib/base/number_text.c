#include "base/number_text.h"

#include "base/memory.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { EXACT_POWERS = 22, MANTISSA_DIGITS = 19, FAST_DIGITS = 14 };

static const double power_of_ten[EXACT_POWERS + 1] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                                      1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                                      1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

static const char *scan_digits(const char *text, const char *end, uint64_t *mantissa)
{
    uint64_t sum = *mantissa;
    for (; text < end && is_digit(*text); text++)
        sum = 10 * sum + (uint64_t)(*text - '0');
    *mantissa = sum;
    return text;
}

static const char *scan_exponent(const char *text, const char *end, ptrdiff_t *exponent)
{
    if (text == end || (*text != 'e' && *text != 'E'))
        return text;
    const char *at = text + 1;
    const bool negative = at < end && *at == '-';
    at += at < end && (*at == '-' || *at == '+');
    if (at == end || !is_digit(*at))
        return text;
    ptrdiff_t size = 0;
    for (; at < end && is_digit(*at); at++)
        size = size < 100000 ? 10 * size + (*at - '0') : size;
    *exponent += negative ? -size : size;
    return at;
}

static double read_with_libc(struct span text)
{
    char *copy = memory_text(text.text, text.length);
    const double value = strtod(copy, NULL);
    free(copy);
    return value;
}

/* NaN where one rounding cannot give the answer. The first branch is Clinger's (1990). */
static double exact_product(uint64_t mantissa, ptrdiff_t exponent)
{
    if (mantissa <= UINT64_C(1) << 53 && exponent >= -EXACT_POWERS && exponent <= EXACT_POWERS) {
        const double whole = (double)(int64_t)mantissa;
        return exponent < 0 ? whole / power_of_ten[-exponent] : whole * power_of_ten[exponent];
    }
#ifdef __SIZEOF_INT128__
    if (mantissa > 0 && exponent <= 0 && exponent >= -MANTISSA_DIGITS) {
        const int shift = 64 + __builtin_clzll(mantissa);
        const __uint128_t dividend = (__uint128_t)mantissa << shift;
        const uint64_t divisor = (uint64_t)power_of_ten[-exponent];
        const __uint128_t quotient = dividend / divisor;
        return ldexp((double)(quotient | (quotient * divisor != dividend)), -shift);
    }
#endif
    return NAN;
}

const char *number_scan(const char *text, const char *end, double *value)
{
    const bool negative = text < end && *text == '-';
    const char *start = text + (text < end && (*text == '-' || *text == '+'));
    uint64_t mantissa = 0;
    const char *at = scan_digits(start, end, &mantissa);
    ptrdiff_t digits = at - start, exponent = 0;
    if (at < end && *at == '.') {
        const char *fraction = at + 1;
        at = scan_digits(fraction, end, &mantissa);
        exponent = fraction - at;
        digits -= exponent;
    }
    if (digits == 0)
        return NULL;
    at = scan_exponent(at, end, &exponent);
    double size = digits <= MANTISSA_DIGITS ? exact_product(mantissa, exponent) : NAN;
    if (isnan(size)) {
        size = read_with_libc(span_between(start, at));
        if (isinf(size))
            return NULL;
    }
    *value = negative ? -size : size;
    return at;
}

#if __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
/* Appends the digits that start eight bytes to the mantissa, all at once. Returns how many there were. */
static inline unsigned take_eight(const char *text, uint64_t *mantissa)
{
    static const uint32_t shift_by[] = {1, 10, 100, 1000, 10000, 100000, 1000000, 10000000, 100000000};
    uint64_t word = 0;
    memcpy(&word, text, sizeof word);
    word ^= UINT64_C(0x3030303030303030);
    const uint64_t others = ((word + UINT64_C(0x7676767676767676)) | word) & UINT64_C(0x8080808080808080);
    const unsigned count = others ? (unsigned)__builtin_ctzll(others) / 8 : 8;
    word = word << (32 - 4 * count) << (32 - 4 * count);
    word = (word * 10 + (word >> 8)) & UINT64_C(0x00ff00ff00ff00ff);
    word = (word * 100 + (word >> 16)) & UINT64_C(0x0000ffff0000ffff);
    *mantissa = *mantissa * shift_by[count] + (uint32_t)(word * 10000 + (word >> 32));
    return count;
}

const char *number_scan_padded(const char *text, const char *end, double *value)
{
    uint64_t mantissa = 0;
    const bool negative = *text == '-';
    const unsigned whole = take_eight(text + negative, &mantissa);
    const char *at = text + negative + whole;
    unsigned fraction = 0;
    if (*at == '.') {
        fraction = take_eight(at + 1, &mantissa);
        if (fraction == 8)
            fraction += take_eight(at + 9, &mantissa);
        at += 1 + fraction;
    }
    if (whole == 0 || whole + fraction > MANTISSA_DIGITS || mantissa > UINT64_C(1) << 53 || is_digit(*at) ||
        (*at | 0x20) == 'e')
        return number_scan(text, end, value);
    *value = (double)(int64_t)mantissa / power_of_ten[fraction] * (1 - 2 * (int)negative);
    return at;
}
#else
const char *number_scan_padded(const char *text, const char *end, double *value)
{
    return number_scan(text, end, value);
}
#endif

bool number_read(struct span text, double *value)
{
    return text.length > 0 &&
           number_scan(text.text, text.text + text.length, value) == text.text + text.length;
}

bool number_read_extended(struct span text, double *value)
{
    if (number_read(text, value))
        return true;
    *value = span_among(text, "inf +inf infinity") ? INFINITY
             : span_among(text, "-inf -infinity")  ? -INFINITY
                                                   : NAN;
    return !isnan(*value) || span_is(text, "NA");
}

bool number_read_whole(struct span text, uint64_t *value)
{
    uint64_t sum = 0;
    size_t i = 0;
    for (; i < text.length && is_digit(text.text[i]); i++)
        if (__builtin_mul_overflow(sum, 10, &sum) || __builtin_add_overflow(sum, text.text[i] - '0', &sum))
            return false;
    if (i == 0)
        return false;
    if (i < text.length) {
        double real = 0;
        if (!number_read(text, &real) || real != floor(real) || real > 0x1p53)
            return false;
        sum = (uint64_t)real;
    }
    *value = sum;
    return true;
}

/* Eight digits at once, the first in the lowest byte, by dividing the lanes of one word. */
static inline uint64_t eight_digits(uint64_t value)
{
    const uint64_t fours = value / 10000 | value % 10000 << 32;
    const uint64_t hundreds = (fours * 10486 >> 20) & UINT64_C(0x0000007f0000007f);
    const uint64_t twos = hundreds | (fours - 100 * hundreds) << 16;
    const uint64_t tens = (twos * 103 >> 10) & UINT64_C(0x000f000f000f000f);
    return tens | (twos - 10 * tens) << 8;
}

static void store_digits(char *out, uint64_t digits)
{
    digits |= UINT64_C(0x3030303030303030);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    digits = __builtin_bswap64(digits);
#endif
    memcpy(out, &digits, sizeof digits);
}

char *number_write_whole(char *out, uint64_t value)
{
    if (value < 10) {
        *out = (char)('0' + value);
        return out + 1;
    }
    if (value >= 100000000)
        return out + snprintf(out, NUMBER_ROOM / 2, "%ju", (uintmax_t)value);
    const uint64_t digits = eight_digits(value);
    const int zeros = __builtin_ctzll(digits) / 8;
    store_digits(out, digits >> 8 * zeros);
    return out + 8 - zeros;
}

static double times_power_of_ten(double value, int power)
{
    if (power > EXACT_POWERS)
        return value * power_of_ten[EXACT_POWERS] * power_of_ten[power - EXACT_POWERS];
    return power < 0 ? value / power_of_ten[-power] : value * power_of_ten[power];
}

/* Rounds a positive value to `digits` digits. False where a double's product cannot settle the last. */
static bool round_to_digits(double value, int digits, uint64_t *mantissa, int *exponent)
{
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    int decade = (((int)(bits >> 52) - 1023) * 78913) >> 18; /* times log10(2); at most one too low */
    const int power = digits - 1 - decade;
    if (digits > FAST_DIGITS || power <= -EXACT_POWERS || power > 2 * EXACT_POWERS)
        return false;
    const int over = times_power_of_ten(value, power) >= power_of_ten[digits];
    const double scaled = times_power_of_ten(value, power - over);
    const int64_t nearest = (int64_t)(scaled + 0.5);
    if (0.5 - fabs(scaled - (double)nearest) <= scaled * 0x1p-51)
        return false;
    const bool carried = (double)nearest >= power_of_ten[digits];
    *mantissa = (uint64_t)(carried ? nearest / 10 : nearest);
    *exponent = decade + over + carried;
    return true;
}

static char *write_rounded(char *out, uint64_t mantissa, int exponent, int digits)
{
    mantissa *= (uint64_t)(int64_t)power_of_ten[16 - digits];
    const uint64_t high = eight_digits(mantissa / 100000000), low = eight_digits(mantissa % 100000000);
    const int kept = low ? 16 - __builtin_clzll(low) / 8 : 8 - __builtin_clzll(high) / 8;
    const bool scientific = exponent < -4 || exponent >= digits;
    if (!scientific && exponent < 0) {
        store_digits(out, 0);
        out[1] = '.';
        out += 1 - exponent;
        store_digits(out, high);
        store_digits(out + 8, low);
        return out + kept;
    }
    const int whole = scientific ? 1 : exponent + 1;
    store_digits(out, high);
    store_digits(out + 8, low);
    out[whole] = '.';
    if (whole < 8) {
        store_digits(out + whole + 1, high >> 8 * whole);
        store_digits(out + 9, low);
    } else {
        store_digits(out + whole + 1, low >> 8 * (whole - 8));
    }
    out += kept > whole ? kept + 1 : whole;
    if (scientific) {
        *out++ = 'e';
        *out++ = exponent < 0 ? '-' : '+';
        *out++ = (char)('0' + abs(exponent) / 10);
        *out++ = (char)('0' + abs(exponent) % 10);
    }
    return out;
}

static char *write_exact(char *out, double value)
{
    for (int digits = FAST_DIGITS;; digits++) {
        char *end = number_write(out, value, digits);
        double back = 0;
        if (digits == 17 || !isfinite(value) || (number_scan(out, end, &back) && back == value))
            return end;
    }
}

char *number_write(char *out, double value, int digits)
{
    if (digits == DIGITS_EXACT)
        return write_exact(out, value);
    if (isnan(value))
        return stpcpy(out, "NA");
    if (value == 0)
        return stpcpy(out, "0");
    if (value < 0)
        *out++ = '-';
    uint64_t mantissa = 0;
    int exponent = 0;
    if (round_to_digits(fabs(value), digits, &mantissa, &exponent))
        return write_rounded(out, mantissa, exponent, digits);
    return out + snprintf(out, NUMBER_ROOM - 1, "%.*g", digits, fabs(value));
}
