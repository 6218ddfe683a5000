/* What the user is told about the reading of samples, once it is over. */
#ifndef CENSOR_IO_READ_READING_NOTES_H
#define CENSOR_IO_READ_READING_NOTES_H

#include "io/read/sample_record.h"

struct reading_notes {
    struct buffer inferred;             /* how the first file that needed inference was read */
    double units[STATUSES];             /* counted only if there was one */
    struct buffer levels, first_levels; /* of the factors, in the last sample and in the first */
    uint64_t skipped;
    bool lacks_covariate; /* some of those */
    struct file_position first_skipped;
    struct notes warnings;
    struct name_set codes_met; /* among those of --failed */
};

void note_layout(struct reading_notes *notes, const struct layout *layout, struct file_position header);

/* `codes` are those of --failed. */
void note_status(struct reading_notes *notes, const char *codes, struct span status);
void note_first_sample(struct reading_notes *notes, const struct record *record, bool may_be_dates);
void note_covariates(struct reading_notes *notes, const struct record *record, const struct layout *layout,
                     bool is_first);
void note_units(struct reading_notes *notes, const struct sample *sample);

/* Here `codes` may be NULL. */
void reading_notes_tell(const struct reading_notes *notes, const char *codes, struct notes *told);
void reading_notes_free(struct reading_notes *notes);

#endif
