#include "cli/sample_output.h"

bool job_write_sample(struct job *job, const struct sample_text *text)
{
    enum { ROWS_AT_ONCE = 1 << 15 };
    const size_t rows = text->sample->rows;
    const unsigned columns = sample_write_head(job->output, text, job->arena);
    for (size_t begin = 0; begin < rows; begin += ROWS_AT_ONCE) {
        if (!job_drain(job))
            return false;
        sample_write_rows(job->output, text, columns, begin,
                          rows - begin < ROWS_AT_ONCE ? rows : begin + ROWS_AT_ONCE);
    }
    return true;
}
