#include "cli/tally.h"

#include <stdio.h>
#include <stdlib.h>

enum { MAX_REMARKS = 50 };

void tally_remark(struct tally *tally, struct span text, struct remark remark)
{
    const size_t known = tally->texts.count;
    const bool full = known >= MAX_REMARKS && names_find(&tally->texts, text) == known;
    const size_t i =
        names_add(&tally->texts, full ? span_of("there is more to tell; see the flag column") : text);
    if (i == known) {
        tally->remark = memory_grow(tally->remark, &tally->capacity, known + 1, sizeof *tally->remark);
        tally->remark[i] = (struct remark){0};
    }
    tally->remark[i].survives_quiet = tally->remark[i].survives_quiet || remark.survives_quiet;

    tally->remark[i].count += full ? 0 : remark.count;
    tally->remark[i].out_of += full ? 0 : remark.out_of;
}

void tally_flag(struct tally *tally, enum flag flag, uint64_t rep, const char *reason)
{
    struct flag_count *count = &tally->flagged[flag];
    if (count->replicates++ == 0) {
        count->first = rep;
        snprintf(count->reason, sizeof count->reason, "%s", reason ? reason : "");
    }
}

void tally_add(struct tally *total, struct tally *part)
{
    for (size_t i = 0; i < part->texts.count; i++)
        tally_remark(total, names_get(&part->texts, i), part->remark[i]);
    for (size_t flag = 0; flag < FLAGS; flag++) {
        if (total->flagged[flag].replicates == 0)
            total->flagged[flag] = part->flagged[flag];
        else
            total->flagged[flag].replicates += part->flagged[flag].replicates;
        part->flagged[flag].replicates = 0;
    }
    total->replicates += part->replicates;
    total->lacks_estimate = total->lacks_estimate || part->lacks_estimate;
    part->replicates = 0;
    names_clear(&part->texts);
}

static void write_flags(const struct tally *tally, struct buffer *lines)
{
    const size_t start = lines->length;
    for (size_t flag = 0; flag < FLAGS; flag++) {
        const struct flag_count *count = &tally->flagged[flag];
        if (count->replicates == 0)
            continue;
        if (lines->length == start)
            buffer_printf(lines, "%ju of %ju replicates flagged", (uintmax_t)count->replicates,
                          (uintmax_t)tally->replicates);
        else
            buffer_printf(lines, "; %ju", (uintmax_t)count->replicates);
        buffer_printf(lines, " %s (first in rep %ju%s%s)", flag_name[flag], (uintmax_t)count->first,
                      *count->reason ? ": " : "", count->reason);
    }
    buffer_puts(lines, lines->length > start ? "\n" : "");
}

void tally_write(const struct tally *tally, bool quiet, struct buffer *lines)
{
    for (size_t i = 0; i < tally->texts.count; i++) {
        const struct remark *remark = &tally->remark[i];
        if ((quiet && !remark->survives_quiet) || (remark->out_of > 0 && remark->count == 0))
            continue;
        if (remark->out_of > 0)
            buffer_printf(lines, "%.0f of %.0f ", remark->count, remark->out_of);
        buffer_add(lines, names_get(&tally->texts, i));
        buffer_put(lines, '\n');
    }
    if (!quiet)
        write_flags(tally, lines);
}

void tally_free(struct tally *tally)
{
    names_free(&tally->texts);
    free(tally->remark);
}
