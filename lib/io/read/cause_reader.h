/* The causes of a sample's failures, as they are read. */
#ifndef CENSOR_IO_READ_CAUSE_READER_H
#define CENSOR_IO_READ_CAUSE_READER_H

#include "base/name_set.h"
#include "sample/sample.h"

/* Until the sample is finished, causes are numbered in order of arrival. */
struct cause_reader {
    struct name_set labels;
    const struct name_set *listed; /* by the directive that is in force, or NULL */
    bool as_listed; /* they are those of one directive, so the next sample numbers them alike */
    bool named;     /* the rows have a column of them */
    struct buffer scratch;
};

void cause_reader_start(struct cause_reader *reader);
void cause_reader_free(struct cause_reader *reader);

/* Takes in the causes that a directive lists, to which the rows that follow must keep. NULL for none. */
bool cause_reader_follow(struct cause_reader *reader, const struct name_set *listed, struct error *error);

/* A failure's field, such as wear, wear|surge or NA. */
bool cause_reader_take(struct cause_reader *reader, struct span field, uint32_t *causes, struct error *error);

/* Puts the causes in order, in the frame and in the rows. */
bool cause_reader_finish(const struct cause_reader *reader, struct sample *sample, struct arena *arena,
                         struct error *error);

/* Add a cause that is written as in a directive, or a list of them with commas. None may come twice. */
bool causes_read_one(struct name_set *causes, struct span text, struct error *error);
bool causes_read_list(struct name_set *causes, struct span text, struct error *error);

#endif
