/* A sample as the output of a job. */
#ifndef CENSOR_CLI_SAMPLE_OUTPUT_H
#define CENSOR_CLI_SAMPLE_OUTPUT_H

#include "cli/ordered_pipeline.h"
#include "io/write/sample_writer.h"

bool job_write_sample(struct job *job, const struct sample_text *text);

#endif
