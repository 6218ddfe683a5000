/* Number conversion against libc's. */
#include "support/check.h"

#include "base/number_text.h"
#include "num/random.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { ROOM = 128, ROUNDS = 30000 };

/* `text` is a decimal number, and may go on with other bytes. */
static void check_reading(const char *text)
{
    char padded[ROOM], *stop = NULL;
    const size_t length = strlen(text);
    memset(padded, '7', sizeof padded);
    memcpy(padded, text, length + 1);
    const double wanted = strtod(padded, &stop);
    const char *end = stop == padded || isinf(wanted) ? NULL : stop;
    double plain = NAN, fast = NAN;
    checks_about("reading '%s'", text);
    CHECK(number_scan(padded, padded + length, &plain) == end);
    CHECK(number_scan_padded(padded, padded + length, &fast) == end);
    CHECK(!end || (plain == wanted && fast == wanted && signbit(plain) == signbit(wanted)));
}

static void check_writing(double value)
{
    char wanted[ROOM], found[NUMBER_ROOM];
    for (int digits = 1; digits <= 17; digits++) {
        snprintf(wanted, sizeof wanted, "%.*g", digits, value);
        checks_about("writing %a as %s", value, wanted);
        CHECK(span_is(span_between(found, number_write(found, value, digits)), wanted));
        if (digits % 4 == 1)
            check_reading(wanted);
    }
    *number_write(found, value, DIGITS_EXACT) = '\0';
    CHECK(strtod(found, NULL) == value);
}

static char *add_digits(char *out, size_t count, struct random *random)
{
    while (count-- > 0)
        *out++ = "0012345678999"[random_below(random, 13)];
    return out;
}

static void test_random_text(struct random *random)
{
    static const char *const ending[] = {"",    "\n",    "+",    ".5", "e", "e+",  "e-7",
                                         "E12", "e-310", "e400", ":",  "/", "\xb5"};
    char text[ROOM], *end = stpcpy(text, (const char *[]){"", "", "-", "+"}[random_below(random, 4)]);
    end = add_digits(end, random_below(random, 1 + random_below(random, 24)), random);
    if (random_below(random, 4))
        end = add_digits(stpcpy(end, "."), random_below(random, 22), random);
    stpcpy(end, ending[random_below(random, COUNT_OF(ending))]);
    check_reading(text);
}

/* Any double, an ordinary one, or one that lies half way between two roundings. */
static double value_at_random(struct random *random, int kind)
{
    const double sign = random_below(random, 2) ? 1 : -1, power = (double)random_below(random, 60) - 30;
    if (kind == 0)
        return sign * ldexp(1 + random_uniform(random), (int)random_below(random, 2098) - 1074);
    const double size = pow(10, 15 * random_uniform(random));
    return sign * (kind == 1 ? size : floor(size) + 0.5) * pow(10, kind == 2 ? 0 : power);
}

static void test_whole_numbers(struct random *random)
{
    const uint64_t value = random_bits(random) >> random_below(random, 64);
    uint64_t back = 0;
    char wanted[ROOM], found[NUMBER_ROOM];
    snprintf(wanted, sizeof wanted, "%" PRIu64, value);
    checks_about("the whole number %s", wanted);
    CHECK(span_is(span_between(found, number_write_whole(found, value)), wanted));
    CHECK(number_read_whole(span_of(wanted), &back) && back == value);
}

int main(void)
{
    static const char *const hard[] = {"9007199254740993",
                                       "9007199254740992.5",
                                       "2.2250738585072011e-308",
                                       "4.9e-324",
                                       "1.7976931348623159e308",
                                       "1e23",
                                       "18446744073709551616",
                                       "-0",
                                       ".",
                                       "-",
                                       ""};
    checks_begin();
    for (size_t i = 0; i < COUNT_OF(hard); i++)
        check_reading(hard[i]);
    for (int power = -40; power <= 40; power++)
        for (int side = -1; side <= 1; side++)
            check_writing(pow(10, power) * (1 + side * 0x1p-52));
    struct random random = random_start(1);
    for (int round = 0; round < ROUNDS; round++) {
        test_random_text(&random);
        test_whole_numbers(&random);
        if (round % 3 == 0)
            check_writing(value_at_random(&random, round % 4));
    }
    return checks_end();
}
