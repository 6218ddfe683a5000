/* The start of a file, or of one that was joined to another: comments, directives, titles and the header. */
#include "io/read/sample_reader.h"
#include "io/read/table_reader.h"

enum { FIRST_BYTES = 256 << 10, FIRST_LINES = 2000, FIRST_LINES_OF_STREAM = 20 };

bool sample_reader_directive(struct sample_reader *reader, struct span line, struct error *error)
{
    const struct span text = directive_text(line);
    if (!text.text)
        return true;
    reader->has_block = true;
    return directive_read(&reader->store, text, &reader->block, error) ||
           error_at(error, reader->input->position);
}

static void gather_first_lines(const struct input *input, struct first_lines *lines, struct arena *arena)
{
    *lines = (struct first_lines){.comments = span_of(""), .file = input->position.file};
    lines->of = arena_take(arena, FIRST_LINES, sizeof *lines->of);
    lines->number = arena_take(arena, FIRST_LINES, sizeof *lines->number);
    struct span rest = input_unread(input);
    size_t wanted = FIRST_LINES;
    for (uint64_t number = input->position.line; rest.length > 0 && lines->count < wanted; number++) {
        const struct span line = span_cut(&rest, '\n'),
                          bare = span_trim(span_from(line, span_starts(line, "\"")));
        if (directive_text(line).text && lines->count > 2)
            return;
        if (lines->count == 0 && span_starts(bare, "sep=") && bare.length > 4) {
            lines->separator = bare.text[4];
        } else if (line_is_comment(line) &&
                   !(lines->count > 0 && bare.length > 1 && is_digit(bare.text[1]))) {
            if (lines->count == 0)
                lines->comments = span_between(input_unread(input).text, line.text + line.length);
        } else if (!line_is_empty(line)) {
            if (lines->count == 0 &&
                span_starts(line, "rep\t")) /* the tools' own, which a few lines settle */
                wanted = FIRST_LINES_OF_STREAM;
            lines->of[lines->count] = line;
            lines->number[lines->count++] = number;
        }
        number += span_count(line, INNER_BREAK);
    }
}

/* Steps over the lines before this one, taking in any directives. */
static bool skip_to(struct sample_reader *reader, const char *stop, struct error *error)
{
    struct span line;
    while (input_unread(reader->input).text < stop && input_peek(reader->input, &line, error) == READ_ONE) {
        if (!sample_reader_directive(reader, line, error))
            return false;
        input_skip(reader->input, line);
    }
    return true;
}

static bool use_first_lines(struct sample_reader *reader, const struct first_lines *lines,
                            struct arena *arena, struct error *error)
{
    const struct span unread = input_unread(reader->input);
    if (lines->count == 0)
        return skip_to(reader, unread.text + unread.length, error);
    const enum stream_kind kind = stream_kind_of_header(lines->of[0]);
    if (kind != STREAM_SAMPLES)
        return bad_data_at(error, first_lines_position(lines, 0),
                           "this is a stream of %s, but samples are needed here", stream_kind_name[kind]);
    size_t used = 0;
    bool continues = false;
    const bool starts_file = reader->input->position.line == 1 && !reader->has_block;
    if (!skip_to(reader, lines->of[0].text, error))
        return false;
    struct directives ahead = starts_file ? (struct directives){0} : reader->in_force;
    directives_update(&ahead, &reader->block);
    if (!layout_detect(&reader->layout, lines, reader->options,
                       covariate_reader_wants(&reader->covariates, &ahead, arena), &used, &continues, error))
        return false;
    /* A file's directives end with it. */
    if (starts_file && !continues) {
        reader->new_part = reader->new_part || reader->in_force.units || reader->in_force.plan;
        reader->in_force = (struct directives){0};
    }
    if (!continues)
        note_layout(&reader->notes, &reader->layout, first_lines_position(lines, used ? used - 1 : 0));
    reader->has_layout = true;
    reader->patterns.count = 0;
    reader->covariates.has_fields = false;
    covariate_rows_forget(&reader->covariate_rows);
    return skip_to(reader, used ? lines->of[used - 1].text + 1 : lines->of[0].text, error);
}

bool sample_reader_find_layout(struct sample_reader *reader, struct error *error)
{
    if (!input_fill(reader->input, FIRST_BYTES, error))
        return false;
    struct arena arena = {0};
    struct first_lines lines;
    gather_first_lines(reader->input, &lines, &arena);
    const bool good = use_first_lines(reader, &lines, &arena, error);
    arena_free(&arena);
    return good;
}
