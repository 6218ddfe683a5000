#include "cli/flag_counts.h"

#include <stdio.h>

void flag_counts_add(struct flag_counts *counts, enum flag flag, uint64_t rep, const char *reason)
{
    struct flag_count *count = &counts->flagged[flag];
    if (count->replicates++ == 0) {
        count->first = rep;
        snprintf(count->reason, sizeof count->reason, "%s", reason ? reason : "");
    }
}

void flag_counts_merge(struct flag_counts *total, struct flag_counts *part)
{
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
}

void flag_counts_write(const struct flag_counts *counts, struct buffer *lines)
{
    const size_t start = lines->length;
    for (size_t flag = 0; flag < FLAGS; flag++) {
        const struct flag_count *count = &counts->flagged[flag];
        if (count->replicates == 0)
            continue;
        if (lines->length == start)
            buffer_printf(lines, "%ju of %ju replicates flagged", (uintmax_t)count->replicates,
                          (uintmax_t)counts->replicates);
        else
            buffer_printf(lines, "; %ju", (uintmax_t)count->replicates);
        buffer_printf(lines, " %s (first in rep %ju%s%s)", flag_name[flag], (uintmax_t)count->first,
                      *count->reason ? ": " : "", count->reason);
    }
    buffer_puts(lines, lines->length > start ? "\n" : "");
}
