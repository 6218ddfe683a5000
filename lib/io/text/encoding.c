#include "io/text/encoding.h"

#include <stdint.h>

enum { LONGEST_QUOTED = 4096, END_OF_FILE_MARK = 0x1a };

static const struct {
    const char *magic, *kind;
} binary_files[] = {
    {"PK\3\4", "a spreadsheet's own file (.xlsx or .ods) or a zip archive; save the sheet as CSV"},
    {"\xd0\xcf\x11\xe0", "a spreadsheet's own file (.xls); save the sheet as CSV"},
    {"\x1f\x8b", "compressed; pipe it in through zcat"},
    {"%PDF-", "a PDF document; copy its table into a CSV file"},
    {"{\\rtf", "rich text; save it as plain text or CSV"},
};

const char *decoder_start(struct decoder *decoder)
{
    const struct span start = buffer_span(&decoder->raw);
    for (size_t i = 0; i < COUNT_OF(binary_files); i++)
        if (span_starts(start, binary_files[i].magic))
            return binary_files[i].kind;
    size_t zeros[2] = {0, 0};
    const size_t looked = start.length < 256 ? start.length : 256;
    for (size_t i = 0; i < looked; i++)
        zeros[i % 2] += start.text[i] == 0;
    decoder->encoding =
        span_starts(start, "\xff\xfe") || zeros[1] > 8 * zeros[0] + looked / 16   ? ENCODING_UTF16_LE
        : span_starts(start, "\xfe\xff") || zeros[0] > 8 * zeros[1] + looked / 16 ? ENCODING_UTF16_BE
                                                                                  : ENCODING_BYTES;
    decoder->utf8.length = 0;
    decoder->last = '\n';
    return NULL;
}

static bool need_no_decoding(const struct decoder *decoder, struct span bytes)
{
    unsigned char odd = 0;
#pragma omp simd reduction(| : odd)
    for (size_t i = 0; i < bytes.length; i++) {
        const signed char byte = (signed char)bytes.text[i];
        odd |= (unsigned char)((byte <= 0) | (byte == '\r') | (byte == '"') | (byte == END_OF_FILE_MARK));
    }
    return !odd && decoder->encoding == ENCODING_BYTES && decoder->raw.length + decoder->utf8.length == 0 &&
           decoder->last != '\r';
}

static void put_character(struct buffer *text, uint32_t code)
{
    if (code == 0xfeff) /* a byte-order mark, which cat may have left anywhere */
        return;
    const unsigned more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    buffer_put(text, (char)((more ? 0xff80U >> more : 0) | code >> 6 * more));
    for (unsigned i = more; i-- > 0;)
        buffer_put(text, (char)(0x80 | (code >> 6 * i & 0x3f)));
}

/* A table, since a static binary cannot load iconv's modules. */
static uint32_t from_windows_1252(unsigned char byte)
{
    static const uint16_t high[32] = {0x20ac, 0xfffd, 0x201a, 0x0192, 0x201e, 0x2026, 0x2020, 0x2021,
                                      0x02c6, 0x2030, 0x0160, 0x2039, 0x0152, 0xfffd, 0x017d, 0xfffd,
                                      0xfffd, 0x2018, 0x2019, 0x201c, 0x201d, 0x2022, 0x2013, 0x2014,
                                      0x02dc, 0x2122, 0x0161, 0x203a, 0x0153, 0xfffd, 0x017e, 0x0178};
    return byte >= 0x80 && byte < 0xa0 ? high[byte - 0x80] : byte;
}

/* UTF-8 where the bytes are that, else Windows-1252. Returns how many were used. */
static size_t take_bytes(const unsigned char *at, size_t left, uint32_t *code)
{
    const size_t length = *at < 0xc2 || *at > 0xf4 ? 1 : *at < 0xe0 ? 2 : *at < 0xf0 ? 3 : 4;
    bool valid = length > 1 && length <= left;
    *code = *at & 0x7fU >> length;
    for (size_t i = 1; valid && i < length; i++) {
        valid = (at[i] & 0xc0) == 0x80;
        *code = *code << 6 | (at[i] & 0x3fU);
    }
    if (valid && *code >= (length == 2 ? 0x80 : length == 3 ? 0x800 : 0x10000))
        return length;
    *code = from_windows_1252(*at);
    return 1;
}

static size_t take_utf16(const unsigned char *at, size_t left, bool big_endian, uint32_t *code)
{
    uint32_t unit[2] = {0xfffd, 0};
    for (size_t i = 0; i < 2 && 2 * i + 1 < left; i++)
        unit[i] = (uint32_t)at[2 * i + big_endian] | (uint32_t)at[2 * i + !big_endian] << 8;
    const bool pair = unit[0] >> 10 == 0x36 && unit[1] >> 10 == 0x37;
    *code = pair                    ? 0x10000 + ((unit[0] & 0x3ff) << 10 | (unit[1] & 0x3ff))
            : unit[0] >> 11 == 0x1b ? 0xfffd
                                    : unit[0];
    return pair ? 4 : left < 2 ? left : 2;
}

static void to_utf8(struct decoder *decoder, bool at_end)
{
    const struct span raw = buffer_span(&decoder->raw);
    const unsigned char *bytes = (const unsigned char *)raw.text;
    size_t used = 0;
    while (used + (at_end ? 0 : 3) < raw.length) {
        size_t plain = used;
        while (decoder->encoding == ENCODING_BYTES && plain < raw.length && bytes[plain] < 0x80)
            plain++;
        if (plain > used) {
            buffer_add(&decoder->utf8, (struct span){raw.text + used, plain - used});
            used = plain;
            continue;
        }
        uint32_t code = 0;
        used +=
            decoder->encoding == ENCODING_BYTES
                ? take_bytes(bytes + used, raw.length - used, &code)
                : take_utf16(bytes + used, raw.length - used, decoder->encoding == ENCODING_UTF16_BE, &code);
        put_character(&decoder->utf8, code);
    }
    buffer_drop_front(&decoder->raw, used);
}

static bool ends_field(char byte)
{
    return byte == '\n' || byte == '\r' || byte == ',' || byte == ';' || byte == '\t';
}

/* The length of the quoted field that the text starts with; 0 for a stray quote or a ditto mark. */
static size_t quoted_length(struct span text)
{
    if (text.length < 2 || text.text[1] == '\n' || text.text[1] == '\r')
        return 0;
    for (size_t i = 1; i < text.length && i < LONGEST_QUOTED; i++) {
        if (text.text[i] != '"')
            continue;
        if (i + 1 == text.length || ends_field(text.text[i + 1]))
            return i + 1;
        if (text.text[++i] != '"')
            break;
    }
    return 0;
}

bool decoder_run(struct decoder *decoder, struct buffer *text, size_t fresh, bool at_end)
{
    const struct span bytes = span_from(buffer_span(text), fresh);
    if (need_no_decoding(decoder, bytes)) {
        if (bytes.length > 0)
            decoder->last = bytes.text[bytes.length - 1];
        return true;
    }
    buffer_add(&decoder->raw, bytes);
    text->length = fresh;
    to_utf8(decoder, at_end);
    const struct span utf8 = buffer_span(&decoder->utf8);
    char *out = buffer_room(text, utf8.length), last = decoder->last;
    size_t i = 0;
    for (size_t quoted_until = 0; i < utf8.length && utf8.text[i]; last = utf8.text[i++]) {
        const char byte = utf8.text[i];
        if (byte == '"' && i >= quoted_until && ends_field(last)) {
            if (!at_end && utf8.length - i <= LONGEST_QUOTED)
                break;
            quoted_until = i + quoted_length(span_from(utf8, i));
        }
        if (byte == '\r' || (byte == '\n' && last != '\r'))
            *out++ = i < quoted_until ? INNER_BREAK : '\n';
        else if (byte != '\n' && byte != END_OF_FILE_MARK)
            *out++ = byte;
    }
    text->length = (size_t)(out - text->bytes);
    decoder->last = last;
    const bool is_text = i == utf8.length || utf8.text[i];
    buffer_drop_front(&decoder->utf8, i);
    return is_text;
}

void decoder_free(struct decoder *decoder)
{
    buffer_free(&decoder->raw);
    buffer_free(&decoder->utf8);
}
