#include "tool/table.h"

#include "io/lookup.h"

static bool write_head(struct run *run, const struct table_reader *reader, struct lookup *lookup)
{
    page_open_head(&run->page, 0);
    for (size_t i = 0; i < reader->names.count; i++)
        page_label(&run->page, reader->names.of[i]);
    if (lookup && !lookup_write_names(lookup, reader, &run->page, &run->error)) {
        page_clear(&run->page);
        return false;
    }
    page_close_head(&run->page);
    return true;
}

static bool copy_rows(struct run *run, struct table_reader *reader, struct lookup *lookup)
{
    enum reading reading;
    while ((reading = table_read(reader, &run->error)) == READ_ONE) {
        if (reader->new_header &&
            (!sink_write(&run->sink, &run->page, &run->error) || !write_head(run, reader, lookup)))
            return false;
        reader->new_header = false;
        for (size_t i = 0; i < reader->row.count; i++)
            page_field(&run->page, reader->row.of[i]);
        if (lookup)
            lookup_write_values(lookup, reader, &run->page);
        page_end_row(&run->page);
        if (!sink_drain(&run->sink, &run->page, &run->error))
            return false;
    }
    return reading == READ_END;
}

bool table_run(struct run *run, const char *beside)
{
    struct input input;
    struct table_reader reader;
    struct lookup lookup = {0};
    input_init(&input, run->operand, run->operands);
    table_reader_init(&reader, &input);
    const bool good = (!beside || lookup_read(&lookup, beside, &run->error)) &&
                      copy_rows(run, &reader, beside ? &lookup : NULL);
    if (good && lookup_unused(&lookup) > 0)
        run_note(run, "%.300s: %zu of its rows match none of the input", beside, lookup_unused(&lookup));
    lookup_free(&lookup);
    table_reader_free(&reader);
    input_free(&input);
    return good;
}
