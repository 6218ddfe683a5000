#include "cli/seed_option.h"

#include "num/random.h"

#include <sys/random.h>
#include <unistd.h>

static bool read_seed(const struct option_use *use, struct error *error)
{
    ((struct seed *)use->field)->given = true;
    return option_whole(use, error);
}

const struct option_spec fresh_seed_specs[] = {
    {"seed", 0, "N", "of the random streams (a fresh one, recorded)", read_seed, offsetof(struct seed, value),
     .high = 0x1p64},
    {0},
};

void seed_settle(struct seed *seed, struct run *run)
{
    if (!seed->given && getentropy(&seed->value, sizeof seed->value) != 0)
        seed->value = random_key((uint64_t)(1e9 * clock_seconds()), (uint64_t)getpid());
    if (!seed->given)
        seed->value >>= 16; /* short enough for awk and spreadsheets to keep whole */
    *number_write_whole(seed->text, seed->value) = '\0';
    if (!seed->given && (run->table.no_header || format_is_for_print(run->table.format)))
        notes_add(&run->notes, NOTE, "the seed was %s", seed->text);
}
