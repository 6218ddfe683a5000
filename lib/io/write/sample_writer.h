/* Samples as a stream. */
#ifndef CENSOR_IO_WRITE_SAMPLE_WRITER_H
#define CENSOR_IO_WRITE_SAMPLE_WRITER_H

#include "io/write/output.h"
#include "sample/sample.h"

struct sample_text {
    const struct sample *sample; /* sorted by system and time */
    bool has_rep;
    uint64_t rep;
    const char *model, *seed; /* for the directives; may be NULL */
    bool names_plan;          /* even one that a reader would infer */
    bool repeats;             /* every sample of the stream has the same directives */
};

/* A usage error if a covariate has the name of one of the stream's own columns. */
bool sample_can_be_written(const struct sample *sample, struct error *error);

/* Returns the layout that the rows must be given. */
unsigned sample_write_head(struct output *output, const struct sample_text *text, struct arena *arena);
void sample_write_rows(struct output *output, const struct sample_text *text, unsigned layout, size_t begin,
                       size_t end);

#endif
