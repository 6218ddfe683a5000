/* censor-table: saved tables joined, laid out and formatted. */
#include "cli/tool_run.h"
#include "lookup_table.h"

static bool write_head(struct run *run, const struct table_reader *reader, struct lookup_table *lookup)
{
    output_open_head(&run->output, 0);
    for (size_t i = 0; i < reader->names.count; i++)
        output_label(&run->output, reader->names.of[i]);
    if (lookup && !lookup_table_write_names(lookup, reader, &run->output, &run->error)) {
        output_clear(&run->output);
        return false;
    }
    output_close_head(&run->output);
    return true;
}

static bool copy_rows(struct run *run, struct table_reader *reader, struct lookup_table *lookup)
{
    enum reading reading;
    while ((reading = table_read(reader, &run->error)) == READ_ONE) {
        if (reader->new_header &&
            (!writer_write(&run->writer, &run->output, &run->error) || !write_head(run, reader, lookup)))
            return false;
        reader->new_header = false;
        for (size_t i = 0; i < reader->row.count; i++)
            output_field(&run->output, reader->row.of[i]);
        if (lookup)
            lookup_table_write_values(lookup, reader, &run->output);
        output_end_row(&run->output);
        if (!writer_drain(&run->writer, &run->output, &run->error))
            return false;
    }
    return reading == READ_END;
}

/* `beside` names a table whose rows are added to those that they match, or is NULL. */
static bool table_run(struct run *run, const char *beside)
{
    struct input input;
    struct table_reader reader;
    struct lookup_table lookup = {0};
    input_init(&input, run->operand, run->operands);
    table_reader_init(&reader, &input);
    const bool good = (!beside || lookup_table_read(&lookup, beside, &run->error)) &&
                      copy_rows(run, &reader, beside ? &lookup : NULL);
    if (good && lookup_table_unused(&lookup) > 0)
        notes_add(&run->notes, NOTE, "%.300s: %zu of its rows match none of the input", beside,
                  lookup_table_unused(&lookup));
    lookup_table_free(&lookup);
    table_reader_free(&reader);
    input_free(&input);
    return good;
}

static const struct tool tool = {"censor-table", "[FILE]...",
                                 "Lay out the other tools' tables as one: aligned, wide, or for a paper.",
                                 "for d in weibull lognormal; do\n"
                                 "  censor-mle -d $d -Q median,mean --label family=$d bearings.txt\n"
                                 "done | censor-table -c family,quantity,estimate,se --wide --format latex"};

static const struct option_spec specs[] = {
    {"beside", 0, "FILE",
     "add that table's other columns to the rows that\nmatch it in the columns they share", option_text,
     .offset = 0},
    {0},
};

int main(int argc, char **argv)
{
    const char *beside = NULL;
    const struct option_group groups[] = {{specs, &beside, NULL}, {0}};
    struct run run;
    const bool good = run_start(&run, &tool, OUTPUT_REPORT, groups, argc, argv) && table_run(&run, beside);
    return run_finish(&run, good);
}
